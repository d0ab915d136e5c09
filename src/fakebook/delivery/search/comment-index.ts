import { groupBy } from '../../../platform/batches.ts';
import { plainText } from '../../../platform/text/marks.ts';
import { type Comment, parseComment } from '../../model/comment.ts';
import type { CommentId, PostId } from '../../model/ids.ts';
import { converge } from '../../storage/converge.ts';
import type { Core } from '../../storage/core.ts';
import { loadPost } from '../../storage/records/posts.ts';
import type { Store } from '../../storage/store.ts';
import { blockOf, type Line, listedIds, replaceLines } from './line-index.ts';
import { indexesOf, type Scope, scopeOf } from './scopes.ts';

/** Where some of a post's comments are listed. The post keeps these, so that its lines can be found once it is gone. */
type Place = `${Scope} ${number}`;

function parsePlace(store: Store, place: Place): { key: string; block: number } {
  const [scope, block] = place.split(' ');
  return { key: indexesOf(store, scope as Scope).comments, block: Number(block) };
}

function lineOf(comment: Comment): Line {
  const { id, writtenAt, authorId, postId } = comment;
  return { at: writtenAt, id, authorId, owner: postId, text: plainText(comment) };
}

/** The lines that each place should have of a post. */
async function wantedLines(store: Store, postId: PostId, onlyBlock?: number): Promise<Map<Place, Line[]>> {
  const { redis, keys } = store;
  const isConcerned = (block: number): boolean => onlyBlock === undefined || block === onlyBlock;
  const allIds = await redis.hkeys(keys.commentRecords(postId));
  const ids = allIds.filter((id) => isConcerned(blockOf(Number(id)))).sort();
  if (ids.length === 0) return new Map();
  const [post, records] = await Promise.all([
    loadPost(store, postId),
    redis.hmget(keys.commentRecords(postId), ...ids),
  ]);
  if (!post) return new Map();
  const lines = records.flatMap((record) => (record ? lineOf(parseComment(record)) : []));
  const blocks = [...groupBy(lines, ({ id }) => blockOf(id))];
  return new Map(blocks.map(([block, lines]) => [`${scopeOf(post)} ${block}`, lines]));
}

/** Lists a post's comments under its present audience, and nowhere else. With a block, only those in that block. */
export async function indexThread(store: Store, postId: PostId, onlyBlock?: number): Promise<void> {
  const { redis, keys } = store;
  const placesKey = keys.commentBlocks(postId);
  if (!(await redis.exists(keys.commentRecords(postId), placesKey))) return;

  async function apply(wanted: Map<Place, Line[]>): Promise<void> {
    // A place is noted before it is written to and forgotten after it is cleared, so a crash strands no words.
    const [noted] = await Promise.all([
      redis.smembers(placesKey) as Promise<Place[]>,
      wanted.size > 0 && redis.sadd(placesKey, [...wanted.keys()]),
    ]);
    const writes = [...new Set([...noted, ...wanted.keys()])].map(async (place) => {
      const { key, block } = parsePlace(store, place);
      if (onlyBlock !== undefined && block !== onlyBlock) return;
      await replaceLines(store, key, block, postId, wanted.get(place) ?? []);
      if (!wanted.has(place)) await redis.srem(placesKey, place);
    });
    await Promise.all(writes);
  }
  await converge(() => wantedLines(store, postId, onlyBlock), apply);
}

/** Follows a change to one comment, or to the post that they all hang on. */
export function indexComments(
  { store }: Core,
  { postId, commentId }: { postId: PostId; commentId?: CommentId },
): Promise<void> {
  return indexThread(store, postId, commentId && blockOf(commentId));
}

export async function isThreadIndexed(store: Store, postId: PostId): Promise<boolean> {
  const checks = [...(await wantedLines(store, postId))].map(async ([place, lines]) => {
    const { key, block } = parsePlace(store, place);
    const listed = await listedIds(store, key, block);
    return lines.every(({ id }) => listed.has(id));
  });
  return (await Promise.all(checks)).every(Boolean);
}
