import type { Attached } from './attachment.ts';
import { Refusal } from './errors.ts';
import type { EventDetails } from './event.ts';
import type { GroupId, MemberId, PostId } from './ids.ts';
import type { Mention } from './mention.ts';
import type { Poll } from './poll.ts';
import type { Formatted } from './typed-text.ts';

export const AUDIENCES = ['friends', 'members', 'me'] as const;
export type Audience = (typeof AUDIENCES)[number];

/** Marks a post that holds the files of a message in a group's imported history, or is the album of a year of them. */
interface FromHistory {
  /** Its message. An album has a `year` instead. */
  key?: string;
  year?: number;
  /** The sender's name in the chat, with any phone number masked. */
  label: string;
  /** The member who has confirmed that the message is theirs. */
  senderId?: MemberId;
  /** A sticker or a voice note, which no album or list has. */
  isChatOnly?: boolean;
  /** Its message was removed, and may yet be brought back. */
  isWithheld?: boolean;
}

/** The record, stored once as JSON. Everything else holds only its id. */
export interface Post extends Formatted, Attached {
  id: PostId;
  authorId: MemberId;
  text: string;
  audience: Audience | 'group';
  publishedAt: number;
  /** Set until `publishedAt` comes. */
  isScheduled?: boolean;
  groupId?: GroupId;
  /** The album or event that it adds to. */
  albumId?: PostId;
  albumOwnerId?: MemberId;
  /** When it ceased to be in a group or on a friend's wall. */
  leftPlaceAt?: number;
  /** Where an addition was until its album went into the trash. It returns with the album, unless it is edited. */
  formerPlace?: Pick<Post, 'audience' | 'wallId' | 'groupId' | 'albumId' | 'albumOwnerId' | 'leftPlaceAt'>;
  album?: { title: string };
  event?: EventDetails;
  poll?: Poll;
  /** When it was marked as an announcement. */
  announcedAt?: number;
  editedAt?: number;
  /** The friend on whose wall it was written. */
  wallId?: MemberId;
  mentions?: Mention[];
  /** Its author is then whoever imported it. It is in no feed and on no wall, and nobody can edit it. */
  history?: FromHistory;
}

export const parsePost = (record: string): Post => JSON.parse(record) as Post;

export function checkAudience(typed: string): Audience {
  const audience = AUDIENCES.find((known) => known === typed);
  if (!audience) throw new Refusal({ code: 'bad-audience' }, 'audience');
  return audience;
}

/** The members whom `canSee` asks about. */
export function membersOf(post: Post): MemberId[] {
  return post.wallId ? [post.authorId, post.wallId] : [post.authorId];
}

/** A vote answers one question, and must not be made to answer another. */
export const changesQuestion = (before: Post, after: Post): boolean =>
  Boolean(before.poll) && before.text !== after.text;

export type EventPost = Post & { event: EventDetails };

export const isEvent = (post: Post | undefined): post is EventPost => Boolean(post?.event);
