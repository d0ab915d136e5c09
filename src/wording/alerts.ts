import type { ConversationView, MessageView } from '../fakebook/messages/inbox.ts';
import type { PostView } from '../fakebook/posts/view.ts';
import { excerpt } from '../text/clean.ts';

/** One thing, as a mail or a phone's screen shows it. */
export interface Line {
  title: string;
  quote: string;
  path: string;
}

export const alertRefusals = {
  unknownService: (host: string) =>
    `This browser uses a push service that the network does not know.${host && ` Ask whoever runs the network to add ${host}.`}`,
  badKeys: 'This browser sent keys that cannot be used. Try again.',
};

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
