import type { StoredFile } from '../../../platform/files/file-store.ts';
import { DAY, HOUR } from '../../../platform/time/units.ts';
import { participantsOf } from '../../content/messages/inbox-index.ts';
import type { Notifier } from '../../delivery/notifications/notifier.ts';
import { NotFound } from '../../model/errors.ts';
import { type ConversationId, type MemberId, toIds } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import type { Task } from '../../storage/tasks.ts';
import type { Upkeep } from '../../storage/upkeep.ts';
import { gatherContents } from './contents.ts';

export const DOWNLOAD_KEPT_DAYS = 7;
const KEPT_MS = DOWNLOAD_KEPT_DAYS * DAY;

/** One that was asked for this long ago and is not ready has failed, and may be asked for again. */
const GIVEN_UP_AFTER_MS = HOUR;

export interface DownloadState {
  isBeingMade: boolean;
  /** When it became ready to be downloaded. */
  madeAt?: number;
}

/** Where earlier releases kept the zip. */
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

  /** Made as it is read, so it takes no room, and holds nothing that has been deleted or hidden from its member. */
  async open(memberId: MemberId): Promise<StoredFile> {
    if (!(await this.state(memberId)).madeAt) throw new NotFound();
    const { openArchive } = await import('./archive.ts');
    return openArchive(this.core, await gatherContents(this.features, memberId));
  }

  readonly upkeep: Upkeep = {
    name: 'downloads',
    // A zip that an earlier release kept for someone else holds the messages that this member sent them.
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
    await this.core.files.delete(fileNameOf(memberId));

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
