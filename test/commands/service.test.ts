import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  existsSync,
  mkdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { isRoot } from '../../src/commands/service/account.ts';
import { unitText } from '../../src/commands/service/unit.ts';
import { installService, removeService } from '../../src/commands/service.ts';
import { commandLine } from '../support/command.ts';

const analyze = (...args: string[]) => spawnSync('systemd-analyze', args, { encoding: 'utf8' });
const hasSystemd = analyze('--version').status === 0;

/** A folder for the unit, and stand-ins for the programs that would touch this machine's systemd. */
function scratchMachine(journal: string) {
  const { folder } = commandLine();
  chmodSync(folder, 0o777);
  const programs = {
    systemctl: `echo "$*" >> ${folder}/calls`,
    journalctl: `echo '${journal}'`,
    getent: `[ "$3" = ada ] && echo ada:x:65534:65534::${folder}/home:/bin/sh`,
    setpriv: `shift 3; PATH='${process.env.PATH}' exec setpriv --reuid=65534 --regid=65534 --clear-groups "$@"`,
  };
  for (const [name, script] of Object.entries(programs))
    writeFileSync(join(folder, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  vi.stubEnv('PATH', `${folder}:${process.env.PATH}`);
  vi.stubEnv('SUDO_USER', 'ada');
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  onTestFinished(() => {
    vi.unstubAllEnvs();
    vi.restoreAllMocks();
  });
  return { folder, unitFile: join(folder, 'fakebook.service'), log };
}

test.skipIf(!hasSystemd)('systemd accepts the unit, with awkward paths, and rates it as hardened', () => {
  const scratch = commandLine().folder;
  const folder = join(scratch, '100% $our network');
  const [node, file] = [join(folder, 'node'), join(scratch, 'fakebook.service')];
  mkdirSync(folder);
  symlinkSync(process.execPath, node);
  const paths = { folder, node, program: join(folder, 'cli.js'), cacheHome: folder, writable: [folder] };
  writeFileSync(file, unitText({ user: 'ada', ...paths }));

  expect(analyze('verify', file)).toMatchObject({ status: 0, stderr: '' });
  expect(analyze('security', '--offline=true', '--threshold=25', file).status).toBe(0);
  expect(readFileSync(file, 'utf8')).toContain('100%% $$our network/cli.js" serve');
});

test.skipIf(process.platform !== 'linux')('print names an ordinary user, and never root', async () => {
  const { run } = commandLine();
  expect((await run(['service', 'print'])).stdout).toMatch(/^User=(?!root$)\w/m);
  expect((await run(['service', 'print', '--user', 'root'])).stderr).toContain('never runs as root');
});

test.skipIf(process.platform !== 'linux')('without root, install says what to run', async () => {
  const machine = scratchMachine('');
  vi.spyOn(process, 'getuid').mockReturnValue(1000);
  await expect(installService(machine)).rejects.toThrow(/run: sudo \/.*cli\.js'? service install$/);
  expect(existsSync(machine.unitFile)).toBe(false);
});

test.skipIf(!isRoot())('under sudo, it is installed for the one who asked, and can be removed', async () => {
  const machine = scratchMachine('Fakebook is running at https://family.test');
  const { folder, unitFile, log } = machine;
  writeFileSync(join(folder, '.env'), 'BACKUP_TO=~/copies');
  await installService(machine);

  const unit = readFileSync(unitFile, 'utf8');
  expect(unit).toContain('User=ada\n');
  for (const path of ['data', 'home/copies', 'home/.cache/fakebook']) {
    expect(unit).toContain(`"-${folder}/${path}"`);
    expect(statSync(join(folder, path)).uid).toBe(65534);
  }
  expect(log).toHaveBeenCalledWith('Fakebook is running at https://family.test');
  await expect(installService({ unitFile, folder: join(folder, 'home') })).rejects.toThrow('another folder');

  removeService(machine);
  expect(existsSync(unitFile)).toBe(false);
  expect(readFileSync(join(folder, 'calls'), 'utf8')).toMatch(/enable.*restart.*disable --now/s);
});

test.skipIf(!isRoot())('install fails for unreadable settings, and for a start that fails', async () => {
  const machine = scratchMachine('error: Port 443 is taken.');
  const dotEnv = join(machine.folder, '.env');
  writeFileSync(dotEnv, '', { mode: 0o600 });
  await expect(installService(machine)).rejects.toThrow(`ada cannot read ${dotEnv}`);
  chmodSync(dotEnv, 0o644);
  await expect(installService(machine)).rejects.toThrow('has not started');
});
