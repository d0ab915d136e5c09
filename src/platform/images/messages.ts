import type { Dimensions } from './sizes.ts';
import type { ImageFault } from './unusable-image.ts';

/** What the server asks of the decoding process. */
export interface Conversion {
  file: string;
  folder: string;
  /** One copy with every pixel, in place of the sizes. */
  isFullSize?: boolean;
}

export interface Converted extends Dimensions {
  /** When the camera says that it was taken. */
  takenAt?: number;
}

export type CopyFormat = 'jpg' | 'png';

export type Outcome =
  | { kind: 'converted'; photo: Converted }
  | { kind: 'copied'; format?: CopyFormat }
  | { kind: 'unusable'; fault: ImageFault }
  | { kind: 'failed'; message: string; code?: string };

/** `started` tells a photo that crashes the process from a process that could not run at all. */
export type Report = { kind: 'started' } | { kind: 'finished'; outcome: Outcome; residentBytes: number };
