import { SIZE_NAMES } from '../../platform/images/sizes.ts';
import { cleanLine } from '../../platform/text/clean.ts';
import type { MemberId } from './ids.ts';
import { limits } from './limits.ts';
import { fileNameOf, idsOf, type Photo, type Source, type Upload } from './photo.ts';
import { optionalLine } from './typed-text.ts';

export type { Source };

interface Recording {
  /** Absent once it plays. */
  state?: 'waiting' | 'failed';
  /** Why it failed. */
  fault?: string;
  seconds?: number;
}

/** Its poster is stored and served as a photo of the same id. Until there is one, its width and height are 0. */
export interface Video extends Omit<Photo, 'kind'>, Recording {
  kind: 'video';
}

export interface Audio extends Recording {
  kind: 'audio';
  id: string;
  source: Source;
}

export interface PlainFile {
  kind: 'file';
  id: string;
  source: Source;
}

export type Attachment = Photo | Video | Audio | PlainFile;

/** What a post, a comment or a message carries. */
export interface Attached {
  /** All that has a picture. */
  photos?: (Photo | Video)[];
  files?: (Audio | PlainFile)[];
}

export const attachmentsOf = (record?: Attached): Attachment[] => [
  ...(record?.photos ?? []),
  ...(record?.files ?? []),
];

export const attachmentIdsOf = (record?: Attached): string[] => idsOf(attachmentsOf(record));

export const attachmentIn = (record: Attached | undefined, id: string): Attachment | undefined =>
  attachmentsOf(record).find((attachment) => attachment.id === id);

const hasPicture = (attachment: Attachment): attachment is Photo | Video =>
  attachment.kind !== 'audio' && attachment.kind !== 'file';

/** Sorts attachments into a record's two lists. An empty list is left out. */
export function asAttached(attachments: Attachment[]): Attached {
  const photos = attachments.filter(hasPicture);
  const files = attachments.filter((attachment) => !hasPicture(attachment));
  return { photos: photos.length > 0 ? photos : undefined, files: files.length > 0 ? files : undefined };
}

/** Those with no date come last, in the order given. */
export function inOrderTaken(attachments: Attachment[]): Attachment[] {
  const timeOf = (one: Attachment) => (hasPicture(one) ? one.takenAt : undefined) ?? Number.MAX_SAFE_INTEGER;
  return [...attachments].sort((a, b) => timeOf(a) - timeOf(b));
}

export const withoutAttachments = (record: Attached, ids: string[] = []): Attached =>
  asAttached(attachmentsOf(record).filter(({ id }) => !ids.includes(id)));

/** The files that go with a draft. */
export interface Attaching {
  /** Refused unless they are photos. */
  photos?: Upload[];
  /** Of any kind. */
  attachments?: Upload[];
}

export const uploadsOf = (ownerId: MemberId, { photos = [], attachments = [] }: Attaching): Upload[] => [
  ...photos.map((upload) => ({ ...upload, ownerId })),
  ...attachments.map((upload) => ({ anyKind: true, ...upload, ownerId })),
];

export const checkAlt = (typed = ''): string | undefined =>
  optionalLine(typed, limits.alt, 'alt') || undefined;

/** A name that can end an address and be saved on any disk. A long one loses its middle, and keeps its extension. */
export function cleanFileName(sent: string): string {
  const name = [...cleanLine(sent).replace(/[/\\]/g, '_').replace(/^\.*$/, 'file')];
  return (name.length > 255 ? [...name.slice(0, 234), '…', ...name.slice(-20)] : name).join('');
}

export const originalNameOf = (id: string): string => `originals/${id.slice(0, 2)}/${id}`;

export const playableNameOf = (id: string, kind: 'video' | 'audio'): string =>
  `media/${id.slice(0, 2)}/${id}.${kind === 'video' ? 'mp4' : 'm4a'}`;

/** The files that an attachment has, as its record stands. */
export function expectedNamesOf(attachment: Attachment): string[] {
  const { id, kind, source } = attachment;
  const names = source?.isKept ? [originalNameOf(id)] : [];
  if (!kind || (kind === 'video' && attachment.width > 0))
    names.push(...SIZE_NAMES.map((size) => fileNameOf(id, size)));
  if ((kind === 'video' || kind === 'audio') && !attachment.state) names.push(playableNameOf(id, kind));
  return names;
}

/** Every file that an attachment of any kind may have. */
export const storedNamesOf = (id: string): string[] => [
  ...SIZE_NAMES.map((size) => fileNameOf(id, size)),
  originalNameOf(id),
  playableNameOf(id, 'video'),
  playableNameOf(id, 'audio'),
];
