import { statfs } from 'node:fs/promises';
import { unlessMissing } from '../../platform/files/disk-store.ts';
import type { CompleteStore } from '../../platform/files/file-store.ts';
import { script } from '../../platform/redis/script.ts';
import { byteSize } from '../../platform/text/byte-size.ts';
import { storedNamesOf } from '../model/attachment.ts';
import { Refusal } from '../model/errors.ts';
import type { MemberId } from '../model/ids.ts';
import type { Store } from './store.ts';

const countStorage = script<null>('fakebook/storage/count-storage.lua');

/** Uploads leave this much of the disk to Redis and to backups. */
const RESERVE_BYTES = 256 * 1024 * 1024;

/** The field of the limit for everyone who has none of their own. */
export const DEFAULT_LIMIT = 'default';

export interface StorageUse {
  bytes: number;
  limit?: number;
}

/** Counts the room that each member's attachments take, and refuses what would not fit. */
export class Quotas {
  constructor(
    private readonly store: Store,
    private readonly files: CompleteStore,
    private readonly dataDir: string,
  ) {}

  async of(memberId: MemberId): Promise<StorageUse> {
    const { redis, keys } = this.store;
    const [bytes, [own, usual]] = await Promise.all([
      redis.zscore(keys.storageUse, memberId),
      redis.hmget(keys.storageLimits, String(memberId), DEFAULT_LIMIT),
    ]);
    const limit = own ?? usual;
    return { bytes: Number(bytes), limit: limit ? Number(limit) : undefined };
  }

  /** Before an upload. Even on its way to S3, it needs room on this disk. */
  async check(memberId: MemberId, bytes: number): Promise<void> {
    await this.checkLimit(memberId, bytes);
    await this.checkDisk(bytes);
  }

  /** For files that have arrived: several uploads, each of which fitted, may not fit together. */
  async checkLimit(memberId: MemberId, bytes: number): Promise<void> {
    const { bytes: used, limit } = await this.of(memberId);
    if (limit === undefined || used + bytes <= limit) return;
    const left = byteSize(Math.max(0, limit - used));
    throw new Refusal({ code: 'over-quota', needed: byteSize(bytes), left, limit: byteSize(limit) });
  }

  async checkDisk(bytes: number): Promise<void> {
    const disk = await statfs(this.dataDir).catch(unlessMissing);
    if (disk && disk.bavail * disk.bsize < bytes + RESERVE_BYTES)
      throw new Refusal({ code: 'disk-nearly-full' });
  }

  /** Counts an attachment against its owner, in place of what it counted before. Without `bytes`, its files are measured. */
  async count(ownerId: MemberId, id: string, bytes?: number): Promise<void> {
    await this.set(id, bytes ?? (await this.measure(id)), ownerId);
  }

  /** After its files have changed, as by converting. */
  async recount(id: string): Promise<void> {
    await this.set(id, await this.measure(id));
  }

  /** After its files are deleted. */
  release(id: string): Promise<void> {
    return this.set(id, 0);
  }

  /** The bytes in all of an attachment's files. */
  async measure(id: string): Promise<number> {
    const sizes = await Promise.all(storedNamesOf(id).map((name) => this.files.size(name)));
    return sizes.reduce<number>((sum, size) => sum + (size ?? 0), 0);
  }

  private async set(id: string, bytes: number, ownerId?: MemberId): Promise<void> {
    const { storageSizes, storageUse } = this.store.keys;
    await this.store.run(countStorage, {
      keys: [storageSizes, storageUse],
      args: [id, bytes, ownerId ?? ''],
    });
  }
}
