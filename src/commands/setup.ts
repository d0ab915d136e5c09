import { resolve } from 'node:path';
import { loadConfig } from '../config/config.ts';
import { readDotEnv } from '../config/dot-env.ts';
import type { Environment } from '../config/setting.ts';
import { writeDotEnv } from '../config/write-dot-env.ts';
import { SetupError } from '../platform/setup-error.ts';
import { isRoot } from './service/account.ts';
import { startCommand, sudoCommand } from './service/shell.ts';
import { installService, isInstalledFor } from './service.ts';
import { type Answers, answersIn, type Flags, placeIn } from './setup/answers.ts';
import { tryMail } from './setup/mail.ts';
import { settingsFor } from './setup/place.ts';
import { ask } from './setup/questions.ts';

const NO_TERMINAL =
  'There is no terminal to ask in. Pass --yes, with any of --name, --where computer|home|internet, --domain, --smtp-url and --service.';

const warn = (warning: string): void => console.error(`warning: ${warning}`);

async function save(file: string, changes: Environment, current: Environment): Promise<void> {
  await writeDotEnv(file, changes);
  console.log(`Saved the settings in ${file}.`);
  for (const [name, value] of Object.entries(changes)) {
    if (value === undefined && current[name]) console.log(`${name} no longer applies, and is now a comment.`);
    if (process.env[name] && process.env[name] !== value)
      warn(`${name} is also set in this shell, which overrules .env.`);
  }
}

async function reportMail(answers: Answers, current: Environment): Promise<void> {
  const problem = await tryMail(answers, current);
  if (!problem) {
    console.log(
      answers.testMail ? `Sent a test message to ${answers.testMail}.` : 'The mail server answers.',
    );
    return;
  }
  warn(problem);
  if (answers.testMail) process.exitCode = 1;
}

async function start(isService: boolean, needsPrivilege: boolean): Promise<void> {
  const install = sudoCommand(['service', 'install']);
  if (isService && isRoot()) await installService({});
  else if (isInstalledFor(process.cwd()))
    console.log(`To restart with these settings, run:\n\n  ${install}\n`);
  else if (isService) console.log(`To start it, now and at every boot, run:\n\n  ${install}\n`);
  else if (needsPrivilege)
    console.log(
      `An ordinary user cannot open ports 80 and 443. Start it as a service, which can:\n\n  ${install}\n`,
    );
  else console.log(`To start it, run: ${startCommand()}`);
}

/** Writes `.env` from flags and questions. What is not answered stays as it is. */
export async function setup(flags: Flags): Promise<void> {
  const given = answersIn(flags);
  if (!flags.yes && !(process.stdin.isTTY && process.stdout.isTTY)) throw new SetupError(NO_TERMINAL);
  const file = resolve('.env');
  const current = readDotEnv(file).values;
  const answers = flags.yes ? given : await ask(given, current);
  const place = placeIn(answers, current);
  const changes = {
    ...(answers.name && { SITE_NAME: answers.name }),
    ...settingsFor(place, current),
    FIRST_ACCOUNT: 'link',
    ...(answers.smtpUrl && { SMTP_URL: answers.smtpUrl }),
    ...(answers.mailFrom && { MAIL_FROM: answers.mailFrom }),
  };
  await save(file, changes, current);

  const { warnings = [], https, lan, smtpUrl, publicUrl } = loadConfig({});
  warnings.forEach(warn);
  if (smtpUrl && !publicUrl && !lan) warn('No mail is sent while the network is on this computer alone.');
  if (given.smtpUrl || answers.testMail) await reportMail({ ...answers, ...place }, current);
  const hasLowPort = https !== undefined && Math.min(https.httpPort, https.httpsPort) < 1024;
  await start(answers.service ?? false, hasLowPort && process.platform === 'linux' && !isRoot());
}
