import { existsSync } from 'node:fs';
import { SetupError } from '../setup-error.ts';
import { unpackDebianPackage, unpackedProgram } from './debian-package.ts';
import { judge, type Program, type ProgramSpec, type System } from './program.ts';

/** Fedora comes before Red Hat, whose file it also has. */
const SYSTEMS: { system: System; file: string; install: string }[] = [
  { system: 'macos', file: '/System/Library/CoreServices', install: 'brew install' },
  { system: 'debian', file: '/etc/debian_version', install: 'sudo apt-get install' },
  { system: 'fedora', file: '/etc/fedora-release', install: 'sudo dnf install' },
  { system: 'redhat', file: '/etc/redhat-release', install: 'sudo dnf install' },
  { system: 'alpine', file: '/etc/alpine-release', install: 'sudo apk add' },
  { system: 'arch', file: '/etc/arch-release', install: 'sudo pacman -S' },
];

/** The program on PATH; failing that, the distribution's own package, unpacked into the user's cache. */
export async function findProgram(spec: ProgramSpec): Promise<Program> {
  let problem = `${spec.name} is not installed`;
  const onPath = spec.commands.map((command) => ({ command, env: process.env }));
  for (const program of [...onPath, unpackedProgram(spec)]) {
    const verdict = judge(program, spec);
    if (verdict === 'usable') return program;
    if (verdict === 'too old') problem = `${spec.name} is older than ${spec.version.oldest}`;
  }

  const here = SYSTEMS.find(({ file }) => existsSync(file));
  if (here?.system === 'debian') {
    try {
      return await unpackDebianPackage(spec, problem);
    } catch (error) {
      problem += `, and fetching it failed (${error instanceof Error ? error.message : error})`;
    }
  }
  const name = here && spec.packages[here.system];
  const install = name ? `${here.install} ${name}` : 'docker compose up';
  throw new SetupError(`${problem}. ${spec.alternative}, or run: ${install}`);
}
