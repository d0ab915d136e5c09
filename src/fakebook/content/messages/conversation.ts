import { type Call, fromLua, type LuaList, script } from '../../../platform/redis/script.ts';
import type { Attached } from '../../model/attachment.ts';
import { type ConversationId, type MemberId, toIds } from '../../model/ids.ts';
import type { Reaction } from '../../model/reaction.ts';
import type { Formatted } from '../../model/typed-text.ts';
import type { Viewer } from '../../model/viewer.ts';
import type { Store } from '../../storage/store.ts';
import { SUBMISSION_KEPT_SECONDS } from '../../storage/submissions.ts';

interface Row {
  kind: 'direct' | 'group';
  name: string | false;
  namedBy?: MemberId;
  isMuted: boolean;
  participants: string[];
  seen: LuaList<string>;
  seenUpTo: number;
  unreadFrom: LuaList<MemberId>;
  revision: number;
  newestNumber: number;
  messages: LuaList<string>;
  quoted: LuaList<string>;
}

const readConversationScript = script<Row | false>('fakebook/content/messages/read-conversation.lua');

export const sendMessageScript = script<number | false>('fakebook/content/messages/send-message.lua');

export const markSeenScript = script<boolean>('fakebook/content/messages/mark-seen.lua');
const directConversationScript = script<ConversationId>('fakebook/content/messages/direct-conversation.lua');

export type ChatChange = 'started' | 'added' | 'renamed' | 'left';

export interface Message extends Formatted, Attached {
  /** Its place in the conversation, from 1. */
  number: number;
  senderId: MemberId;
  text: string;
  sentAt: number;
  /** Set on a note of what the sender did to the conversation. Its text is then the conversation's name. */
  change?: ChatChange;
  addedIds?: MemberId[];
  /** The number of the message that it answers. Its words are never copied, so they go when it does. */
  replyTo?: number;
  editedAt?: number;
  /** One for each member at most, oldest first. */
  reactions?: { memberId: MemberId; reaction: Reaction }[];
  /** Its sender took it back, and only its place is left. */
  isDeleted?: true;
}

export interface ReadMessage extends Message {
  /** The message that it answers, unless that is from before the reader joined. */
  quoted?: Message;
}

export function appendCall(
  { keys }: Store,
  id: ConversationId,
  message: Omit<Message, 'number'>,
  digest?: string,
): Call {
  const parts = [keys.conversation, keys.participants, keys.seenMarks, keys.messages, keys.messagePhotos];
  return {
    keys: [...parts.map((key) => key(id)), keys.messageSubmission(id, digest ?? '')],
    args: [message.senderId, JSON.stringify(message), digest ? SUBMISSION_KEPT_SECONDS : 0],
  };
}

export function markSeenCall({ keys }: Store, id: ConversationId, memberId: MemberId, number: number): Call {
  return {
    keys: [keys.conversation(id), keys.participants(id), keys.seenMarks(id)],
    args: [memberId, number],
  };
}

/** The conversation that two members have, or now begin. */
export async function openDirect(store: Store, a: MemberId, b: MemberId): Promise<ConversationId> {
  const { keys } = store;
  // Were the counter to fall back in a failover, two other members would be let into this conversation.
  const replicated = store.orderingFence();
  const id = await store.run(directConversationScript, {
    keys: [keys.nextConversationId, keys.directConversations(a), keys.directConversations(b)],
    args: [a, b],
  });
  await replicated();
  await store.atomically((multi) =>
    multi.hset(keys.conversation(id), 'kind', 'direct').hset(keys.participants(id), a, 0, b, 0),
  );
  return id;
}

/** A conversation as it stands for one participant. */
export interface Conversation {
  id: ConversationId;
  kind: 'direct' | 'group';
  name?: string;
  namedBy?: MemberId;
  isMuted: boolean;
  participantIds: MemberId[];
  /** The number of the last message that each participant has seen. */
  seen: Map<MemberId, number>;
  /** Messages with a higher number are unread. */
  seenUpTo: number;
  /** The sender of each of the latest unread messages, as many as were asked for. */
  unreadFrom: MemberId[];
  /** Grows whenever a message changes after it was sent. */
  revision: number;
  /** Of all its messages, read or not. */
  newestNumber: number;
  /** Oldest first. */
  messages: ReadMessage[];
}

/** A conversation of two is hidden for as long as either of them is hidden from the other. */
export function isHiddenFrom(viewer: Viewer, { kind, participantIds }: Conversation): boolean {
  return kind === 'direct' && participantIds.some((id) => id !== viewer.id && !viewer.canSeeMember(id));
}

/** A name is its giver's words, and is hidden with them. */
export function nameFor(
  viewer: Viewer,
  { name, namedBy }: Pick<Conversation, 'name' | 'namedBy'>,
): string | undefined {
  return namedBy && viewer.canSeeMember(namedBy) ? name : undefined;
}

export interface Reading {
  id: ConversationId;
  memberId: MemberId;
  /** Only messages with a lower number. */
  before?: number;
}

const parse = (records: LuaList<string>) => fromLua(records).map((record) => JSON.parse(record) as Message);

function toConversation(id: ConversationId, row: Row): Conversation {
  const marks = fromLua(row.seen).map(Number);
  const quoted = parse(row.quoted);
  return {
    id,
    kind: row.kind,
    namedBy: row.namedBy,
    isMuted: row.isMuted,
    name: row.name || undefined,
    participantIds: toIds<MemberId>(row.participants).sort((a, b) => a - b),
    seen: new Map(
      marks.flatMap((mark, index) => (index % 2 ? [[marks[index - 1] as MemberId, mark] as const] : [])),
    ),
    seenUpTo: row.seenUpTo,
    unreadFrom: fromLua(row.unreadFrom),
    revision: row.revision,
    newestNumber: row.newestNumber,
    messages: parse(row.messages)
      .map((message) => ({ ...message, quoted: quoted.find(({ number }) => number === message.replyTo) }))
      .reverse(),
  };
}

/** Each conversation with its last `count` messages, or undefined for a non-participant. */
export async function readConversations(
  store: Store,
  readings: Reading[],
  count: number,
  mostUnread = 0,
): Promise<(Conversation | undefined)[]> {
  const { conversation, participants, seenMarks, messages, messageRevisions } = store.keys;
  const calls = readings.map(({ id, memberId, before }) => ({
    keys: [conversation, participants, seenMarks, messages, messageRevisions].map((key) => key(id)),
    args: [memberId, before ? `(${before}` : '+inf', count, mostUnread],
  }));
  const rows = await store.runEach(readConversationScript, calls);
  return readings.map(({ id }, index) => {
    const row = rows[index];
    return row ? toConversation(id, row) : undefined;
  });
}
