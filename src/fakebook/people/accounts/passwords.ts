import { createHmac } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import bcrypt from 'bcrypt';
import pLimit from 'p-limit';
import { countCharacters } from '../../../platform/text/clean.ts';
import { Refusal } from '../../model/errors.ts';
import { limits } from '../../model/limits.ts';

export const DEFAULT_PASSWORD_COST = 11;

/** A burst of logins takes one core and one of libuv's threads; pages keep the rest. */
const oneAtATime = pLimit(1);

/** bcrypt reads only 72 bytes, so it gets a digest of the whole password. The key keeps that digest ours alone. */
function digest(password: string): string {
  return createHmac('sha256', 'fakebook password').update(password.normalize('NFKC')).digest('base64');
}

let commonPasswords: string | undefined;

/** Searches zxcvbn's list as the JSON text that it is: half a megabyte, where a Set of it would take several. */
function isCommon(password: string): boolean {
  const list = '@zxcvbn-ts/language-common/src/passwords.json';
  commonPasswords ??= readFileSync(createRequire(import.meta.url).resolve(list), 'utf8');
  const folded = password.normalize('NFKC').toLowerCase();
  // The list leaves out what zxcvbn finds by pattern, such as one character over and over.
  return /^(.{1,4})\1+$/su.test(folded) || commonPasswords.includes(JSON.stringify(folded));
}

export function checkNewPassword(password: string, field = 'password'): void {
  const length = countCharacters(password.normalize('NFC'));
  if (length < limits.shortestPassword || length > limits.password) {
    throw new Refusal(
      { code: 'password-length', least: limits.shortestPassword, most: limits.password },
      field,
    );
  }
  if (isCommon(password)) throw new Refusal({ code: 'common-password' }, field);
}

/** Hashes and verifies passwords. */
export class Passwords {
  constructor(private readonly cost: number) {}

  hash(password: string): Promise<string> {
    return oneAtATime(() => bcrypt.hash(digest(password), this.cost));
  }

  /** Takes as long without a hash as with one, so the time does not tell who has an account. */
  async matches(password: string, hash: string | null | undefined): Promise<boolean> {
    if (hash) return oneAtATime(() => bcrypt.compare(digest(password), hash));
    await this.hash(password);
    return false;
  }
}
