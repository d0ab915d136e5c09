import { execFile } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { mkdir, readdir, rename, rm, stat, symlink, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { withLock } from './lock.ts';
import { judge, type Program, type ProgramSpec, type Tell } from './program.ts';

/** A small package is there before the first report. */
const REPORT_EVERY_MS = 10_000;

function cacheFolder({ name }: ProgramSpec): string {
  return resolve(
    process.env.XDG_CACHE_HOME || join(homedir(), '.cache'),
    'fakebook',
    `${name.toLowerCase()}-${process.arch}`,
  );
}

/** The program inside an unpacked package, with the libraries that came with it. */
export function unpackedProgram(spec: ProgramSpec, root = cacheFolder(spec)): Program {
  const libraries = ['usr/lib', 'lib']
    .map((folder) => join(root, folder))
    .filter((folder) => existsSync(folder))
    .flatMap((folder) => readdirSync(folder).map((architecture) => join(folder, architecture)));
  const inner = libraries.flatMap((folder) =>
    (spec.debian.libraryFolders ?? []).map((name) => join(folder, name)),
  );
  return {
    command: join(root, spec.debian.path),
    env: {
      ...process.env,
      LD_LIBRARY_PATH: [...libraries, ...inner].join(':'),
      ...spec.debian.env?.(libraries),
    },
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

/** Fetches a package and the libraries that this machine lacks, with apt's own signature checks. */
async function download(name: string, scratch: string): Promise<void> {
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
  await run('apt-get', [...options, 'install', ...downloadOnly, name]);
}

async function archivesIn(scratch: string): Promise<string[]> {
  const folder = join(scratch, 'archives');
  return (await readdir(folder)).filter((file) => file.endsWith('.deb')).map((file) => join(folder, file));
}

async function megabytesIn(scratch: string): Promise<number> {
  const files = await Promise.all((await archivesIn(scratch)).map((file) => stat(file)));
  return Math.round(files.reduce((bytes, { size }) => bytes + size, 0) / 1e6);
}

async function unpackInto(target: string, spec: ProgramSpec, tell: Tell): Promise<void> {
  const { package: name, path, linkTo } = spec.debian;
  // The lock is held, so whatever lies here was left by a process that was killed.
  const scratch = `${target}-download`;
  await rm(scratch, { recursive: true, force: true });
  let progress = async () => `${await megabytesIn(scratch)} MB so far`;
  const report = async () => tell(`Fetching ${spec.name}: ${await progress()}.`);
  const reporting = setInterval(() => report().catch(() => {}), REPORT_EVERY_MS);
  try {
    const root = join(scratch, 'root');
    await download(name, scratch);
    const archives = await archivesIn(scratch);
    for (const [done, archive] of archives.entries()) {
      progress = async () => `${done} of ${archives.length} packages unpacked`;
      await run('dpkg', ['--extract', archive, root]);
    }
    if (linkTo) await symlink(linkTo, join(root, path));
    const verdict = await judge(unpackedProgram(spec, root), spec);
    if (verdict !== 'usable')
      throw new Error(`the package ${verdict === 'too old' ? 'is too old' : 'does not run'}`);
    await rm(target, { recursive: true, force: true });
    await rename(root, target);
  } finally {
    clearInterval(reporting);
    await rm(scratch, { recursive: true, force: true });
  }
}

/** Puts the distribution's package in the user's cache, and tells them `why`. Needs no root, and installs nothing. */
export async function unpackDebianPackage(spec: ProgramSpec, why: string, tell: Tell): Promise<Program> {
  const target = cacheFolder(spec);
  await mkdir(dirname(target), { recursive: true });
  await withLock(target, async () => {
    if ((await judge(unpackedProgram(spec), spec)) === 'usable') return;
    tell(`${why}. Unpacking your distribution's package into ${target} (once only).`);
    await unpackInto(target, spec, tell);
  });
  return unpackedProgram(spec);
}
