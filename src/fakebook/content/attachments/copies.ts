import type { ByteRange, CompleteStore, StoredFile } from '../../../platform/files/file-store.ts';
import { type Attachment, originalNameOf, playableNameOf } from '../../model/attachment.ts';
import { NotFound } from '../../model/errors.ts';
import type { MemberId } from '../../model/ids.ts';

/** One stored file of an attachment, for someone who may have it. */
export interface Copy {
  /** Differs whenever the bytes do. */
  version: string;
  type: string;
  /** Set if its bytes are a member's own, which a browser must save and never show. */
  saveAs?: string;
  size(): Promise<number>;
  open(range?: ByteRange): Promise<StoredFile>;
}

function found<Value>(value: Value | undefined): Value {
  if (value === undefined) throw new NotFound();
  return value;
}

const stored = (files: CompleteStore, name: string): Pick<Copy, 'size' | 'open'> => ({
  size: async () => found(await files.size(name)),
  open: async (range) => found(await files.open(name, range)),
});

function asSent(files: CompleteStore, { id, source }: Attachment): Copy {
  if (!source?.isKept) throw new NotFound();
  const type = source.type ?? 'application/octet-stream';
  return { version: `${id}-original`, type, saveAs: source.name, ...stored(files, originalNameOf(id)) };
}

/** What all who see an attachment may fetch. Until it is converted, a video or a recording has nothing for them. */
export function sharedCopy(files: CompleteStore, attachment: Attachment): Copy {
  if (attachment.kind === 'file') return asSent(files, attachment);
  if (!attachment.kind || attachment.state) throw new NotFound();
  const { id, kind } = attachment;
  return { version: `${id}-${kind}`, type: `${kind}/mp4`, ...stored(files, playableNameOf(id, kind)) };
}

/** An original may say where it was taken, so it is for its owner alone. */
export function originalCopy(files: CompleteStore, viewerId: MemberId, attachment: Attachment): Copy {
  if (attachment.source?.ownerId !== viewerId) throw new NotFound();
  return asSent(files, attachment);
}
