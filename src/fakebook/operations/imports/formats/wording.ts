import { megabytes } from '../../../../platform/text/numbers.ts';
import { importLimits } from '../../../model/limits.ts';

export const untitled = { album: 'Untitled album', conversation: 'Conversation' };

/** Each follows a file's name. */
export const fileFaults = {
  encoding: 'is not in UTF-8 or UTF-16. Use the file as it was downloaded.',
  syntax: 'is cut short or is not JSON, so it was not read to its end.',
  packing: 'is damaged in the zip, so it was not read to its end.',
  size: `is larger than ${megabytes(importLimits.jsonBytes)}, or has a record larger than ${megabytes(importLimits.recordBytes)}.`,
};

