import { excerpt } from '../../../platform/text/clean.ts';
import type { ConversationView, MessageView } from '../../content/messages/inbox.ts';
import type { PostView } from '../../content/posts/view.ts';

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
    quote: excerpt(message.text) || 'Photo',
    path: `/messages/${id}`,
  };
}

export function postLine({ id, author, group, text, event, album }: PostView): Line {
  return {
    title: `${author.fullName} posted${group ? ` in ${group.name}` : ''}`,
    quote: excerpt(text || event?.title || album?.title || '', 160),
    path: `/posts/${id}`,
  };
}
