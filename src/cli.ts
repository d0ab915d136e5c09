#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command, InvalidArgumentError } from 'commander';
import type { ChatFlags } from './commands/import/chat-questions.ts';
import type { Flags } from './commands/setup/answers.ts';
import { type Config, loadConfig } from './config/config.ts';
import { expandHome } from './config/paths.ts';
import { packagePath } from './platform/package.ts';
import { SetupError } from './platform/setup-error.ts';

const { version, description } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));

function wholeNumber(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

function loadConfigAndWarn(): Config {
  const config = loadConfig();
  for (const warning of config.warnings ?? []) console.error(`warning: ${warning}`);
  return config;
}

const program = new Command('fakebook')
  .description(description)
  .version(version)
  .showSuggestionAfterError(false)
  .addHelpText(
    'afterAll',
    '\nSettings (PORT, HOST, DATA_DIR, REDIS_URL, ...) come from the environment or .env.',
  );

// Each command loads its own code, so that help and mistakes are answered at once.
program
  .command('serve', { isDefault: true })
  .description('serve the network (the default)')
  .option('--lan', 'serve the home network, and print its address as a QR code', false)
  // As the default command, this one receives any word that names no other.
  .allowExcessArguments()
  .action(async (options: { lan: boolean }, { args: [word] }: Command) => {
    if (word !== undefined) program.error(`error: unknown command '${word}' (see fakebook --help)`);
    const { serve } = await import('./commands/serve.ts');
    await serve(loadConfigAndWarn(), options);
  });

program
  .command('setup')
  .description('ask a few questions, and write the settings to .env')
  .option('--name <NAME>', 'what the network is called')
  .option('--where <PLACE>', 'where members reach it: computer, home or internet')
  .option('--domain <DOMAIN>', 'its name on the internet')
  .option('--smtp-url <URL>', 'the mail server, as smtp://user:password@host:port')
  .option('--mail-from <ADDRESS>', 'whom mail comes from')
  .option('--test-mail <ADDRESS>', 'send a test message there')
  .option('--service', 'start now and at every boot')
  .option('--no-service', 'do not ask about that')
  .option('-y, --yes', 'ask nothing, and keep what no flag changes')
  .action(async (flags: Flags) => {
    const { setup } = await import('./commands/setup.ts');
    await setup(flags);
  });

const service = program.command('service').description('start at boot, with systemd');

for (const [name, summary] of [
  ['install', 'start the network in this folder, now and at every boot'],
  ['print', 'print the unit that install would write'],
  ['remove', 'stop the service and remove it, keeping the data'],
] as const) {
  const command = service.command(name).description(summary);
  if (name !== 'remove') command.option('--user <NAME>', 'who runs it; by default, the owner of this folder');
  command.action(async (options: { user?: string }) => {
    const actions = await import('./commands/service.ts');
    await actions[`${name}Service`](options);
  });
}

program
  .command('worker')
  .description('run jobs, apart from the web processes')
  .action(async () => {
    const { worker } = await import('./commands/worker.ts');
    await worker(loadConfigAndWarn());
  });

program
  .command('demo')
  .description('serve a small sample network from its own data folder')
  .option('--in-place', 'use DATA_DIR and REDIS_URL as they are set', false)
  .action(async (options: { inPlace: boolean }) => {
    const { demo } = await import('./commands/demo.ts');
    await demo(loadConfigAndWarn(), options);
  });

program
  .command('seed')
  .description('fill an empty network with members and posts from a friendship graph')
  .requiredOption('--graph <FILE>', 'an edge list: two ids a line')
  .option('--posts <COUNT>', 'posts for each member', wholeNumber, 10)
  .action(async (options: { graph: string; posts: number }) => {
    const { seed } = await import('./commands/seed.ts');
    await seed(loadConfigAndWarn(), { ...options, graph: expandHome(options.graph) });
  });

const importing = program.command('import').description('bring in a chat, an archive or a classic Fakebook');

importing
  .command('whatsapp <PATH>')
  .description('import an exported WhatsApp chat (a zip, a .txt or a folder) for a member')
  .requiredOption('--as <EMAIL>', 'the member’s e-mail address or login name')
  .option('--me <NAME>', 'the member’s name in the chat')
  .option('--zone <ZONE>', 'the time zone of the phone that exported it, such as Europe/London')
  .option('--dates <ORDER>', 'day-first or month-first, where the file cannot tell')
  .option('--group <ID>', 'make it the history of this group, which the member owns', wholeNumber)
  .action(async (path: string, options: ChatFlags) => {
    const { importWhatsApp } = await import('./commands/import/whatsapp.ts');
    await importWhatsApp(loadConfigAndWarn(), expandHome(path), options);
  });

for (const [name, what] of [
  ['facebook', 'a Facebook, Messenger or Fakebook download'],
  ['instagram', 'an Instagram download'],
]) {
  importing
    .command(`${name} <PATH...>`)
    .description(`import ${what} (zips or folders) for a member`)
    .requiredOption('--as <EMAIL>', 'the member’s e-mail address or login name')
    .option('--audience <WHO>', 'who may see the posts: me, friends or members', 'me')
    .action(async (paths: string[], options: { as: string; audience: string }) => {
      const { importArchive } = await import('./commands/import/archive.ts');
      await importArchive(
        loadConfigAndWarn(),
        paths.map((path) => expandHome(path)),
        options,
      );
    });
}

importing
  .command('classic <REDIS_URL>')
  .description('import the database of a classic PHP Fakebook, which is only read')
  .action(async (url: string) => {
    const { importClassic } = await import('./commands/import-classic.ts');
    await importClassic(loadConfigAndWarn(), url);
  });

program
  .command('backup [FILE]')
  .description('write the whole network, photos included, to one file or else to BACKUP_TO')
  .action(async (file?: string) => {
    const { backup } = await import('./commands/backup.ts');
    await backup(loadConfigAndWarn(), file && expandHome(file));
  });

program
  .command('restore [FILE]')
  .description('check a backup, then load it; by default, the newest in BACKUP_TO')
  .option('--replace', 'replace a network that has members', false)
  .action(async (file: string | undefined, options: { replace: boolean }) => {
    const { restore } = await import('./commands/restore.ts');
    await restore(loadConfigAndWarn(), file && expandHome(file), options);
  });

program
  .command('rebuild')
  .description('make feeds and search indexes again from the records')
  .action(async () => {
    const { rebuild } = await import('./commands/rebuild.ts');
    await rebuild(loadConfigAndWarn());
  });

program
  .command('doctor')
  .description('check the settings, Redis and the data; exit 1 on any finding')
  .action(async () => {
    const { doctor } = await import('./commands/doctor.ts');
    await doctor(loadConfig());
  });

const admin = program.command('admin').description('help a member who is locked out, or name an admin');

for (const [name, summary] of [
  ['reset-link', 'print a link with which the member chooses a new password'],
  ['promote', 'make the member an admin'],
  ['remove-factors', 'turn off the member’s two-step login and remove their passkeys'],
  ['unsuspend', 'lift the member’s suspension'],
] as const) {
  admin
    .command(name)
    .description(summary)
    .argument('<EMAIL>', 'the member’s e-mail address or login name')
    .action(async (email: string) => {
      const { administer } = await import('./commands/admin.ts');
      await administer(loadConfigAndWarn(), name, email);
    });
}

admin.allowExcessArguments().action((_options, { args: [word] }: Command) => {
  if (word !== undefined) admin.error(`error: unknown command '${word}' (see fakebook admin --help)`);
  admin.outputHelp();
});

function explain(error: unknown): string {
  if (error instanceof SetupError) return error.message;
  if (!(error instanceof Error)) return String(error);
  if (process.env.LOG_LEVEL === 'debug') return error.stack ?? error.message;
  return `${error.message.split('\n')[0]} (run with LOG_LEVEL=debug for details)`;
}

try {
  await program.parseAsync();
} catch (error) {
  console.error(`error: ${explain(error)}`);
  process.exitCode = 1;
}
// A connection that is still waiting for an absent Redis must not keep a finished command alive.
setTimeout(() => process.exit(), 1000).unref();
