import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

/** How to run an outside program on this machine. */
export interface Program {
  command: string;
  env: NodeJS.ProcessEnv;
}

/** Is told, in whole sentences, how fetching a program is going. */
export type Tell = (news: string) => void;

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
    /** Folders inside the usual ones for libraries, which the system would find only once they are installed. */
    libraryFolders?: string[];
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

/** What the program says of its version, or nothing if it does not run. */
export function versionText(
  { command, env }: Program,
  { version }: ProgramSpec,
): Promise<string | undefined> {
  return promisify(execFile)(command, version.args, { env: { ...env, ...version.env } }).then(
    ({ stdout }) => stdout,
    () => undefined,
  );
}

/** A build that names no version is given the benefit of the doubt. */
export function isOlderThan(oldest: string, versionText: string): boolean {
  const [found] = /\d+(\.\d+)+/.exec(versionText) ?? [];
  return found !== undefined && isOlder(found, oldest);
}

export async function judge(program: Program, spec: ProgramSpec): Promise<'usable' | 'too old' | 'missing'> {
  const text = await versionText(program, spec);
  if (text === undefined) return 'missing';
  return spec.version.oldest && isOlderThan(spec.version.oldest, text) ? 'too old' : 'usable';
}
