import type { CommentRecords } from '../../content/comments/records.ts';
import type { PostRecords } from '../../content/posts/records.ts';
import { type MemberId, type PostId, toIds } from '../../model/ids.ts';
import type { Person } from '../../model/person.ts';
import { ownerOf } from '../../model/visibility.ts';
import type { Friendships } from '../../people/friendships/friendships.ts';
import type { Core } from '../../storage/core.ts';
import { loadEvenIfTrashed } from '../../storage/records/trash.ts';
import type { Task } from '../../storage/tasks.ts';

/** A block ends a friendship and hides each of the two from the other. Readers learn of it through `Viewer`. */
export class Blocks {
  private readonly tidy: Task<{ actorId: MemberId; otherId: MemberId }>;

  constructor(
    private readonly core: Core,
    private readonly friendships: Friendships,
    private readonly posts: PostRecords,
    private readonly comments: CommentRecords,
  ) {
    this.tidy = core.tasks.define('tidy-after-block', ({ actorId, otherId }) =>
      this.clearWall(actorId, otherId),
    );
  }

  /** With `tidy`, also deletes what the other wrote on the actor's profile, which the actor will no longer see. */
  async block(actorId: MemberId, otherId: MemberId, { tidy = false } = {}): Promise<void> {
    const write = () =>
      this.core.facts.state('block-changed', { actorId, otherId }, () =>
        this.friendships.block(actorId, otherId),
      );
    await (tidy ? this.tidy.after({ actorId, otherId }, write) : write());
  }

  unblock(actorId: MemberId, otherId: MemberId): Promise<void> {
    return this.core.facts.state('block-changed', { actorId, otherId }, () =>
      this.friendships.unblock(actorId, otherId),
    );
  }

  async list(viewerId: MemberId): Promise<Person[]> {
    const { store, people } = this.core;
    return people.evenIfHidden(toIds(await store.redis.smembers(store.keys.blocks(viewerId))));
  }

  private async clearWall(actorId: MemberId, otherId: MemberId): Promise<void> {
    const { store } = this.core;
    const { redis, keys } = store;
    if (!(await redis.sismember(keys.blocks(actorId), otherId))) return;
    const lists = await Promise.all([
      redis.zrange(keys.authored(otherId), '0', '-1'),
      redis.zrange(keys.trash(otherId), '0', '-1'),
      redis.smembers(keys.touchedPosts(otherId)),
    ]);
    const ids = toIds<PostId>([...new Set(lists.flat())]);
    for (const post of await Promise.all(ids.map((id) => loadEvenIfTrashed(store, id)))) {
      if (!post || ownerOf(post) !== actorId) continue;
      await (post.authorId === otherId
        ? this.posts.remove(post.id)
        : this.comments.removeAllBy(otherId, post.id));
    }
  }
}
