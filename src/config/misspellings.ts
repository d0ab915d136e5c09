import leven from 'leven';
import type { DotEnv } from './dot-env.ts';
import type { Environment } from './setting.ts';

/** They share `.env`, and only the compose files read them. */
const COMPOSE_SETTINGS = ['FAKEBOOK_COMMAND', 'FAKEBOOK_BIND', 'REDIS_NETWORK'];

/** Near one of ours, and another program's. */
const OTHERS_NAMES = ['SFTP_URL', 'DATA_DIRS'];

/** What other programs call our settings, or parts of them. */
const SYNONYMS = {
  SIGNUP: /^(ALLOW_|ENABLE_|DISABLE_)?(SIGN_?UPS?|REGISTRATIONS?)(_[A-Z]+)?$|^INVITE_ONLY$/,
  PUBLIC_URL: /^((BASE|APP|SITE|ROOT|EXTERNAL)_)?URL$|^PUBLIC_(ADDRESS|DOMAIN|HOST)$/,
  BACKUP_TO: /^BACKUP_(DIR|FOLDER|PATH|URL)$/,
  BACKUP_PASSPHRASE: /^BACKUP_(PASSWORD|KEY)$/,
  SMTP_URL: /^(SMTP|E?MAIL)_(URL|HOST|SERVER)$/,
  MAIL_FROM: /^SMTP_FROM|^E?MAIL_(SENDER|FROM_ADDRESS)$|^FROM_E?MAIL$/,
  REDIS_URL: /^REDIS_(HOST|PASSWORD)$/,
  S3_URL: /^S3_(BUCKET|ENDPOINT)/,
  S3_ACCESS_KEY_ID: /^S3_ACCESS_KEY$/,
  S3_SECRET_ACCESS_KEY: /^S3_SECRET(_KEY)?$/,
  DATA_DIR: /^DATA_(PATH|FOLDER|DIRECTORY)$/,
  NIGHTLY_BACKUPS: /^(DAILY_)?BACKUPS$/,
  OIDC_ISSUER: /^OIDC_((ISSUER|DISCOVERY|PROVIDER)_)?URL$/,
  TRUST_PROXY: /^TRUSTED_PROXIES$/,
};

/** In the others, a `#` can only begin a comment. */
const FREE_TEXT = /_(URL|NAME|FROM|DIR|FILE|PREFIX|PASSWORD|PASSPHRASE|TO|ROOT|TOKEN|KEY|ID|SECRET)$/;

const lettersOf = (name: string): string => name.toUpperCase().replace(/^FAKEBOOK|[^A-Z\d]/g, '');
const sorted = (word: string): string => [...word].sort().join('');

/** Two letters that changed places are one typo. */
function typosBetween(a: string, b: string): number {
  const distance = leven(a, b);
  return distance === 2 && sorted(a) === sorted(b) ? 1 : distance;
}

/** The environment is full of other programs' names, so there a short one must match to the letter. */
function typosAllowed({ length }: string, isInFile: boolean): number {
  if (length >= 9) return 2;
  return length >= 5 || isInFile ? 1 : 0;
}

function nearest(typed: string, names: string[], isInFile: boolean): string | undefined {
  return names
    .map((name) => ({ name, typos: typosBetween(lettersOf(typed), lettersOf(name)) }))
    .filter(({ name, typos }) => typos <= typosAllowed(lettersOf(name), isInFile))
    .sort((a, b) => a.typos - b.typos)[0]?.name;
}

/** A sentence for each thing that looks like a setting and has no effect, or not the one meant. None quotes a value. */
export function misspellingsIn(file: DotEnv, env: Environment, names: string[]): string[] {
  const isUnknown = (name: string) => ![...names, ...COMPOSE_SETTINGS, ...OTHERS_NAMES].includes(name);
  const synonymOf = (typed: string) =>
    Object.entries(SYNONYMS).find(
      ([name, synonym]) => synonym.test(typed.toUpperCase()) && !env[name] && !file.values[name],
    )?.[0];
  const ignored = (typed: string, place: string, meant?: string) =>
    meant ? [`${typed} in ${place} is not a setting, and is ignored. Did you mean ${meant}?`] : [];

  return [
    ...Object.keys(file.values)
      .filter(isUnknown)
      .flatMap((typed) => ignored(typed, '.env', nearest(typed, names, true) ?? synonymOf(typed))),
    ...Object.keys(env)
      // Kubernetes gives a service named fakebook the variable FAKEBOOK_PORT=tcp://…
      .filter((typed) => isUnknown(typed) && !env[typed]?.startsWith('tcp://'))
      .flatMap((typed) => ignored(typed, 'the environment', nearest(typed, names, false))),
    ...file.unreadNames
      .flatMap((typed) => nearest(typed, names, true) ?? [])
      .map((name) => `A line of .env cannot be read, and is ignored. Write it as ${name}=value.`),
    ...names
      .filter((name) => file.overruledNames.includes(name))
      .map((name) => `${name} is in .env more than once, and only the last counts. Remove the others.`),
    ...names
      .filter((name) => file.cutOff[name] && FREE_TEXT.test(name))
      .map((name) => `${name} in .env is cut short at a #, which begins a comment. Put the value in quotes.`),
  ];
}
