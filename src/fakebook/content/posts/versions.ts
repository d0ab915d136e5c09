import type { Facts } from '../../model/facts.ts';
import type { PostId } from '../../model/ids.ts';
import { idsOf } from '../../model/photo.ts';
import type { Post } from '../../model/post.ts';
import { parsePost } from '../../model/post.ts';
import { converge } from '../../storage/converge.ts';
import type { Core } from '../../storage/core.ts';
import type { Store } from '../../storage/store.ts';

/** A post as it is, and as it was before each edit or deletion that has not yet been followed up. */
export interface PostVersions {
  id: PostId;
  /** Undefined once it is deleted. */
  current?: Post;
  /** Indexes may still list these. */
  retired: Post[];
}

type PostListener = (core: Core, versions: PostVersions) => Promise<unknown>;
type FactListener = (core: Core, fact: Facts['post-changed']) => Promise<unknown>;

async function readVersions(store: Store, id: PostId): Promise<PostVersions> {
  const [record, retired] = await Promise.all([
    store.redis.get(store.keys.post(id)),
    store.redis.lrange(store.keys.retiredVersions(id), 0, -1),
  ]);
  return { id, current: record ? parsePost(record) : undefined, retired: retired.map(parsePost) };
}

/**
 * Reads a post's versions once for all of `listeners`, and runs them again if the post changes meanwhile. When it has
 * stopped changing, each of `last` runs once.
 */
export function withVersions(listeners: PostListener[], last: PostListener[] = []): FactListener {
  return async (core, { postId }) => {
    const settled = await converge(
      () => readVersions(core.store, postId),
      async ({ id, current, retired }, superseded) => {
        const versions = {
          id,
          current,
          retired: superseded?.current ? [...retired, superseded.current] : retired,
        };
        for (const listener of listeners) await listener(core, versions);
      },
    );
    for (const listener of last) await listener(core, settled);
  };
}

/** Deletes old versions and the photos that only they had. Every other listener must have seen them first. */
export async function dropRetiredVersions(
  { store, attachments }: Core,
  { id, retired }: PostVersions,
): Promise<void> {
  await attachments.discard(
    { kind: 'post', id },
    retired.flatMap((post) => idsOf(post.photos)),
  );
  await Promise.all(
    retired.map((post) => store.redis.lrem(store.keys.retiredVersions(id), 1, JSON.stringify(post))),
  );
}
