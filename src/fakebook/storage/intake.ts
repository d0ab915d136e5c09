import { join } from 'node:path';
import type { FileStore } from '../../platform/files/file-store.ts';
import type { Scratch } from '../../platform/files/scratch.ts';
import { ImageConverter } from '../../platform/images/converter.ts';
import { type Dimensions, SIZE_NAMES } from '../../platform/images/sizes.ts';
import { UnusableImage } from '../../platform/images/unusable-image.ts';
import { type ContentKind, contentKindOf } from '../../platform/media/content-kind.ts';
import type { MediaConverter } from '../../platform/media/converter.ts';
import { UnusableMedia } from '../../platform/media/unusable-media.ts';
import { Outage } from '../../platform/redis/outage.ts';
import { type Attachment, checkAlt, cleanFileName, originalNameOf } from '../model/attachment.ts';
import { Refusal } from '../model/errors.ts';
import { limits } from '../model/limits.ts';
import { fileNameOf, type Source, type Upload } from '../model/photo.ts';

/** What a place takes. */
export interface Allowance {
  most?: number;
  /** Only photos and videos, in the order in which they were taken. */
  isAlbum?: boolean;
}

type CheckedUpload = Upload & ContentKind & { seconds?: number; takenAt?: number; mayBeFile?: boolean };

/** These begin as a TIFF does. Only the name tells one from a damaged photo, which must not be handed on as it is. */
const RAW_PHOTO = /\.(arw|cr2|dng|nef|nrw|pef|srw)$/i;

/** Their signatures are so short that other files can begin with one by chance. */
const EASILY_MISTAKEN = ['audio/mpeg', 'audio/aac'];

const PHOTO_FAULTS = {
  tooManyPixels: 'photo-too-many-pixels',
  notImage: 'photo-not-image',
  svg: 'photo-svg',
  damaged: 'photo-damaged',
  tooDemanding: 'photo-too-demanding',
} as const;

const fieldOf = ({ anyKind }: Upload): string => (anyKind ? 'attachments' : 'photos');

function checkSize(upload: Upload, kind: ContentKind['kind']): void {
  if (upload.bytes > limits[`${kind}Bytes`])
    throw new Refusal({ code: `${kind}-too-large`, name: upload.name }, fieldOf(upload));
}

function refuseNaming(upload: Upload): (error: unknown) => never {
  return (error) => {
    throw error instanceof UnusableImage
      ? new Refusal({ code: PHOTO_FAULTS[error.fault], name: upload.name }, fieldOf(upload))
      : error;
  };
}

/** A store that cannot be written to is worth trying again. A full disk has its own answer. */
function failAsOutage(cause: NodeJS.ErrnoException): never {
  if (cause instanceof Outage || cause.code === 'ENOSPC') throw cause;
  throw new Outage('Cannot store a file', { cause });
}

/** Judges uploads by their content, and makes the stored files of each. */
export class Intake {
  readonly images = new ImageConverter();

  constructor(
    private readonly files: FileStore,
    private readonly scratch: Scratch,
    private readonly media: MediaConverter,
    private readonly keepsOriginals: boolean,
  ) {}

  /** Every file is looked at before any is decoded, so that a refusal is quick. */
  async check(uploads: Upload[], { most = limits.photos, isAlbum }: Allowance): Promise<CheckedUpload[]> {
    if (uploads.length > most)
      throw uploads.some(({ anyKind }) => anyKind)
        ? new Refusal({ code: 'too-many-attachments', limit: most }, 'attachments')
        : new Refusal({ code: 'too-many-photos', limit: most }, 'photos');
    const checked: CheckedUpload[] = [];
    for (const upload of uploads) {
      const one = await this.checkOne(upload, isAlbum);
      if (isAlbum && (one.kind === 'audio' || one.kind === 'file'))
        throw new Refusal({ code: 'not-photo-or-video', name: one.name }, 'attachments');
      checked.push(one);
    }
    return checked;
  }

