import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { SetupError } from '../setup-error.ts';
import { unpackDebianPackage, unpackedProgram } from './debian-package.ts';
import { judge, type Program, type ProgramSpec, type System, type Tell } from './program.ts';

/** Fedora comes before Red Hat, whose file it also has. */
const SYSTEMS: { system: System; file: string; install: string }[] = [
  { system: 'macos', file: '/System/Library/CoreServices', install: 'brew install' },
  { system: 'debian', file: '/etc/debian_version', install: 'sudo apt-get install' },
  { system: 'fedora', file: '/etc/fedora-release', install: 'sudo dnf install' },
  { system: 'redhat', file: '/etc/redhat-release', install: 'sudo dnf install' },
  { system: 'alpine', file: '/etc/alpine-release', install: 'sudo apk add' },
  { system: 'arch', file: '/etc/arch-release', install: 'sudo pacman -S' },
];

const thisSystem = () => SYSTEMS.find(({ file }) => existsSync(file));

export const canFetchPrograms = (): boolean => thisSystem()?.system === 'debian';

/** Adds to a problem with a program the line that installs it here. */
export function withRemedy(problem: string, spec: ProgramSpec): string {
  const here = thisSystem();
  const name = here && spec.packages[here.system];
  const install = name ? `${here.install} ${name}` : 'docker compose up';
  return `${problem}. ${spec.alternative}, or run: ${install}`;
}

/** Whether a file of its name is on PATH or in the cache. Runs nothing, so it may yet prove unusable. */
export function isOnDisk(spec: ProgramSpec): boolean {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = folders.flatMap((folder) => spec.commands.map((command) => join(folder, command)));
  return onPath.some(existsSync) || existsSync(unpackedProgram(spec).command);
}

/** The program on PATH; failing that, the distribution's own package, unpacked into the user's cache. */
export async function findProgram(spec: ProgramSpec, tell: Tell = console.error): Promise<Program> {
  let problem = `${spec.name} is not installed`;
  const onPath = spec.commands.map((command) => ({ command, env: process.env }));
  for (const program of [...onPath, unpackedProgram(spec)]) {
    const verdict = await judge(program, spec);
    if (verdict === 'usable') return program;
    if (verdict === 'too old') problem = `${spec.name} is older than ${spec.version.oldest}`;
  }

  if (canFetchPrograms()) {
    try {
      return await unpackDebianPackage(spec, problem, tell);
    } catch (error) {
      problem += `, and fetching it failed (${error instanceof Error ? error.message : error})`;
    }
  }
  throw new SetupError(withRemedy(problem, spec));
}
