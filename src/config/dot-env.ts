import { readFileSync, statSync } from 'node:fs';
import { parse } from 'dotenv';
import { SetupError } from '../platform/setup-error.ts';
import { decodeFile } from '../platform/text/decode-file.ts';
import type { Environment } from './setting.ts';

/** As in `p#ss`, `Class #4` and `my #pass@host`. */
const UNLIKELY_COMMENT = /(?<=[^\s#])#+|#(?=\d|\S*@)/g;
const SHELL_WORD = /^(export\s+|set\s+|\$env:)/i;
const STAND_IN = '\uE000';

export interface DotEnv {
  values: Environment;
  /** By name, the end of a value that was dropped as a comment, and does not look like one. */
  cutOff: Environment;
  /** What stands where the name should, on each line that sets nothing. */
  unreadNames: string[];
  /** Those whose value a later line replaces with another. */
  overruledNames: string[];
}

function readText(file: string): string {
  try {
    return statSync(file, { throwIfNoEntry: false })?.isFile() ? decodeFile(readFileSync(file)) : '';
  } catch (cause) {
    throw new SetupError(`Cannot read ${file}: check its permissions.`, { cause });
  }
}

function cutOffIn(text: string, values: Environment): Environment {
  const uncut = Object.entries(parse(text.replace(UNLIKELY_COMMENT, STAND_IN)));
  return Object.fromEntries(
    uncut.map(([name, masked]) => {
      const [whole, kept] = [masked.replaceAll(STAND_IN, '#'), values[name] ?? ''];
      return [name, whole.startsWith(kept) ? whole.slice(kept.length) : ''];
    }),
  );
}

function unreadNamesIn(lines: string[]): string[] {
  return lines
    .filter((line) => /^[^#]/.test(line) && Object.keys(parse(line)).length === 0)
    .map((line) => line.normalize('NFKC').replace(SHELL_WORD, ''))
    .map((line) => line.replace(line.includes('=') ? /=.*/ : /[\s:].*/, ''));
}

function overruledNamesIn(lines: string[]): string[] {
  const entries = lines.flatMap((line) => Object.entries(parse(line)));
  const last = Object.fromEntries(entries);
  return entries.filter(([name, value]) => value && value !== last[name]).map(([name]) => name);
}

/** dotenv passes in silence over whatever it does not understand, so this also tells what was passed over. */
export function readDotEnv(file: string): DotEnv {
  const text = readText(file);
  const values = parse(text);
  const lines = text.split(/[\r\n]+/).map((line) => line.trim());
  return {
    values,
    cutOff: cutOffIn(text, values),
    unreadNames: unreadNamesIn(lines),
    overruledNames: overruledNamesIn(lines),
  };
}