  async store(upload: CheckedUpload, id: string): Promise<Attachment> {
    const { kind, path, seconds, takenAt } = upload;
    const alt = checkAlt(upload.alt);
    if (kind === 'photo') {
      const picture = await this.storePicture(id, path).catch((error: unknown) =>
        upload.mayBeFile && error instanceof UnusableImage ? undefined : refuseNaming(upload)(error),
      );
      if (!picture) return this.store({ ...upload, kind: 'file', type: undefined }, id);
      // Only its owner can fetch an original, so with none there is no use in keeping it.
      const source = upload.ownerId && (await this.storeSource(upload, id, this.keepsOriginals));
      return { id, ...picture, alt, source };
    }
    const source = await this.storeSource(upload, id, true);
    if (kind === 'file') return { kind, id, source };
    if (kind === 'audio') return { kind, id, source, state: 'waiting', seconds };
    return { kind, id, source, state: 'waiting', seconds, takenAt, alt, width: 0, height: 0 };
  }

  /** Stores a photo, or a video's poster, in every size. */
  storePicture(id: string, path: string): Promise<Dimensions> {
    return this.scratch.withFolder(async (folder) => {
      const picture = await this.images.convert(path, folder);
      for (const size of SIZE_NAMES)
        await this.files.put(fileNameOf(id, size), join(folder, `${size}.webp`)).catch(failAsOutage);
      return picture;
    });
  }

  close(): Promise<void> {
    return this.images.close();
  }

  private async checkOne(upload: Upload, isAlbum = false): Promise<CheckedUpload> {
    const { path, name, fileName = name, bytes, anyKind } = upload;
    checkAlt(upload.alt);
    if (anyKind && bytes === 0) throw new Refusal({ code: 'file-empty', name }, 'attachments');
    const content = await contentKindOf(path);
    if (anyKind && !isAlbum && content.type === 'image/tiff' && RAW_PHOTO.test(fileName)) {
      checkSize(upload, 'file');
      const isTooLarge = bytes > limits.photoBytes;
      return isTooLarge ? { ...upload, kind: 'file' } : { ...upload, ...content, mayBeFile: true };
    }
    const kind = anyKind ? content.kind : 'photo';
    checkSize(upload, kind);
    if (kind === 'photo') await this.images.inspect(path).catch(refuseNaming(upload));
    const checked = { ...upload, ...content };
    // The answer does not wait for ffmpeg to be fetched. The job makes the same checks.
    const canProbe = (kind === 'video' || kind === 'audio') && this.media.availability().state === 'ready';
    return canProbe ? this.probed(checked) : checked;
  }

  /** What is damaged is still taken: its job fails with the reason, and the file stays its owner's alone. */
  private async probed(upload: CheckedUpload): Promise<CheckedUpload> {
    const { path, name, type = '' } = upload;
    try {
      const { kind, seconds, takenAt } = await this.media.probe(path);
      checkSize(upload, kind);
      return { ...upload, kind, seconds, takenAt };
    } catch (error) {
      if (!(error instanceof UnusableMedia)) throw error;
      if (error.fault === 'tooManyPixels')
        throw new Refusal({ code: 'video-too-many-pixels', name }, 'attachments');
      if (error.fault === 'tooLong' && upload.kind === 'video')
        throw new Refusal({ code: 'video-too-long', name }, 'attachments');
      const isMistaken = error.fault === 'notMedia' && EASILY_MISTAKEN.includes(type);
      return isMistaken ? { ...upload, kind: 'file', type: undefined } : upload;
    }
  }

  private async storeSource(upload: CheckedUpload, id: string, isKept: boolean): Promise<Source> {
    const { path, name, fileName = name, bytes, type, ownerId } = upload;
    if (isKept) await this.files.put(originalNameOf(id), path).catch(failAsOutage);
    return { name: cleanFileName(fileName), bytes, type, ownerId, isKept };
  }
}
