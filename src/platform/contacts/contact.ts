import { cleanLine, excerpt } from '../text/clean.ts';

/** Someone in a list, with a name, an address or both. The address is as it was written, and may not be valid. */
export interface Contact {
  name: string;
  email: string;
  /** What else might have been meant, such as a second address. */
  unused: string[];
}

/** A line that names nobody. */
export interface Skipped {
  skipped: 'heading' | 'unreadable';
  text: string;
}

export type Entry = Contact | Skipped;

/** The whole list cannot be read. */
export class UnreadableList extends Error {
  constructor(readonly reason: 'workbook' | 'not-text' | 'too-long') {
    super(reason);
  }
}

const BULLET = /^(\d+[.)]|[-–•*])\s+/;
const AFTER_A_NAME = /^(jr|sr|ii|iii|iv|ph\.?d|m\.?d|esq)\.?$/i;
const MOST_WORDS = 8;

export function skip(skipped: Skipped['skipped'], cells: string[]): Skipped {
  return { skipped, text: excerpt(cells.filter(Boolean).join(', '), 120) };
}

/** Takes the addresses out of a text such as "Ada (ada@example.org)". */
export function splitAddresses(text: string): { addresses: string[]; rest: string } {
  if (!/[@＠]/.test(text)) return { addresses: [], rest: text };
  const words = text.split(/[\s<>()[\],;:|"“”]+/).filter((word) => !/^(mailto|[-–—=])?$/i.test(word));
  const isAddress = (word: string): boolean => /[@＠]/.test(word);
  const addresses = words.filter(isAddress).map((word) => word.replace(/^['‘]|['’.]$|\p{Cf}/gu, ''));
  return { addresses: [...new Set(addresses)], rest: words.filter((word) => !isAddress(word)).join(' ') };
}

/** Without a bullet or quotes, and with "Okafor, Ada" turned round. */
export function tidyName(typed: string): string {
  const name = cleanLine(typed.replace(/[<>]/g, ' '))
    .replace(BULLET, '')
    .replace(/^['"“‘](.*)['"”’]$/, '$1');
  const parts = name.split(',').map((part) => part.trim());
  const [last, first = ''] = parts;
  return parts.length === 2 && !AFTER_A_NAME.test(first) ? `${first} ${last}`.trim() : name;
}

/** With no address beside it, this is all that tells a person from a title, a total or a phone number. */
export function looksLikeName(text: string): boolean {
  return /\p{L}/u.test(text) && !/[\p{Nd}:=#]/u.test(text) && text.split(' ').length <= MOST_WORDS;
}

/** The person in a row of `cells`, or the row as unreadable. */
export function entryOf(cells: string[], name: string, addresses: string[], unused: string[] = []): Entry {
  const [email = '', ...others] = new Set(addresses);
  const contact = { name: tidyName(name), email, unused: [...others, ...unused] };
  return email || looksLikeName(contact.name) ? contact : skip('unreadable', cells);
}
