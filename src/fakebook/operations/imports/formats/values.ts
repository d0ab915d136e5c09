import { isUtf8 } from 'node:buffer';
import { cleanLine, cleanText } from '../../../../platform/text/clean.ts';
import { DAY } from '../../../../platform/time/units.ts';
import { limits } from '../../../model/limits.ts';

// Nothing in an archive is promised, so each of these takes any value.

export type Fields = Record<string, unknown>;

export const isFields = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const fieldsOf = (value: unknown): Fields => (isFields(value) ? value : {});

/** A list of one is sometimes written as that one. */
export const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : value ? [value] : []);

export const stringOf = (value: unknown): string => (typeof value === 'string' ? value : '');

/** Facebook writes each byte of UTF-8 as a character. Text that cannot be such bytes is right already. */
export function repair(text: string): string {
  if (/[\u0100-\uffff]/.test(text)) return text;
  const bytes = Buffer.from(text, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : text;
}

export const textOf = (value: unknown): string => cleanText(repair(stringOf(value)));

export const lineOf = (text: string, limit: number): string =>
  [...cleanLine(text.slice(0, limit * 4))].slice(0, limit).join('');

export const nameOf = (value: unknown): string => lineOf(textOf(value), limits.name * 2);

export const paragraphs = (parts: string[]): string => [...new Set(parts.filter(Boolean))].join('\n\n');

/** Undefined for a time that is missing, before 1970 or in the future. */
export function timeOf(value: unknown, unitMs = 1): number | undefined {
  const at = ['number', 'string'].includes(typeof value) ? Math.round(Number(value) * unitMs) : 0;
  return at > 0 && at < Date.now() + DAY ? at : undefined;
}
