import { isOutage } from '../../../platform/redis/outage.ts';
import { DAY } from '../../../platform/time/units.ts';
import type { PostReader } from '../../content/posts/reader.ts';
import type { PostView } from '../../content/posts/view.ts';
import type { Account } from '../../model/account.ts';
import { NotFound } from '../../model/errors.ts';
import type { MemberId } from '../../model/ids.ts';
import { AUDIENCES, type Audience } from '../../model/post.ts';
import type { Viewer } from '../../model/viewer.ts';
import { belongsInEveryone, belongsInFamilyFeed, belongsInFeed } from '../../model/visibility.ts';
import type { Core } from '../../storage/core.ts';
import type { NetworkKind } from '../../storage/network-settings.ts';
import { type Page, parseCursor } from '../../storage/paging.ts';
import { type Entry, mergeEntries, newestFirst, readTimelines } from '../../storage/timelines.ts';
import { buildFeed, feedSources, readCachedFeed } from './feed-cache.ts';

const NEWCOMER_MS = 14 * DAY;

type ReadIndex = (after: Entry | undefined, count: number) => Promise<Entry[]>;

/** The parts of a member's wall that are worth reading for this viewer. `canSee` still judges each post. */
function audiencesOpenTo(viewer: Viewer, ownerId: MemberId): readonly Audience[] {
  if (viewer.id === ownerId) return AUDIENCES;
  return viewer.isFriendOf(ownerId) ? ['friends', 'members'] : ['members'];
}

/** Lists of posts, newest first. */
export class Feeds {
  constructor(
    private readonly core: Core,
    private readonly reader: PostReader,
  ) {}

  /**
   * The viewer's own posts, their friends' and their groups', and in a family every post to all members.
   * A caller who knows the network's kind saves a round trip by passing it.
   */
  async news(viewerId: MemberId, cursor?: string, kind?: NetworkKind): Promise<Page<PostView>> {
    const { read, keep } = await this.feedOf(viewerId, kind);
    return this.reader.page(viewerId, cursor, read, keep);
  }

  /** The posts of the feed that are newer than this cursor: a page of them at most. */
  async newSince(viewerId: MemberId, cursor: string, kind?: NetworkKind): Promise<Page<PostView>> {
    const since = parseCursor(cursor) ?? { at: 0, id: 0 };
    const { read, keep } = await this.feedOf(viewerId, kind);
    const readNewer: ReadIndex = async (after, count) =>
      (await read(after, count)).filter((entry) => newestFirst(entry, since) < 0);
    return this.reader.page(viewerId, undefined, readNewer, keep);
  }

  /** Every post to all members. */
  everyone(viewerId: MemberId, cursor?: string): Promise<Page<PostView>> {
    return this.reader.page(viewerId, cursor, this.readShared, belongsInEveryone);
  }

  /** Whether a member joined lately and has not posted yet. */
  async isNewcomer({ id, joinedAt }: Account): Promise<boolean> {
    const { redis, keys } = this.core.store;
    return Date.now() - joinedAt < NEWCOMER_MS && !(await redis.exists(keys.authored(id)));
  }

  /** The posts on a member's profile. */
  wall(viewerId: MemberId, ownerId: MemberId, cursor?: string): Promise<Page<PostView>> {
    return this.onProfile(this.core.store.keys.wall, viewerId, ownerId, cursor);
  }

  /** Those of them that have photos. */
  photos(viewerId: MemberId, ownerId: MemberId, cursor?: string): Promise<Page<PostView>> {
    return this.onProfile(
      (id, audience) => this.core.store.keys.shelf(id, `photos:${audience}`),
      viewerId,
      ownerId,
      cursor,
    );
  }

  private async onProfile(
    timelineOf: (id: MemberId, audience: Audience) => string,
    viewerId: MemberId,
    ownerId: MemberId,
    cursor?: string,
  ): Promise<Page<PostView>> {
    const { store, people } = this.core;
    const viewer = await people.around(viewerId, [ownerId]);
    if (!viewer.canSeeMember(ownerId)) throw new NotFound();
    const timelines = audiencesOpenTo(viewer, ownerId).map((audience) => timelineOf(ownerId, audience));
    return this.reader.page(viewerId, cursor, (after, count) =>
      readTimelines(store, timelines, after, count),
    );
  }

  /** A family's posts to all members are merged in on reading, so a change of kind leaves no feed to rebuild. */
  private async feedOf(memberId: MemberId, kind?: NetworkKind) {
    const readOwn: ReadIndex = (after, count) => this.entries(memberId, after, count);
    const readBoth: ReadIndex = async (after, count) =>
      mergeEntries(await Promise.all([readOwn(after, count), this.readShared(after, count)]), count);
    const isFamily = kind ? kind === 'family' : await this.core.network.isFamily();
    return isFamily ? { read: readBoth, keep: belongsInFamilyFeed } : { read: readOwn, keep: belongsInFeed };
  }

  private readonly readShared: ReadIndex = (after, count) => {
    const { store } = this.core;
    return readTimelines(store, [store.keys.sharedShelf('posts')], after, count);
  };

  private async entries(memberId: MemberId, after: Entry | undefined, count: number): Promise<Entry[]> {
    const { store } = this.core;
    let cached = await readCachedFeed(store, memberId, after, count);
    if (cached === 'unbuilt') {
      // A Redis that is full can still be read.
      await buildFeed(store, memberId).catch((error: unknown) => {
        if (!isOutage(error)) throw error;
      });
      cached = await readCachedFeed(store, memberId, after, count);
    }
    return Array.isArray(cached)
      ? cached
      : readTimelines(store, await feedSources(store, memberId), after, count);
  }
}
