import type { Person } from '../../model/person.ts';
import type { Viewer } from '../../model/viewer.ts';
import { type Conversation, nameFor } from './conversation.ts';
import { type MessageView, messageView } from './message-view.ts';
import type { VisiblePart } from './visible-part.ts';

export interface ConversationView
  extends Pick<Conversation, 'id' | 'kind' | 'name' | 'seenUpTo' | 'isMuted' | 'revision'> {
  /** Only messages that the viewer may see count. */
  unread: number;
  others: Person[];
  /** Oldest first. */
  messages: MessageView[];
  /** The number of the newest message read, whether or not it is shown. */
  lastNumber: number;
  /** The cursor of the messages before these, if there are any. */
  earlier?: number;
  /** The same for those after them. */
  later?: number;
}

type Heading = Pick<ConversationView, 'id' | 'kind' | 'name' | 'others'>;

export interface FoundMessage extends MessageView {
  conversation: Heading;
}

/** What changed among messages that were already sent. */
export interface Revised {
  messages: MessageView[];
  /** The numbers of those that were removed, or are hidden now. */
  gone: number[];
}

export function headingOf(viewer: Viewer, conversation: Conversation): Heading {
  const { id, kind, participantIds } = conversation;
  const others = viewer.persons(participantIds.filter((memberId) => memberId !== viewer.id));
  return { id, kind, name: nameFor(viewer, conversation), others };
}

export function conversationView(
  conversation: Conversation,
  { viewer, messages: visible }: VisiblePart,
  count: number,
  before = Infinity,
): ConversationView {
  const { seenUpTo, unreadFrom, isMuted, revision, newestNumber } = conversation;
  const shown = visible.slice(-count);
  // Those in view may lie behind more hidden messages than are counted.
  const unread = Math.max(
    viewer.persons(unreadFrom).length,
    visible.filter(({ number, isDeleted }) => number > seenUpTo && !isDeleted).length,
  );
  return {
    ...headingOf(viewer, conversation),
    unread,
    seenUpTo,
    isMuted,
    revision,
    messages: shown.flatMap((message) => messageView(viewer, conversation, message) ?? []),
    lastNumber: conversation.messages.at(-1)?.number ?? 0,
    earlier: visible.length > count ? shown[0]?.number : undefined,
    later: newestNumber >= before ? before - 1 : undefined,
  };
}
