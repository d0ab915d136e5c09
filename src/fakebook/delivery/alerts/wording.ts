import { excerpt } from '../../../platform/text/clean.ts';
import { plainText } from '../../../platform/text/marks.ts';
import type { ConversationView, MessageView } from '../../content/messages/inbox.ts';
import type { PostView } from '../../content/posts/view.ts';
import { attachedLabel } from '../../model/attachment-labels.ts';

/** One thing, as a mail or a phone's screen shows it. */
export interface Line {
  title: string;
  quote: string;
  path: string;
}

export function messageLine({ id, kind, name }: ConversationView, message: MessageView): Line {
  const where = kind === 'direct' ? 'to you' : `in ${name ?? 'a group chat'}`;
  return {
    title: `${message.sender.fullName} wrote ${where}`,
    quote: excerpt(plainText(message) || attachedLabel(message)),
    path: `/messages/${id}`,
  };
}

export function postLine(post: PostView): Line {
  const { id, author, group, event, album } = post;
  return {
    title: `${author.fullName} posted${group ? ` in ${group.name}` : ''}`,
    quote: excerpt(plainText(post) || event?.title || album?.title || attachedLabel(post), 160),
    path: `/posts/${id}`,
  };
}
