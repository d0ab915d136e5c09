import { chmodSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { type Config, loadConfig } from '../config/config.ts';
import { isBucket } from '../fakebook/operations/backups/copy-options.ts';
import { SetupError } from '../platform/setup-error.ts';
import { type Account, accountFor, isRoot, succeedsAs } from './service/account.ts';
import { PROGRAM, shellWord, sudoCommand } from './service/shell.ts';
import { outputSince, systemctl } from './service/systemd.ts';
import { folderLine, type Unit, unitText } from './service/unit.ts';

const UNIT_FILE = '/etc/systemd/system/fakebook.service';

interface ServiceOptions {
  user?: string;
  folder?: string;
  unitFile?: string;
}

/** The settings as the service will read them: from `.env` alone, with `~` as its user's home and not root's. */
function configFor({ home }: Account, folder: string): Config {
  const { HOME = '' } = process.env;
  process.env.HOME = home;
  try {
    const config = loadConfig({}, folder);
    if (!isDeepStrictEqual(config, loadConfig(process.env, folder)))
      console.error('warning: The service reads only .env, and not the settings in this shell.');
    return config;
  } finally {
    process.env.HOME = HOME;
  }
}

function unitFor(account: Account, folder: string): Unit {
  const { dataDir, backupCopy } = configFor(account, folder);
  const cacheHome = join(account.home, '.cache');
  const writable = [dataDir, join(cacheHome, 'fakebook')];
  if (backupCopy?.to && !isBucket(backupCopy.to)) writable.push(backupCopy.to);
  return { user: account.name, folder, node: process.execPath, program: PROGRAM, cacheHome, writable };
}

/** Makes the service's folders, and finds now what would otherwise fail at every start. */
function prepare({ name, ids }: Account, { folder, node, program, writable }: Unit): void {
  const handOver = (path: string) => `chown -R ${name}: ${shellWord(path)}`;
  if (!ids)
    throw new SetupError(
      `The service never runs as root. Keep Fakebook outside /root, and first run: useradd --create-home ${name} && ${handOver(folder)}`,
    );
  for (const path of [node, program, folder, join(folder, '.env')].filter(existsSync)) {
    if (!succeedsAs(ids, ['test', '-r', path]))
      throw new SetupError(
        `The user ${name} cannot read ${path}. Make it theirs, or move it out of another user's home folder.`,
      );
  }
  for (const path of writable) {
    if (!succeedsAs(ids, ['mkdir', '-p', '-m', '700', path]) || !succeedsAs(ids, ['test', '-w', path]))
      throw new SetupError(
        `The user ${name} cannot write to ${path}. First run: sudo mkdir -p ${shellWord(path)} && sudo ${handOver(path)}`,
      );
  }
}

function requireRoot(args: string[]): void {
  if (process.platform !== 'linux') throw new SetupError('The service needs Linux, with systemd.');
  if (!isRoot()) throw new SetupError(`That needs root. In this folder, run: ${sudoCommand(args)}`);
}

export function isInstalledFor(folder: string, unitFile = UNIT_FILE): boolean {
  return existsSync(unitFile) && readFileSync(unitFile, 'utf8').split('\n').includes(folderLine(folder));
}

export function printService({ user, folder = process.cwd() }: ServiceOptions): void {
  process.stdout.write(unitText(unitFor(accountFor(folder, user), folder)));
}

/** Starts the network now and at every boot. Run again, it takes up new settings or a new build. */
export async function installService(options: ServiceOptions): Promise<void> {
  const { user, folder = process.cwd(), unitFile = UNIT_FILE } = options;
  requireRoot(['service', 'install', ...(user ? ['--user', user] : [])]);
  // Fails where systemd is not running, before anything is written.
  systemctl('show', '--property=Version');
  if (existsSync(unitFile) && !isInstalledFor(folder, unitFile))
    throw new SetupError(
      `${unitFile} serves the network in another folder. To replace it, first run: ${sudoCommand(['service', 'remove'])}`,
    );
  const account = accountFor(folder, user);
  const unit = unitFor(account, folder);
  const text = unitText(unit);
  prepare(account, unit);
  writeFileSync(unitFile, text);
  // Whatever root's umask, `setup` reads it as an ordinary user.
  chmodSync(unitFile, 0o644);
  systemctl('daemon-reload');
  systemctl('enable', 'fakebook');
  console.log(`Installed ${unitFile}. Starting Fakebook as ${account.name}...`);
  const start = Date.now();
  systemctl('restart', 'fakebook');
  // The first account's link is in it.
  const { output, isRunning } = await outputSince(start);
  console.log(output);
  if (!isRunning)
    throw new SetupError('Fakebook has not started, and keeps trying. See: sudo journalctl -u fakebook');
  console.log('It now starts at boot. To see this again: sudo journalctl -u fakebook');
}

export function removeService({ unitFile = UNIT_FILE }: ServiceOptions): void {
  if (!existsSync(unitFile)) return void console.log('No service is installed.');
  requireRoot(['service', 'remove']);
  systemctl('disable', '--now', 'fakebook');
  rmSync(unitFile);
  systemctl('daemon-reload');
  console.log('Stopped and removed the service. The settings and the data are kept.');
}
