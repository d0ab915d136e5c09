import { spawnSync } from 'node:child_process';

/** How to run an outside program on this machine. */
export interface Program {
  command: string;
  env: NodeJS.ProcessEnv;
}

export type System = 'macos' | 'debian' | 'fedora' | 'redhat' | 'alpine' | 'arch';

/** All that it takes to find an outside program, or to say how to get it. */
export interface ProgramSpec {
  /** As people write it. In lower case, it also names the folder that the package is unpacked into. */
  name: string;
  /** Its names on PATH, best first. */
  commands: string[];
  /** The arguments that make it print its version, and the oldest that will do. */
  version: { args: string[]; oldest?: string; env?: NodeJS.ProcessEnv };
  debian: {
    package: string;
    /** The file to run, from the package's root. */
    path: string;
    /** Makes `path` a link to this file, for a program that acts by the name that it is run under. */
    linkTo?: string;
    /** More environment for the unpacked program, given the folders of its libraries. */
    env?(libraries: string[]): NodeJS.ProcessEnv;
  };
  /** The package to install on each system. */
  packages: Partial<Record<System, string>>;
  /** What the user can do without it, as the start of a sentence. */
  alternative: string;
}

const numbersOf = (version: string): number[] => version.split('.').map(Number);

function isOlder(version: string, than: string): boolean {
  const numbers = numbersOf(version);
  const differences = numbersOf(than).map((number, index) => (numbers[index] ?? 0) - number);
  return (differences.find((difference) => difference !== 0) ?? 0) < 0;
}

/** A build that names no version is given the benefit of the doubt. */
export function judge({ command, env }: Program, { version }: ProgramSpec): 'usable' | 'too old' | 'missing' {
  const { status, stdout } = spawnSync(command, version.args, {
    env: { ...env, ...version.env },
    encoding: 'utf8',
  });
  if (status !== 0) return 'missing';
  const [found] = /\d+(\.\d+)+/.exec(stdout) ?? [];
  return found && version.oldest && isOlder(found, version.oldest) ? 'too old' : 'usable';
}
