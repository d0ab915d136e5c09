import { megabytes } from '../../../../platform/text/numbers.ts';
import { importLimits } from '../../../model/limits.ts';

export const untitled = { album: 'Untitled album', conversation: 'Conversation' };

/** Where a post was, for a file whose records do not say. */
export const origins = {
  archive: 'Hidden in your archive on Facebook.',
  otherPage: 'Written on another page or profile on Facebook.',
  group: 'Written in a group on Facebook.',
  instagramArchive: 'Hidden in your archive on Instagram.',
};

/** In place of a message that has no words and no file. */
export const standIns = {
  sticker: 'Sticker',
  missedCall: 'Missed call',
  call: (seconds: number): string => `Call (${Math.ceil(seconds / 60)} min)`,
};

/** Each follows a file's name. */
export const fileFaults = {
  encoding: 'is not in UTF-8 or UTF-16. Use the file as it was downloaded.',
  syntax: 'is cut short or is not JSON, so it was not read to its end.',
  packing: 'is damaged in the zip, so it was not read to its end.',
  size: `is larger than ${megabytes(importLimits.jsonBytes)}, or has a record larger than ${megabytes(importLimits.recordBytes)}.`,
};
