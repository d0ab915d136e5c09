import { type Entry, skip, splitAddresses, tidyName } from './contact.ts';
import { decodeAs, decodeText } from './encoding.ts';

// The vCard libraries read 3.0 or 4.0. Android and Outlook write 2.1, and only three properties matter here.

interface Property {
  name: string;
  parameters: string;
  value: string;
}

const CARD_START = /^BEGIN:VCARD[ \t]*$/im;
const PROPERTY = /^(?:[\w-]+\.)?(FN|N|EMAIL|ORG|TEL)(;(?:[^:"]|"[^"]*")*)?:(.*)$/is;
const QUOTED_PRINTABLE = /^[^:]*QUOTED-PRINTABLE/i;

export const isVcard = (text: string): boolean => CARD_START.test(text);

export const charsetIn = (text: string): string | undefined => /;CHARSET="?([\w-]+)/i.exec(text)?.[1];

export const unfold = (text: string): string => text.replace(/\r?\n[ \t]/g, '');

/** In quoted-printable, a line that ends with = goes on in the next. */
function linesOf(card: string): string[] {
  const lines: string[][] = [];
  let goesOn = false;
  for (const line of unfold(card).split('\n')) {
    if (!goesOn) lines.push([]);
    const parts = lines.at(-1) ?? [];
    goesOn = line.endsWith('=') && (goesOn || QUOTED_PRINTABLE.test(line));
    parts.push(goesOn ? line.slice(0, -1) : line);
  }
  return lines.map((parts) => parts.join(''));
}

function unquote(value: string, charset?: string): string {
  const toByte = (_: string, hex: string): string => String.fromCharCode(Number.parseInt(hex, 16));
  const bytes = Buffer.from(value.replace(/=([\da-f]{2})/gi, toByte), 'latin1');
  return (charset && decodeAs(charset, bytes)) ?? decodeText(bytes).text;
}

function propertyIn(line: string): Property[] {
  const [, name, parameters = '', value = ''] = PROPERTY.exec(line.slice(0, 10_000)) ?? [];
  if (!name) return [];
  const text = QUOTED_PRINTABLE.test(line) ? unquote(value, charsetIn(parameters)) : value;
  return [{ name: name.toUpperCase(), parameters, value: text }];
}

const unescaped = (value = ''): string => value.replace(/\\n/gi, ' ').replace(/\\(.)/g, '$1');

/** Lower is better. Before 4.0 there is only a mark, with no number. */
function preferenceOf({ parameters }: Property): number {
  const [mark, rank = 1] = /\bPREF\b(?:=(\d+))?/i.exec(parameters) ?? [];
  return mark ? Number(rank) : 101;
}

function readCard(card: string, number: number): Entry {
  const properties = linesOf(card).flatMap(propertyIn);
  const all = (name: string): Property[] => properties.filter((property) => property.name === name);
  const first = (name: string): string => all(name)[0]?.value ?? '';

  const [last, given, middle] = first('N').split(/(?<!\\);/);
  const [name = ''] = [first('FN'), [given, middle, last].join(' ')]
    .map((written) => tidyName(splitAddresses(unescaped(written)).rest))
    .filter((written) => /\p{L}/u.test(written));
  const addresses = all('EMAIL')
    .sort((a, b) => preferenceOf(a) - preferenceOf(b))
    .map(({ value }) => splitAddresses(unescaped(value)).addresses[0] ?? value.trim());
  const [email = '', ...unused] = new Set(addresses.filter(Boolean));
  if (name || email) return { name, email, unused };
  return skip('unreadable', [`vCard ${number}`, unescaped(first('ORG')), first('TEL')]);
}

/** The entries of a text that holds vCards of version 2.1, 3.0 or 4.0. `readRest` reads what is around them. */
export function readVcards(text: string, readRest: (rest: string) => Entry[]): Entry[] {
  const [before = '', ...cards] = text.split(CARD_START);
  const entriesIn = (rest: string): Entry[] => (rest.trim() ? readRest(rest) : []);
  return [
    ...entriesIn(before),
    ...cards.flatMap((part, index) => {
      const [card = '', ...after] = part.split(/^END:VCARD/im);
      return [readCard(card, index + 1), ...entriesIn(after.join(''))];
    }),
  ];
}
