import { SIZE_NAMES } from '../../platform/images/sizes.ts';
import type { MemberId } from './ids.ts';
import { fileNameOf, type Photo } from './photo.ts';

/** The file as it was sent. Photos from before originals were kept have none. */
export interface Source {
  name: string;
  bytes: number;
  /** Its media type, judged by its content. */
  type?: string;
  ownerId?: MemberId;
  /** Whether its very bytes are stored. */
  isKept: boolean;
}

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

export const originalNameOf = (id: string): string => `originals/${id.slice(0, 2)}/${id}`;

export const playableNameOf = (id: string, kind: 'video' | 'audio'): string =>
  `media/${id.slice(0, 2)}/${id}.${kind === 'video' ? 'mp4' : 'm4a'}`;

/** Every file that an attachment of any kind may have. */
export const storedNamesOf = (id: string): string[] => [
  ...SIZE_NAMES.map((size) => fileNameOf(id, size)),
  originalNameOf(id),
  playableNameOf(id, 'video'),
  playableNameOf(id, 'audio'),
];
