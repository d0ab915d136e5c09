import { countCharacters } from '../../platform/text/clean.ts';
import { fold } from '../../platform/text/fold.ts';
import type { Names } from './account.ts';
import { Refusal } from './errors.ts';
import { limits } from './limits.ts';

/** Leaves room for a number. */
const LONGEST_STEM = limits.username - 8;

const visible = (typed: string): string =>
  typed
    .replace(/\p{Default_Ignorable_Code_Point}/gu, '')
    .normalize('NFKC')
    .trim();

/** A login name as it is compared: José and jose are one. */
export const foldUsername = (typed: string): string => fold(visible(typed));

const isUsername = (text: string): boolean =>
  /^[\p{L}\p{M}\p{N}._-]+$/u.test(text) && /[\p{L}\p{N}]/u.test(foldUsername(text));

export function checkUsername(typed: string): string {
  const username = visible(typed);
  const length = countCharacters(username);
  if (length > limits.username)
    throw new Refusal({ code: 'too-long', length, limit: limits.username }, 'username');
  if (!isUsername(username)) throw new Refusal({ code: 'bad-username' }, 'username');
  return username;
}

/** The words of a name, in its own script, with dots between. */
function stemOf(name: string): string {
  const words = visible(name.replace(/['’‘ʼ`´]/g, ''))
    .toLowerCase()
    .match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu);
  const stem = [...(words ?? []).join('.')].slice(0, LONGEST_STEM).join('').replace(/\.$/, '');
  return isUsername(stem) ? stem : 'member';
}

/** Login names to suggest, the best first: rose, rose.okafor, rose2, rose3. */
export function* usernamesFor({ name, surname = '' }: Names): Generator<string, never> {
  const stem = stemOf(name);
  yield stem;
  yield stemOf(`${name} ${surname}`);
  for (let number = 2; ; number++) yield `${stem}${number}`;
}
