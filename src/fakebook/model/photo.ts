import type { Dimensions, Size } from '../../platform/images/sizes.ts';
import type { ConversationId, GroupId, MemberId, PostId } from './ids.ts';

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

export interface Photo extends Dimensions {
  kind?: undefined;
  id: string;
  alt?: string;
  takenAt?: number;
  source?: Source;
}

/** A file that a member sent, on this machine's disk. */
export interface Upload {
  path: string;
  /** As the member knows it. */
  name: string;
  /** Its whole name, where `name` is cut short. */
  fileName?: string;
  bytes: number;
  alt?: string;
  /** Otherwise it is refused unless it is a photo. */
  anyKind?: boolean;
  /** Who may fetch its original. */
  ownerId?: MemberId;
}

/** The record that an attachment belongs to. It has that record's audience, and goes when that does. */
export type Place =
  | { kind: 'post'; id: PostId }
  /** Any comment on that post. */
  | { kind: 'comment'; id: PostId }
  | { kind: 'member'; id: MemberId }
  | { kind: 'group'; id: GroupId }
  | { kind: 'import'; id: MemberId }
  | { kind: 'conversation'; id: ConversationId }
  | { kind: 'network'; id?: undefined };

export const fileNameOf = (id: string, size: Size): string => `photos/${id.slice(0, 2)}/${id}-${size}.webp`;

export const idsOf = (photos: Pick<Photo, 'id'>[] = []): string[] => photos.map((photo) => photo.id);

/** What tells one choice of files from another, for a submission's digest. */
export const fingerprintOf = (uploads: Upload[] = []): unknown =>
  uploads.map(({ name, bytes }) => [name, bytes]);
