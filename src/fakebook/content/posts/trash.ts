import type { StoredFile } from '../../../platform/files/file-store.ts';
import { DAY, MINUTE } from '../../../platform/time/units.ts';
import { withinAlbum } from '../../model/album.ts';
import { NotFound } from '../../model/errors.ts';
import type { MemberId, PostId } from '../../model/ids.ts';
import { fileNameOf } from '../../model/photo.ts';
import type { Post } from '../../model/post.ts';
import { asRestored, expiryOf, isExpired, type TrashedPost } from '../../model/trash.ts';
import { asPlaced, canTrash } from '../../model/visibility.ts';
import type { Core } from '../../storage/core.ts';
import { fillPage, type Page } from '../../storage/paging.ts';
import { loadPost } from '../../storage/records/posts.ts';
import { locatePost } from '../../storage/records/trash.ts';
import type { Task } from '../../storage/tasks.ts';
import { readTimelines } from '../../storage/timelines.ts';
import { fitAdditions } from './additions.ts';
import type { PostRecords } from './records.ts';

export interface TrashItem extends TrashedPost {
  daysLeft: number;
  /** It was shared, but would come back for its author alone. */
  returnsPrivate: boolean;
}

/** Deleted posts that their authors can still bring back. Nothing else reads them, so to all else they are gone. */
export class Trash {
  private readonly expiry: Task<{ postId: PostId }>;

  constructor(
    private readonly core: Core,
    private readonly records: PostRecords,
  ) {
    this.expiry = core.tasks.define('empty-trash', ({ postId }) => this.purgeIfExpired(postId));
  }

  /** Whether the post is now in the member's trash. It is not if it is an event, another's, or gone. */
  async put(memberId: MemberId, id: PostId): Promise<boolean> {
    const { store } = this.core;
    await this.records.move(id, 'post', 'trashed', async (post) => {
      if (!canTrash(memberId, post)) return undefined;
      // It must not come back for more people than see it now, as it would if its album came back first.
      const placed = withinAlbum(post, post.albumId && (await loadPost(store, post.albumId)));
      return { ...placed, formerPlace: undefined, trashedAt: Date.now() };
    });
    return Boolean(await this.find(memberId, id));
  }

  /** Restoring a post that is already back does nothing. */
  async restore(memberId: MemberId, id: PostId): Promise<void> {
    const { store, people } = this.core;
    await this.records.move<TrashedPost>(id, 'trashed', 'post', async (post) => {
      if (!isKeptFor(memberId, post)) return undefined;
      return asRestored(await people.aroundPosts(memberId, [post]), post);
    });
    const post = await loadPost(store, id);
    if (post?.authorId !== memberId) throw new NotFound();
    // The job would do this too, but the album's page may be opened first.
    if (post.album) await fitAdditions(this.core, id);
  }

  /** The last deleted first. */
  list(memberId: MemberId, cursor?: string): Promise<Page<TrashItem>> {
    const { store, people } = this.core;
    return fillPage(
      cursor,
      (after, count) => readTimelines(store, [store.keys.trash(memberId)], after, count),
      async (entries) => {
        const posts = await Promise.all(entries.map(({ id }) => this.find(memberId, id as PostId)));
        const author = await people.aroundPosts(
          memberId,
          posts.filter((post) => post !== undefined),
        );
        return posts.map((post) => post && itemOf(post, asPlaced(author, asRestored(author, post))));
      },
    );
  }

  async find(memberId: MemberId, id: PostId): Promise<TrashedPost | undefined> {
    const { trashed } = await locatePost(this.core.store, id);
    return trashed && isKeptFor(memberId, trashed) ? trashed : undefined;
  }

  /** The post's first photo, by which its author can tell it. */
  async thumbnail(memberId: MemberId, id: PostId): Promise<StoredFile> {
    const photo = (await this.find(memberId, id))?.photos?.[0];
    const file = photo && (await this.core.files.open(fileNameOf(photo.id, 'tiny')));
    if (!file) throw new NotFound();
    return file;
  }

  /** Sees that a post is purged when its days are up. The job waits a minute more, since machines' clocks differ. */
  plan(post: TrashedPost): Promise<void> {
    if (isExpired(post)) return this.purgeIfExpired(post.id);
    const at = expiryOf(post) + MINUTE;
    return this.expiry.enqueue(
      { postId: post.id },
      { delay: at - Date.now(), jobId: `trash-${post.id}-${at}` },
    );
  }

  private async purgeIfExpired(id: PostId): Promise<void> {
    await this.records.purge(id, isExpired);
  }
}

const isKeptFor = (memberId: MemberId, post: TrashedPost): boolean =>
  post.authorId === memberId && !isExpired(post);

const itemOf = (post: TrashedPost, restored: Post): TrashItem => ({
  ...post,
  daysLeft: Math.ceil((expiryOf(post) - Date.now()) / DAY),
  returnsPrivate: restored.audience === 'me' && post.audience !== 'me',
});
