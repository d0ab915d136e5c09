import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import type { FileStore } from '../../platform/files/file-store.ts';
import type { Scratch } from '../../platform/files/scratch.ts';
import { ImageConverter } from '../../platform/images/converter.ts';
import { SIZE_NAMES } from '../../platform/images/sizes.ts';
import { UnusableImage } from '../../platform/images/unusable-image.ts';
import { Outage } from '../../platform/redis/outage.ts';
import { replaceField } from '../../platform/redis/replace-field.ts';
import { HOUR } from '../../platform/time/units.ts';
import { NotFound, Refusal } from '../model/errors.ts';
import { limits } from '../model/limits.ts';
import { fileNameOf, idsOf, type Photo, type Place, type Upload } from '../model/photo.ts';
import { optionalLine } from '../model/typed-text.ts';
import { isHeldAt } from './records/photos.ts';
import { loadReports } from './records/reports.ts';
import type { Store } from './store.ts';
import type { Task, Tasks } from './tasks.ts';

/** By then, the request that stored a photo has certainly written its record or died. */
const UNCLAIMED_AFTER_MS = 6 * HOUR;

const AFTER_BACKUP_MS = 30_000;

const PHOTO_FAULTS = {
  tooManyPixels: 'photo-too-many-pixels',
  notImage: 'photo-not-image',
  svg: 'photo-svg',
  damaged: 'photo-damaged',
  tooDemanding: 'photo-too-demanding',
} as const;

export const checkAlt = (typed = ''): string | undefined =>
  optionalLine(typed, limits.alt, 'alt') || undefined;

function refuseNaming(upload: Upload): (error: unknown) => never {
  return (error) => {
    throw error instanceof UnusableImage
      ? new Refusal({ code: PHOTO_FAULTS[error.fault], name: upload.name }, 'photos')
      : error;
  };
}

/** A store that cannot be written to is worth trying again. A full disk has its own answer. */
function failAsOutage(cause: NodeJS.ErrnoException): never {
  if (cause instanceof Outage || cause.code === 'ENOSPC') throw cause;
  throw new Outage('Cannot store a photo', { cause });
}

/** Turns uploads into stored photos, and sees that no file outlives its record. */
export class AttachmentStore {
  private readonly converter = new ImageConverter();
  private readonly tidy: Task<{ place: Place; ids: string[] }>;

  constructor(
    private readonly store: Store,
    tasks: Tasks,
    private readonly files: FileStore,
    private readonly scratch: Scratch,
  ) {
    this.tidy = tasks.define('tidy-photos', ({ place, ids }) => this.discard(place, ids));
  }

  /** Stores the uploads, then lets `write` put them in a record. Any that it does not keep are deleted. */
  async attach<Result>(
    place: Place,
    uploads: Upload[],
    write: (photos?: Photo[]) => Promise<Result>,
  ): Promise<Result> {
    if (uploads.length === 0) return write();
    await this.check(uploads);
    const named = uploads.map((upload) => ({ upload, id: randomBytes(12).toString('hex') }));
    const ids = named.map(({ id }) => id);
    const jobId = `tidy-${ids[0]}`;
    await this.tidy.enqueue({ place, ids }, { jobId, delay: UNCLAIMED_AFTER_MS });
    // Should this fail, the job does it.
    const tidyNow = () =>
      this.discard(place, ids)
        .then(() => this.tidy.cancel(jobId))
        .catch(() => {});

    const photos: Photo[] = [];
    try {
      for (const { upload, id } of named) photos.push(await this.convert(upload, id));
      const result = await write(photos);
      await tidyNow();
      return result;
    } catch (error) {
      // A write that timed out may yet land, so its photos must wait for the job.
      const isUnwritten = photos.length < ids.length || error instanceof Refusal || error instanceof NotFound;
      if (isUnwritten) await tidyNow();
      throw error;
    }
  }

  /** Sets a field of a hash to one photo's id or, with no upload, removes it. The photo that it held is deleted. */
  async setField(place: Place, key: string, field: string, upload?: Upload): Promise<void> {
    await this.attach(place, upload ? [upload] : [], async (photos) => {
      for (let isSet = false; !isSet; ) {
        const old = (await this.store.redis.hget(key, field)) ?? '';
        const change = { from: old, to: photos?.[0]?.id ?? '' };
        isSet = await this.replace(place, old ? [old] : [], () =>
          replaceField(this.store, key, field, change),
        );
      }
    });
  }

  /** Makes a write that may drop these photos from their place, then deletes those that it did drop. */
  replace<Result>(place: Place, ids: string[], write: () => Promise<Result>): Promise<Result> {
    if (ids.length === 0) return write();
    return this.tidy.rightAfter({ place, ids }, write);
  }

  /** Deletes the files of those photos that neither the place nor an open report holds. */
  async discard(place: Place, ids: string[]): Promise<void> {
    if (ids.length === 0) return;
    // A backup that is being made may still need them.
    if (await this.store.redis.exists(this.store.keys.lock('backup')))
      return this.tidy.enqueue({ place, ids }, { delay: AFTER_BACKUP_MS });
    const reported = (await loadReports(this.store)).flatMap(({ photos }) => idsOf(photos));
    for (const id of new Set(ids)) {
      if (reported.includes(id) || (await isHeldAt(this.store, place, id))) continue;
      await Promise.all(SIZE_NAMES.map((size) => this.files.delete(fileNameOf(id, size))));
    }
  }

  close(): Promise<void> {
    return this.converter.close();
  }

  /** Every file is looked at before any is decoded, so that a refusal is quick. */
  private async check(uploads: Upload[]): Promise<void> {
    if (uploads.length > limits.photos)
      throw new Refusal({ code: 'too-many-photos', limit: limits.photos }, 'photos');
    for (const upload of uploads) {
      checkAlt(upload.alt);
      if (upload.bytes > limits.photoBytes)
        throw new Refusal({ code: 'photo-too-large', name: upload.name }, 'photos');
      await this.converter.inspect(upload.path).catch(refuseNaming(upload));
    }
  }

  private convert(upload: Upload, id: string): Promise<Photo> {
    return this.scratch.withFolder(async (folder) => {
      const { width, height } = await this.converter.convert(upload.path, folder).catch(refuseNaming(upload));
      for (const size of SIZE_NAMES)
        await this.files.put(fileNameOf(id, size), join(folder, `${size}.webp`)).catch(failAsOutage);
      return { id, width, height, alt: checkAlt(upload.alt) };
    });
  }
}
