import type { MediaFault } from '../../platform/media/unusable-media.ts';
import type { Audio, Video } from './attachment.ts';

export type ConversionFault = MediaFault | 'diskFull' | 'lost' | 'server';

const sentences: Record<ConversionFault, string> = {
  notMedia: 'This file holds no video or sound that can be played.',
  damaged: 'This file is damaged or cut short, so it cannot be played.',
  unsupported: 'This file is in a format that the server cannot convert.',
  tooLong: 'This recording is longer than the limit of two hours.',
  tooManyPixels: 'This video has a larger picture than the limit of 8K.',
  tooDemanding: 'Converting this file needs more time or memory than the server has.',
  noFfmpeg: 'This cannot be played until an admin installs ffmpeg. It will then go ahead by itself.',
  diskFull: 'The server’s disk was too full to convert this file.',
  lost: 'The server no longer has this file.',
  server: 'Something went wrong on the server while this file was converted.',
};

/** Why a video or a recording does not play. */
export const conversionFault = ({ fault }: Video | Audio): string =>
  sentences[fault as ConversionFault] ?? sentences.server;
