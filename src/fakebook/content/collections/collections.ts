import type { Readable } from 'node:stream';
import { NotFound } from '../../model/errors.ts';
import { type MemberId, type PostId, toIds } from '../../model/ids.ts';
import type { Post } from '../../model/post.ts';
import { canSee } from '../../model/visibility.ts';
import type { Core } from '../../storage/core.ts';
import type { Page } from '../../storage/paging.ts';
import { joinedGroupIds } from '../../storage/records/groups.ts';
import { loadPosts } from '../../storage/records/posts.ts';
import { readTimelines } from '../../storage/timelines.ts';
import { isoTime, type Upkeep } from '../../storage/upkeep.ts';
import type { PostReader } from '../posts/reader.ts';
import type { Shelf } from '../posts/timelines.ts';
import type { PostView } from '../posts/view.ts';
import { pageOf, readAlbum } from './album-order.ts';
import { sampleEach, yearsWithPhotos } from './years.ts';

/** Lists of posts other than feeds and walls. */
export class Collections {
  constructor(
    private readonly core: Core,
    private readonly reader: PostReader,
  ) {}

  async save(memberId: MemberId, postId: PostId, isSaved: boolean): Promise<void> {
    const { redis, keys } = this.core.store;
    await this.reader.visible(memberId, postId);
    if (isSaved) await redis.zadd(keys.saved(memberId), 'NX', Date.now(), postId);
    else await redis.zrem(keys.saved(memberId), postId);
    // Also noted with the post, because its card is read from the post's own keys.
    await redis[isSaved ? 'sadd' : 'srem'](keys.savedBy(postId), memberId);
  }

  /** Latest saved first. One that the member can no longer see is left out. */
  saved(viewerId: MemberId, cursor?: string): Promise<Page<PostView>> {
    return this.page(viewerId, [this.core.store.keys.saved(viewerId)], cursor);
  }

  /** The viewer's posts that are not yet due. */
  scheduled(viewerId: MemberId, cursor?: string): Promise<Page<PostView>> {
    return this.page(viewerId, [this.core.store.keys.shelf(viewerId, 'scheduled')], cursor);
  }

  /** Every album that the viewer can see. */
  async albums(viewerId: MemberId, cursor?: string): Promise<Page<PostView>> {
    return this.page(viewerId, await this.shelvesOpenTo(viewerId, 'albums'), cursor);
  }

  /** Every post with photos that the viewer can see. */
  async photos(viewerId: MemberId, cursor?: string): Promise<Page<PostView>> {
    return this.page(viewerId, await this.shelvesOpenTo(viewerId, 'photos'), cursor, canSee);
  }

  /** The years in which those were published, latest first. */
  async photoYears(viewerId: MemberId, zone: string): Promise<number[]> {
    return yearsWithPhotos(this.core, viewerId, await this.shelvesOpenTo(viewerId, 'photos'), zone);
  }

  /** An album or an event, and the posts with photos that make it up. */
  async album(
    viewerId: MemberId,
    id: PostId,
    cursor?: string,
  ): Promise<{ root: PostView; posts: Page<PostView> }> {
    const [root, posts] = await Promise.all([
      this.reader.get(viewerId, id),
      this.page(viewerId, [this.core.store.keys.album(id)], cursor),
    ]);
    if (!root.album && !root.event) throw new NotFound();
    return { root, posts };
  }

  /** The same, as its photos and videos in the order in which they were taken. Each is a post that holds it alone. */
  async albumInOrder(
    viewerId: MemberId,
    id: PostId,
    cursor?: string,
  ): Promise<{ root: PostView; posts: Page<PostView> }> {
    const { root, shots } = await readAlbum(this.core, this.reader, viewerId, id);
    return { root, posts: pageOf(shots, cursor) };
  }

  /** All of those that the viewer can see, in one zip. */
  async albumZip(viewerId: MemberId, id: PostId): Promise<{ name: string; content: Readable }> {
    const { albumZip } = await import('./album-zip.ts');
    return albumZip(this.core, viewerId, await readAlbum(this.core, this.reader, viewerId, id));
  }

  /** The bare posts of the latest events that the viewer can see. */
  async events(viewerId: MemberId, most = 1000): Promise<Post[]> {
    const { store, people } = this.core;
    const entries = await readTimelines(store, await this.shelvesOpenTo(viewerId, 'events'), undefined, most);
    const posts = await loadPosts(
      store,
      entries.map(({ id }) => id as PostId),
    );
    const viewer = await people.aroundPosts(viewerId, posts);
    return posts.filter((post) => canSee(viewer, post));
  }

  /** The viewer's own posts from these spans of time, and the photos in their groups' histories. */
  async during(
    viewerId: MemberId,
    spans: [from: number, until: number][],
    mostEach = 10,
  ): Promise<PostView[]> {
    const { store } = this.core;
    const { redis, keys } = store;
    const shelves = (await joinedGroupIds(store, viewerId)).map((id) => keys.groupShelf(id, 'memories'));
    const found = spans.map(([from, until]) =>
      redis.zrevrangebyscore(keys.authored(viewerId), `(${until}`, from, 'LIMIT', 0, mostEach),
    );
    const [own, imported] = await Promise.all([
      Promise.all(found),
      sampleEach(
        store,
        shelves,
        spans.map(([from, until]) => ({ from, until })),
        mostEach,
      ),
    ]);
    const ids = own.flatMap((listed, index) => [...toIds<PostId>(listed), ...(imported[index] ?? [])]);
    return (await this.reader.getEach(viewerId, ids)).filter((post) => post !== undefined);
  }

  readonly upkeep: Upkeep = {
    name: 'saved posts',

    export: async (memberId) => {
      const { redis, keys } = this.core.store;
      const saved = (await redis.zrange(keys.saved(memberId), '0', '-1')).map(async (postId) => ({
        postId: Number(postId),
        at: isoTime(Number(await redis.zscore(keys.saved(memberId), postId))),
      }));
      return { saved: await Promise.all(saved) };
    },

    erase: async (memberId) => {
      const { redis, keys } = this.core.store;
      for (const postId of toIds(await redis.zrange(keys.saved(memberId), '0', '-1')))
        await redis.srem(keys.savedBy(postId), memberId);
      await redis.del(keys.saved(memberId));
    },
  };

  private page(
    viewerId: MemberId,
    timelines: string[],
    cursor?: string,
    keep?: typeof canSee,
  ): Promise<Page<PostView>> {
    return this.reader.page(
      viewerId,
      cursor,
      (after, count) => readTimelines(this.core.store, timelines, after, count),
      keep,
    );
  }

  private async shelvesOpenTo(viewerId: MemberId, shelf: Shelf): Promise<string[]> {
    const { store } = this.core;
    const { keys } = store;
    const [friends, groups] = await Promise.all([
      store.redis.smembers(keys.friends(viewerId)),
      joinedGroupIds(store, viewerId),
    ]);
    return [
      keys.sharedShelf(shelf),
      keys.shelf(viewerId, `${shelf}:me`),
      ...[viewerId, ...toIds(friends)].map((id) => keys.shelf(id, `${shelf}:friends`)),
      ...groups.map((id) => keys.groupShelf(id, shelf)),
    ];
  }
}
