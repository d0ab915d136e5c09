import { execFile } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, rename, rm, symlink, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { withLock } from './lock.ts';

function cacheFolder(): string {
  return resolve(
    process.env.XDG_CACHE_HOME || join(homedir(), '.cache'),
    'fakebook',
    `redis-${process.arch}`,
  );
}

/** The server inside an unpacked package, with the libraries that came with it. */
export function unpackedProgram(root = cacheFolder()): RedisProgram {
  const libraries = ['usr/lib', 'lib']
    .map((folder) => join(root, folder))
    .filter((folder) => existsSync(folder))
    .flatMap((folder) => readdirSync(folder).map((architecture) => join(folder, architecture)));
  // The packages of Redis 6.0 load cjson as a Lua module. Without it the server starts, and every script fails.
  const luaModules = libraries.map((folder) => join(folder, 'lua/5.1/?.so'));
  return {
    command: join(root, 'redis-server'),
    env: { ...process.env, LD_LIBRARY_PATH: libraries.join(':'), LUA_CPATH: `${luaModules.join(';')};;` },
  };
}

function run(command: string, args: string[]): Promise<void> {
  return new Promise((done, fail) => {
    execFile(command, args, (error, _stdout, stderr) => {
      if (error) fail(new Error(stderr.trim().split('\n').at(-1) || `${command} did not run`));
      else done();
    });
  });
}

/** Fetches Redis and the libraries that this machine lacks, with apt's own signature checks. */
async function download(scratch: string): Promise<string[]> {
  const archives = join(scratch, 'archives');
  await mkdir(join(scratch, 'lists', 'partial'), { recursive: true });
  await mkdir(join(archives, 'partial'), { recursive: true });
  // The system's hooks expect root, and would touch files outside the scratch folder.
  const withoutHooks = join(scratch, 'apt.conf');
  const hooks = ['Pre-Invoke', 'Post-Invoke', 'Post-Invoke-Success'];
  await writeFile(withoutHooks, hooks.map((hook) => `#clear APT::Update::${hook};\n`).join(''));
  const options = [
    `--config-file=${withoutHooks}`,
    `--option=Dir::State::Lists=${join(scratch, 'lists')}`,
    `--option=Dir::Cache=${scratch}`,
    `--option=Dir::Cache::Archives=${archives}`,
    '--option=Debug::NoLocking=true',
  ];
  // One broken source fails the update, though the others may still have the package.
  await run('apt-get', [...options, 'update']).catch(() => {});
  const downloadOnly = ['--download-only', '--reinstall', '--no-install-recommends', '--yes'];
  await run('apt-get', [...options, 'install', ...downloadOnly, 'redis-tools']);
  return (await readdir(archives))
    .filter((name) => name.endsWith('.deb'))
    .map((name) => join(archives, name));
}

async function unpackInto(target: string, isUsable: (program: RedisProgram) => boolean): Promise<void> {
  const scratch = await mkdtemp(`${target}-download-`);
  try {
    const root = join(scratch, 'root');
    for (const archive of await download(scratch)) await run('dpkg', ['--extract', archive, root]);
    // Debian ships one program that is the server or the file checker, by the name it is run under.
    await symlink('usr/bin/redis-check-rdb', join(root, 'redis-server'));
    if (!isUsable(unpackedProgram(root))) throw new Error('the unpacked server does not run');
    await rm(target, { recursive: true, force: true });
    await rename(root, target);
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

/** Puts the distribution's Redis where `unpackedProgram` looks. Needs no root, and installs nothing. */
export async function unpackDebianPackage(check: {
  isUsable(program: RedisProgram): boolean;
}): Promise<void> {
  const target = cacheFolder();
  await mkdir(dirname(target), { recursive: true });
  await withLock(target, async () => {
    if (check.isUsable(unpackedProgram())) return;
    console.error(
      `Redis is not installed. Unpacking your distribution's package into ${target} (once only).`,
    );
    await unpackInto(target, check.isUsable);
  });
}

/** How to run a Redis server on this machine. */
export interface RedisProgram {
  command: string;
  env: NodeJS.ProcessEnv;
}
