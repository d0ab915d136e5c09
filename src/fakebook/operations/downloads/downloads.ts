import { join } from 'node:path';
import type { StoredFile } from '../../../platform/files/file-store.ts';
import { holdLock } from '../../../platform/redis/lock.ts';
import { DAY, HOUR, MINUTE } from '../../../platform/time/units.ts';
import { participantsOf } from '../../content/messages/inbox-index.ts';
import type { Notifier } from '../../delivery/notifications/notifier.ts';
import { NotFound, Refusal } from '../../model/errors.ts';
import { type ConversationId, type MemberId, toIds } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import type { Task } from '../../storage/tasks.ts';
import type { Upkeep } from '../../storage/upkeep.ts';
import { type Contents, digestsOf, gatherContents } from './contents.ts';

export const DOWNLOAD_KEPT_DAYS = 7;
const KEPT_MS = DOWNLOAD_KEPT_DAYS * DAY;

/** One that was asked for this long ago and is not ready has failed, and may be asked for again. */
const GIVEN_UP_AFTER_MS = HOUR;

const LOCK_MS = MINUTE / 2;

export interface DownloadState {
  isBeingMade: boolean;
  /** When the one that can be downloaded was made. */
  madeAt?: number;
}

const fileNameOf = (memberId: MemberId): string => `downloads/${memberId}.zip`;

/** A zip of everything that is a member's. */
export class Downloads {
  private readonly asked: Task<{ memberId: MemberId }>;
  private readonly expired: Task<{ memberId: MemberId; madeAt: number }>;

  constructor(
    private readonly core: Core,
    private readonly notifier: Notifier,
    private readonly features: Upkeep[],
  ) {
    this.asked = core.tasks.define('make-download', ({ memberId }) => this.make(memberId));
    this.expired = core.tasks.define('expire-download', async ({ memberId, madeAt }) => {
      if ((await this.state(memberId)).madeAt === madeAt) await this.delete(memberId);
    });
  }

  async ask(memberId: MemberId): Promise<void> {
    const { redis, keys } = this.core.store;
    if ((await this.state(memberId)).isBeingMade) return;
    await this.asked.after({ memberId }, () => redis.hset(keys.download(memberId), 'askedAt', Date.now()));
  }

  async state(memberId: MemberId): Promise<DownloadState> {
    const { redis, keys } = this.core.store;
    const [askedAt, madeAt] = await redis.hmget(keys.download(memberId), 'askedAt', 'madeAt');
    return {
      isBeingMade: Date.now() - Number(askedAt) < GIVEN_UP_AFTER_MS,
      madeAt: Number(madeAt) || undefined,
    };
  }

  /** A zip that holds anything which has since been changed, deleted or hidden from its member is made again first. */
  async open(memberId: MemberId): Promise<StoredFile> {
    if (!(await this.state(memberId)).madeAt) throw new NotFound();
    await this.withContents(memberId, async (contents) => {
      if (await this.holdsMoreThan(memberId, contents)) await this.write(memberId, contents);
    });
    const file = await this.core.files.open(fileNameOf(memberId));
    if (!file) throw new NotFound();
    return file;
  }

  readonly upkeep: Upkeep = {
    name: 'downloads',
    // Others' downloads hold the messages that this member sent them.
    erase: async (memberId) => {
      const { store } = this.core;
      const conversations = toIds<ConversationId>(
        await store.redis.smembers(store.keys.touchedConversations(memberId)),
      );
      const others = await Promise.all(conversations.map((id) => participantsOf(store, id)));
      for (const id of new Set([memberId, ...others.flat()])) await this.delete(id);
    },
  };

  private async make(memberId: MemberId): Promise<void> {
    const { store } = this.core;
    const key = store.keys.download(memberId);
    if (!(await store.redis.hexists(key, 'askedAt'))) return;
    if (!(await this.withContents(memberId, (contents) => this.write(memberId, contents)))) return;

    const madeAt = Date.now();
    await this.expired.enqueue({ memberId, madeAt }, { delay: KEPT_MS });
    await store.atomically((multi) => multi.hset(key, { madeAt }).hdel(key, 'askedAt'));
    await this.notifier.set(memberId, { kind: 'download' }, memberId, madeAt);
  }

  /** One at a time for each member, so that the digests in Redis are always those of the file. */
  private withContents<Result>(
    memberId: MemberId,
    work: (contents: Contents) => Promise<Result>,
  ): Promise<Result> {
    const { store } = this.core;
    const lock = {
      key: store.keys.lock(`download:${memberId}`),
      expiresAfterMs: LOCK_MS,
      patienceMs: MINUTE,
      failure: () => new Refusal({ code: 'download-busy' }),
    };
    return holdLock(store, lock, async () => work(await gatherContents(this.features, memberId)));
  }

  /** A zip with no digests may hold anything. */
  private async holdsMoreThan(memberId: MemberId, contents: Contents): Promise<boolean> {
    const { redis, keys } = this.core.store;
    const held = await redis.hget(keys.download(memberId), 'digests');
    const allowed = new Set(digestsOf(contents));
    return !held?.split(' ').every((digest) => allowed.has(digest));
  }

  /** False if the download was deleted meanwhile, as when its member is erased. */
  private async write(memberId: MemberId, contents: Contents): Promise<boolean> {
    const { store, files, scratch } = this.core;
    const key = store.keys.download(memberId);
    const { writeArchive } = await import('./archive.ts');
    await store.redis.hdel(key, 'digests');
    await scratch.withFolder(async (folder) => {
      const path = join(folder, 'download.zip');
      await writeArchive(this.core, contents, path);
      await files.put(fileNameOf(memberId), path);
    });
    const isWanted = (await store.redis.exists(key)) === 1;
    await (isWanted
      ? store.redis.hset(key, 'digests', digestsOf(contents).join(' '))
      : this.delete(memberId));
    return isWanted;
  }

  private async delete(memberId: MemberId): Promise<void> {
    await this.core.store.redis.del(this.core.store.keys.download(memberId));
    await this.core.files.delete(fileNameOf(memberId));
    await this.notifier.retract(memberId, { kind: 'download' });
  }
}
