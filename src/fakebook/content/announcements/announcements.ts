import { script } from '../../../platform/redis/script.ts';
import { isAnnouncement } from '../../model/announcement.ts';
import { Forbidden, NotFound, Refusal } from '../../model/errors.ts';
import { type GroupId, type MemberId, type PostId, toIds } from '../../model/ids.ts';
import { limits } from '../../model/limits.ts';
import type { Person } from '../../model/person.ts';
import type { Core } from '../../storage/core.ts';
import { checkMayAnnounce } from '../posts/announcers.ts';
import { CARD_WINDOW, type PostReader } from '../posts/reader.ts';
import type { PostRecords } from '../posts/records.ts';
import type { PostView } from '../posts/view.ts';
import { addresseesOf } from './addressees.ts';

const confirmScript = script<boolean>('fakebook/content/announcements/confirm-reading.lua');

/** Those who may now see an announcement, by name. */
export interface Readers {
  confirmed: Person[];
  awaited: Person[];
}

/** Posts that everyone in a group, or every member, is asked to read. */
export class Announcements {
  constructor(
    private readonly core: Core,
    private readonly reader: PostReader,
    private readonly records: PostRecords,
  ) {}

  /** Confirmations outlast the mark, so taking it off by mistake loses none. */
  async mark(actorId: MemberId, id: PostId, isMarked = true): Promise<void> {
    for (;;) {
      const { post, record } = await this.reader.reviewable(actorId, id);
      await checkMayAnnounce(this.core.store, actorId, post);
      if (isAnnouncement(post) === isMarked) return;
      const announcedAt = isMarked ? Date.now() : undefined;
      if (await this.records.replace(id, record, { ...post, announcedAt })) return;
    }
  }

  async confirm(memberId: MemberId, id: PostId): Promise<void> {
    const { store } = this.core;
    const { post } = await this.reader.visible(memberId, id);
    if (!isAnnouncement(post)) throw new Refusal({ code: 'not-an-announcement' });
    await store.redis.sadd(store.keys.touchedPosts(memberId), id);
    const call = { keys: [store.keys.post(id), store.keys.readBy(id)], args: [memberId] };
    if (!(await store.run(confirmScript, call))) throw new NotFound();
  }

  /** For the author alone. */
  async readers(viewerId: MemberId, id: PostId): Promise<Readers> {
    const { store, people } = this.core;
    const { post } = await this.reader.visible(viewerId, id);
    if (!isAnnouncement(post)) throw new NotFound();
    if (post.authorId !== viewerId) throw new Forbidden({ code: 'readers-for-author' });
    const [addressees, readBy] = await Promise.all([
      addresseesOf(store, post),
      store.redis.smembers(store.keys.readBy(id)),
    ]);
    const confirmedIds = new Set(toIds<MemberId>(readBy));
    const everyone = (await people.around(viewerId, addressees))
      .persons(addressees)
      .sort((a, b) => a.fullName.localeCompare(b.fullName));
    return {
      confirmed: everyone.filter((person) => confirmedIds.has(person.id)),
      awaited: everyone.filter((person) => !confirmedIds.has(person.id)),
    };
  }

  /** The newest of a group, or with none of those to all members. */
  async pinned(viewerId: MemberId, groupId?: GroupId): Promise<PostView[]> {
    const { redis, keys } = this.core.store;
    const shelf = groupId ? keys.groupShelf(groupId, 'announcements') : keys.sharedShelf('announcements');
    const ids = toIds<PostId>(await redis.zrevrange(shelf, 0, limits.pinned - 1));
    if (ids.length === 0) return [];
    const posts = await this.reader.getEach(viewerId, ids, CARD_WINDOW, (_, post) => isAnnouncement(post));
    return posts.filter((post) => post !== undefined);
  }
}
