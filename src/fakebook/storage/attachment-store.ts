import { randomBytes } from 'node:crypto';
import type { FileStore } from '../../platform/files/file-store.ts';
import type { Scratch } from '../../platform/files/scratch.ts';
import type { ImageConverter } from '../../platform/images/converter.ts';
import type { Dimensions } from '../../platform/images/sizes.ts';
import type { Log } from '../../platform/log.ts';
import { MediaConverter } from '../../platform/media/converter.ts';
import { replaceField } from '../../platform/redis/replace-field.ts';
import { HOUR } from '../../platform/time/units.ts';
import {
  type Attached,
  type Attachment,
  asAttached,
  attachmentIdsOf,
  inOrderTaken,
  storedNamesOf,
} from '../model/attachment.ts';
import { NotFound, Refusal } from '../model/errors.ts';
import type { Place, Upload } from '../model/photo.ts';
import { AFTER_BACKUP_MS, isBackingUp } from './backup-wait.ts';
import type { FactBus } from './fact-bus.ts';
import { type Allowance, Intake } from './intake.ts';
import type { Quotas } from './quotas.ts';
import { isHeldAt } from './records/attachments.ts';
import { loadReports } from './records/reports.ts';
import type { Store } from './store.ts';
import type { Task, Tasks } from './tasks.ts';

/** By then, the request that stored a file has certainly written its record or died. */
const UNCLAIMED_AFTER_MS = 6 * HOUR;

interface Parts {
  store: Store;
  tasks: Tasks;
  facts: FactBus;
  files: FileStore;
  scratch: Scratch;
  quotas: Quotas;
  log: Log;
}

/** Turns uploads into attachments, and sees that no file outlives its record. */
export class AttachmentStore {
  readonly images: ImageConverter;
  readonly media: MediaConverter;
  private readonly store: Store;
  private readonly facts: FactBus;
  private readonly files: FileStore;
  private readonly quotas: Quotas;
  private readonly intake: Intake;
  private readonly tidy: Task<{ place: Place; ids: string[] }>;

  constructor(
    { store, tasks, facts, files, scratch, quotas, log }: Parts,
    readonly keepsOriginals = true,
  ) {
    this.store = store;
    this.facts = facts;
    this.files = files;
    this.quotas = quotas;
    this.media = new MediaConverter(log);
    this.intake = new Intake(files, scratch, this.media, keepsOriginals);
    this.images = this.intake.images;
    this.tidy = tasks.define('tidy-photos', ({ place, ids }) => this.discard(place, ids));
  }

  /** Stores the uploads, then lets `write` put them in a record. Any that it does not keep are deleted. */
  async attach<Result>(
    place: Place,
    uploads: Upload[],
    write: (photos?: Attached['photos'], files?: Attached['files']) => Promise<Result>,
    allowance: Allowance = {},
  ): Promise<Result> {
    if (uploads.length === 0) return write();
    const checked = await this.intake.check(uploads, allowance);
    const ownerId = uploads[0]?.ownerId;
    if (ownerId)
      await this.quotas.checkLimit(
        ownerId,
        uploads.reduce((sum, { bytes }) => sum + bytes, 0),
      );
    const named = checked.map((upload) => ({ upload, id: randomBytes(12).toString('hex') }));
    const ids = named.map(({ id }) => id);
    const jobId = `tidy-${ids[0]}`;
    await this.tidy.enqueue({ place, ids }, { jobId, delay: UNCLAIMED_AFTER_MS });
    // Should this fail, the job does it.
    const tidyNow = () =>
      this.discard(place, ids)
        .then(() => this.tidy.cancel(jobId))
        .catch(() => {});

    const stored: Attachment[] = [];
    try {
      for (const { upload, id } of named) {
        stored.push(await this.intake.store(upload, id));
        if (ownerId) await this.quotas.count(ownerId, id);
      }
      const { photos, files } = asAttached(allowance.isAlbum ? inOrderTaken(stored) : stored);
      const result = await this.stating(place, stored, () => write(photos, files));
      await tidyNow();
      return result;
    } catch (error) {
      // A write that timed out may yet land, so its files must wait for the job.
      const isUnwritten = stored.length < ids.length || error instanceof Refusal || error instanceof NotFound;
      if (isUnwritten) await tidyNow();
      throw error;
    }
  }

  /** Sets a field of a hash to one photo's id or, with no upload, removes it. The photo that it held is deleted. */
  async setField(place: Place, key: string, field: string, upload?: Upload): Promise<void> {
    await this.attach(place, upload ? [{ ...upload, anyKind: false }] : [], async (photos) => {
      for (let isSet = false; !isSet; ) {
        const old = (await this.store.redis.hget(key, field)) ?? '';
        const change = { from: old, to: photos?.[0]?.id ?? '' };
        isSet = await this.replace(place, old ? [old] : [], () =>
          replaceField(this.store, key, field, change),
        );
      }
    });
  }

  /** Makes a write that may drop these attachments from their place, then deletes those that it did drop. */
  replace<Result>(place: Place, ids: string[], write: () => Promise<Result>): Promise<Result> {
    if (ids.length === 0) return write();
    return this.tidy.rightAfter({ place, ids }, write);
  }

  /** Deletes the files of those attachments that neither the place nor an open report holds. */
  async discard(place: Place, ids: string[]): Promise<void> {
    if (ids.length === 0) return;
    if (await isBackingUp(this.store)) return this.tidy.enqueue({ place, ids }, { delay: AFTER_BACKUP_MS });
    const reported = (await loadReports(this.store)).flatMap(attachmentIdsOf);
    for (const id of new Set(ids)) {
      if (await isHeldAt(this.store, place, id)) continue;
      if (!reported.includes(id)) await this.deleteFiles(id);
      if (place.kind === 'comment')
        await this.store.redis.hdel(this.store.keys.commentAttachments(place.id), id);
    }
  }

  /** Stores an image as a video's poster, in every size. */
  storePoster(id: string, path: string): Promise<Dimensions> {
    return this.intake.storePicture(id, path);
  }

  close(): Promise<void> {
    return this.intake.close();
  }

  private async deleteFiles(id: string): Promise<void> {
    await Promise.all(storedNamesOf(id).map((name) => this.files.delete(name)));
    await this.quotas.release(id);
  }

  /** Makes the write, and with it states that each video and recording waits. */
  private stating<Result>(
    place: Place,
    attachments: Attachment[],
    write: () => Promise<Result>,
  ): Promise<Result> {
    return attachments
      .filter((attachment) => 'state' in attachment)
      .reduce(
        (inner, { id }) =>
          () =>
            this.facts.state('media-added', { place, id }, inner),
        write,
      )();
  }
}
