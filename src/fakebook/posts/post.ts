import type { Store } from '../../redis/store.ts';
import { refusals } from '../../wording/refusals.ts';
import { Refusal } from '../errors.ts';
import type { EventDetails } from '../events/event.ts';
import { type GroupId, type MemberId, type PostId, toIds } from '../ids.ts';
import type { Mention } from '../mentions.ts';
import type { Photo } from '../photos/photo.ts';
import type { Poll } from '../polls/poll.ts';

export const AUDIENCES = ['friends', 'members', 'me'] as const;
export type Audience = (typeof AUDIENCES)[number];

/** The record, stored once as JSON. Everything else holds only its id. */
export interface Post {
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
  album?: { title: string };
  event?: EventDetails;
  poll?: Poll;
  editedAt?: number;
  /** The friend on whose wall it was written. */
  wallId?: MemberId;
  photos?: Photo[];
  mentions?: Mention[];
}

export const parsePost = (record: string): Post => JSON.parse(record) as Post;

/** The record with no check of who asks: for jobs and upkeep. Members read through `PostReader`. */
export async function loadPost({ redis, keys }: Store, id: PostId): Promise<Post | undefined> {
  const record = await redis.get(keys.post(id));
  return record ? parsePost(record) : undefined;
}

/** Those of these posts that exist. */
export async function loadPosts(store: Store, ids: PostId[]): Promise<Post[]> {
  return (await Promise.all(ids.map((id) => loadPost(store, id)))).filter((post) => post !== undefined);
}

/** The posts where a member has ever left something: a like, a comment, a mute. */
export async function touchedBy({ redis, keys }: Store, memberId: MemberId): Promise<PostId[]> {
  return toIds(await redis.smembers(keys.touchedPosts(memberId)));
}

export function checkAudience(typed: string): Audience {
  const audience = AUDIENCES.find((known) => known === typed);
  if (!audience) throw new Refusal(refusals.badAudience, 'audience');
  return audience;
}

/** The members whom `canSee` asks about. */
export function membersOf(post: Post): MemberId[] {
  return post.wallId ? [post.authorId, post.wallId] : [post.authorId];
}
