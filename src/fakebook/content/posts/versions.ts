import { attachmentIdsOf } from '../../model/attachment.ts';
import type { Facts } from '../../model/facts.ts';
import type { PostId } from '../../model/ids.ts';
import type { Post } from '../../model/post.ts';
import { parsePost } from '../../model/post.ts';
import type { TrashedPost } from '../../model/trash.ts';
import { converge } from '../../storage/converge.ts';
import type { Core } from '../../storage/core.ts';
import { locatePost } from '../../storage/records/trash.ts';
import type { Store } from '../../storage/store.ts';

/** A post as it is, and as it was before each edit or deletion that has not yet been followed up. */
export interface PostVersions {
  id: PostId;
  /** Undefined once it is deleted. */
  current?: Post;
  /** Set while a deleted post may yet come back. */
  trashed?: TrashedPost;
  /** Indexes may still list these. */
  retired: Post[];
}

type PostListener = (core: Core, versions: PostVersions) => Promise<unknown>;
type FactListener = (core: Core, fact: Facts['post-changed']) => Promise<unknown>;

async function readVersions(store: Store, id: PostId): Promise<PostVersions> {
  const [located, retired] = await Promise.all([
    locatePost(store, id),
    store.redis.lrange(store.keys.retiredVersions(id), 0, -1),
  ]);
  return { id, ...located, retired: retired.map(parsePost) };
}

/**
 * Reads a post's versions once for all of `listeners`, and runs them again if the post changes meanwhile. When it has
 * stopped changing, each of `last` runs once.
 */
export function withVersions(listeners: PostListener[], last: PostListener[] = []): FactListener {
  return async (core, { postId }) => {
    const settled = await converge(
      () => readVersions(core.store, postId),
      async (read, superseded) => {
        const overtaken = superseded?.current ?? superseded?.trashed;
        const versions = overtaken ? { ...read, retired: [...read.retired, overtaken] } : read;
        for (const listener of listeners) await listener(core, versions);
      },
    );
    for (const listener of last) await listener(core, settled);
  };
}

/** Deletes old versions and the attachments that only they had. Every other listener must have seen them first. */
export async function dropRetiredVersions(
  { store, attachments }: Core,
  { id, current, trashed, retired }: PostVersions,
): Promise<void> {
  await attachments.discard({ kind: 'post', id }, retired.flatMap(attachmentIdsOf));
  if (!current && !trashed)
    await attachments.discard(
      { kind: 'comment', id },
      await store.redis.hkeys(store.keys.commentAttachments(id)),
    );
  await Promise.all(
    retired.map((post) => store.redis.lrem(store.keys.retiredVersions(id), 1, JSON.stringify(post))),
  );
}
