import type { MemberId } from '../../model/ids.ts';
import type { Viewer } from '../../model/viewer.ts';
import { People } from '../../storage/records/people.ts';
import type { Store } from '../../storage/store.ts';
import {
  type Conversation,
  isHiddenFrom,
  type Message,
  type ReadMessage,
  readConversations,
} from './conversation.ts';

const BATCH_SIZE = 200;

export interface VisiblePart {
  /** Knows everyone whom these messages name. */
  viewer: Viewer;
  /** Oldest first. */
  messages: ReadMessage[];
  /** The earliest message that was looked at, visible or not. */
  earliest?: Message;
}

/** Everyone whom a conversation names. */
export function membersIn({ participantIds, namedBy, unreadFrom, messages }: Conversation): MemberId[] {
  return [
    ...participantIds,
    ...(namedBy ? [namedBy] : []),
    ...unreadFrom,
    ...messages.flatMap(({ senderId, addedIds = [], reactions = [], quoted }) => [
      senderId,
      ...addedIds,
      ...reactions.map(({ memberId }) => memberId),
      ...(quoted ? [quoted.senderId] : []),
    ]),
  ];
}

/**
 * The last `count` messages that a member may see, of a conversation that was read with that count. It goes back
 * for more only when some were hidden. Undefined if the whole conversation is. Only a conversation's own page shows
 * where a deleted message was: previews, badges and alerts pass over it.
 */
export async function visiblePart(
  store: Store,
  viewer: Viewer,
  conversation: Conversation,
  count: number,
  { withDeleted = false } = {},
): Promise<VisiblePart | undefined> {
  if (isHiddenFrom(viewer, conversation)) return undefined;
  const isVisible = ({ senderId, isDeleted }: Message) =>
    (withDeleted || !isDeleted) && (senderId === viewer.id || viewer.canSeeMember(senderId));
  let messages = conversation.messages.filter(isVisible);
  let [earliest] = conversation.messages;
  let hasEarlier = conversation.messages.length === count;
  while (hasEarlier && messages.length < count) {
    const reading = { id: conversation.id, memberId: viewer.id, before: earliest?.number };
    const [read] = await readConversations(store, [reading], BATCH_SIZE);
    const earlier = read?.messages ?? [];
    const all = [...earlier, ...messages];
    viewer = await new People(store).around(viewer.id, membersIn({ ...conversation, messages: all }));
    messages = all.filter(isVisible);
    earliest = earlier[0] ?? earliest;
    hasEarlier = earlier.length === BATCH_SIZE;
  }
  return { viewer, messages: messages.slice(-count), earliest };
}
