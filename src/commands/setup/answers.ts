import type { ZodType } from 'zod';
import { readDomain } from '../../config/online-settings.ts';
import { type Environment, setting } from '../../config/setting.ts';
import { readSmtpUrl } from '../../config/urls.ts';
import { spellingOf } from '../../config/write-dot-env.ts';
import { limits } from '../../fakebook/model/limits.ts';
import { SetupError } from '../../platform/setup-error.ts';
import { cleanLine } from '../../platform/text/clean.ts';
import { PLACES, placeOf, type Where } from './place.ts';

/** Each is a flag, and a question where the flag was not given. */
export interface Answers {
  name?: string;
  where?: Where;
  domain?: string;
  smtpUrl?: string;
  mailFrom?: string;
  testMail?: string;
  service?: boolean;
}

export type Flags = Omit<Answers, 'where'> & { where?: string; yes?: boolean };

function readName(typed: string): string | undefined {
  const name = cleanLine(typed);
  if (spellingOf(name) === undefined) throw new SetupError('must not hold a # and all three kinds of quote');
  return name && [...name].length <= limits.name ? name : undefined;
}

export const rules = {
  name: setting(`must have from 1 to ${limits.name} characters`, readName),
  where: setting('must be computer, home or internet', (typed) =>
    PLACES.find((place) => place === typed.toLowerCase()),
  ),
  domain: setting('must be one name with no path, such as family.example.org', readDomain),
  smtpUrl: setting('must be smtp://[user:password@]host[:port], or the same with smtps://', readSmtpUrl),
  address: setting('must be an e-mail address', (typed) => /^[^\s@<>]+@[^\s@<>]+$/.exec(typed.trim())?.[0]),
};

function read<Value>(flag: string, rule: ZodType<Value>, typed?: string): Value | undefined {
  const { data, error } = rule.optional().safeParse(typed);
  if (error) throw new SetupError(`${flag} ${error.issues[0]?.message}.`);
  return data;
}

export function answersIn(flags: Flags): Answers {
  const domain = read('--domain', rules.domain, flags.domain);
  const where = read('--where', rules.where, flags.where) ?? (domain ? 'internet' : undefined);
  if (domain && where !== 'internet') throw new SetupError('--domain goes only with --where internet.');
  return {
    name: read('--name', rules.name, flags.name),
    where,
    domain,
    smtpUrl: read('--smtp-url', rules.smtpUrl, flags.smtpUrl),
    mailFrom: read('--mail-from', rules.address, flags.mailFrom),
    testMail: read('--test-mail', rules.address, flags.testMail),
    service: flags.service,
  };
}

/** What was not answered stays as it is. */
export function placeIn(answers: Answers, current: Environment) {
  const before = placeOf(current);
  const where = answers.where ?? before.where;
  if (where !== 'internet') return { where };
  const domain = answers.domain ?? before.domain;
  if (!domain) throw new SetupError('--where internet needs --domain, such as --domain family.example.org.');
  return { where, domain };
}
