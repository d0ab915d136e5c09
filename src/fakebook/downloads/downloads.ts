import { join } from 'node:path';
import type { StoredFile } from '../../files/file-store.ts';
import { DAY, HOUR } from '../../time/units.ts';
import type { Core } from '../core.ts';
import { NotFound } from '../errors.ts';
import { type ConversationId, type MemberId, toIds } from '../ids.ts';
import { participantsOf } from '../messages/delivery.ts';
import type { Notifier } from '../notifications/notifier.ts';
import type { Task } from '../tasks.ts';
import type { Upkeep } from '../upkeep.ts';

export const DOWNLOAD_KEPT_DAYS = 7;
const KEPT_MS = DOWNLOAD_KEPT_DAYS * DAY;

/** One that was asked for this long ago and is not ready has failed, and may be asked for again. */
const GIVEN_UP_AFTER_MS = HOUR;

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
    private readonly features: () => Upkeep[],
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
    const { askedAt, madeAt } = await this.core.store.redis.hgetall(this.core.store.keys.download(memberId));
    return {
      isBeingMade: Date.now() - Number(askedAt) < GIVEN_UP_AFTER_MS,
      madeAt: Number(madeAt) || undefined,
    };
  }

  async open(memberId: MemberId): Promise<StoredFile> {
    const file = (await this.state(memberId)).madeAt && (await this.core.files.open(fileNameOf(memberId)));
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
    const { store, files, scratch } = this.core;
    const key = store.keys.download(memberId);
    if (!(await store.redis.hexists(key, 'askedAt'))) return;
    const { writeArchive } = await import('./archive.ts');
    await scratch.withFolder(async (folder) => {
      const path = join(folder, 'download.zip');
      await writeArchive(this.core, this.features(), memberId, path);
      await files.put(fileNameOf(memberId), path);
    });
    // The member may have been erased meanwhile.
    if (!(await store.redis.exists(key))) return this.delete(memberId);

    const madeAt = Date.now();
    await this.expired.enqueue({ memberId, madeAt }, { delay: KEPT_MS });
    await store.atomically((multi) => multi.hset(key, { madeAt }).hdel(key, 'askedAt'));
    await this.notifier.set(memberId, { kind: 'download' }, memberId, madeAt);
  }

  private async delete(memberId: MemberId): Promise<void> {
    await this.core.store.redis.del(this.core.store.keys.download(memberId));
    await this.core.files.delete(fileNameOf(memberId));
    await this.notifier.retract(memberId, { kind: 'download' });
  }
}
