import type { LiveEvent } from '../../../fakebook/delivery/live/events.ts';
import { idOf } from '../schemas.ts';

export const LIVE_EVENTS = [
  'Each event’s data is a JSON object with a `kind`. Most are hints: fetch the thing itself by its endpoint.',
  '`ready` comes first, and `ping` keeps the connection open.',
  '`badges` has the numbers of waiting `requests`, and of unread `conversations` and `notifications`.',
  '`feed` says that your feed has a new post. `post` has the `postId` of a watched post that changed.',
  '`conversation` has the `conversationId` of one that changed. `typing` has that and the typist’s `name`.',
  '`end` says that the token no longer works. After any other break, connect again and catch up.',
].join(' ');

export function presentLiveEvent(event: LiveEvent): { kind: LiveEvent['kind'] } & Record<string, unknown> {
  const { kind } = event;
  switch (kind) {
    case 'badges': {
      const { requests, messages, notifications } = event.badges;
      return { kind, requests, conversations: messages, notifications };
    }
    case 'post':
      return { kind, postId: idOf(event.postId) };
    case 'conversation':
      return { kind, conversationId: idOf(event.conversationId) };
    case 'typing':
      return { kind, conversationId: idOf(event.conversationId), name: event.name };
    default:
      return { kind };
  }
}
