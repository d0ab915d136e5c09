import { cleanLine, cleanText, countCharacters } from '../../platform/text/clean.ts';
import type { Format } from '../../platform/text/marks.ts';
import { Refusal } from './errors.ts';

export type { Format };

export interface Formatted {
  /** With `'marked'`, the text's `*bold*`, `_italic_` and lists are shown as such. An edit of the text replaces it. */
  format?: Format;
}

function within(text: string, limit: number, field: string): string {
  const length = countCharacters(text);
  if (length > limit) throw new Refusal({ code: 'too-long', length, limit }, field);
  return text;
}

export function optionalText(typed: string, limit: number, field = 'text'): string {
  return within(cleanText(typed), limit, field);
}

export function requiredText(typed: string, limit: number, field = 'text'): string {
  const text = optionalText(typed, limit, field);
  if (!text) throw new Refusal({ code: 'blank-text' }, field);
  return text;
}

/** Text may be left out where there are photos. */
export function textBeside(photos: unknown[] | undefined, typed: string, limit: number): string {
  return photos?.length ? optionalText(typed, limit) : requiredText(typed, limit);
}

export function optionalLine(typed: string, limit: number, field: string): string {
  return within(cleanLine(typed), limit, field);
}
