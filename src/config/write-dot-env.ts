import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { chown, readFile, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { parse } from 'dotenv';
import { SetupError } from '../platform/setup-error.ts';
import { decodeFile, encodingOf } from '../platform/text/decode-file.ts';
import type { Environment } from './setting.ts';

const QUOTES = ["'", '"', '`'];
const QUOTED = QUOTES.map((quote) => String.raw`${quote}(?:\\${quote}|[^${quote}])*${quote}`).join('|');
/** One setting: all before its value, its name, and its comment. A value in quotes may span lines. */
const ENTRY = new RegExp(
  String.raw`^([ \t]*(?:export[ \t]+)?([\w.-]+)(?:[ \t]*=|:[ \t])[ \t]*)(?:${QUOTED}|[^#\r\n]*?)([ \t]*(?:#.*)?)$`,
  'gm',
);
/** dotenv has no escapes, so a value may run on into a later line that ends with its quote. */
const LATER_QUOTES = QUOTES.map((quote) => `\n#${quote}`).join('');

/** The plainest way to write `value` that reads back the same, if there is one. */
export function spellingOf(value: string): string | undefined {
  if (/^[\w.:/@%+-]*$/.test(value)) return value;
  if (/[\p{Cc}\u2028\u2029]/u.test(value)) return undefined;
  return [...QUOTES.map((quote) => quote + value + quote), value].find(
    (spelling) => parse(`VALUE=${spelling}${LATER_QUOTES}`).VALUE === value,
  );
}

function edited(text: string, changes: Environment): string {
  const newline = text.includes('\r\n') ? '\r\n' : '\n';
  const unwritten = new Map(Object.entries(changes));
  const kept = text.replace(ENTRY, (entry: string, start: string, name: string, comment: string) => {
    if (!Object.hasOwn(changes, name)) return entry;
    const value = unwritten.get(name);
    unwritten.delete(name);
    if (value === undefined) return entry.replace(/^(?=.)/gm, '# ');
    // A # that touches the old value was more likely its end than a comment.
    return start + spellingOf(value) + (comment.startsWith('#') ? '' : comment);
  });
  const added = [...unwritten].flatMap(([name, value]) =>
    value === undefined ? [] : `${name}=${spellingOf(value)}${newline}`,
  );
  return kept + (added.length > 0 && /[^\n]$/.test(kept) ? newline : '') + added.join('');
}

function checkReadsBack(text: string, expected: Environment): void {
  const values = parse(text);
  const name = Object.keys({ ...expected, ...values }).find((key) => values[key] !== expected[key]);
  if (name) throw new SetupError(`.env was not changed: ${name} would be misread. Check its quotes.`);
}

function encoded(text: string, encoding: string): Buffer {
  if (encoding === 'utf-8') return Buffer.from(text);
  const bytes = Buffer.from(`\uFEFF${text}`, 'utf16le');
  return encoding === 'utf-16be' ? bytes.swap16() : bytes;
}

/** Whole or not at all, and for its owner's eyes only. Under sudo, the file does not become root's. */
async function replaceFile(file: string, bytes: Buffer): Promise<void> {
  const target = existsSync(file) ? await realpath(file) : file;
  const draft = `${target}.${randomUUID()}`;
  try {
    await writeFile(draft, bytes, { mode: 0o600, flag: 'wx', flush: true });
    const { uid, gid } = await stat(existsSync(target) ? target : dirname(target));
    if (process.getuid?.() === 0) await chown(draft, uid, gid);
    await rename(draft, target);
  } catch (cause) {
    await rm(draft, { force: true });
    throw new SetupError(`Cannot write ${file}: check its folder's permissions and free space.`, { cause });
  }
}

/** Sets values in place, and turns those that are `undefined` into comments. Every other line stays as it is. */
export async function writeDotEnv(file: string, wanted: Environment): Promise<void> {
  const bytes = existsSync(file) ? await readFile(file) : Buffer.alloc(0);
  const text = decodeFile(bytes);
  if (text.includes('\uFFFD'))
    throw new SetupError(`${file} holds characters that cannot be read: save it as UTF-8.`);
  const values = parse(text);
  const changes = Object.entries(wanted).filter(([name, value]) => value !== values[name]);
  const result = edited(text, Object.fromEntries(changes));
  checkReadsBack(result, { ...values, ...wanted });
  await replaceFile(file, encoded(result, encodingOf(bytes)));
}
