import { existsSync } from 'node:fs';
import { packagePath } from '../../platform/package.ts';

const START_SCRIPT = packagePath('scripts/start.js');
const BUILT_COMMAND = packagePath('dist/cli.js');
const isClone = existsSync(START_SCRIPT);

/** In a clone, the script that sees to it that the build matches the sources. */
export const PROGRAM = isClone ? START_SCRIPT : BUILT_COMMAND;

export const shellWord = (word: string): string =>
  /^[\w./:=@%+-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;

/** What to type to serve the network from this folder. */
export const startCommand = (): string =>
  isClone && existsSync('scripts/start.js') ? 'npm start' : 'npx fakebook';

/** With whole paths, because sudo's PATH has no Node from nvm, and not through npm, which would build as root. */
export const sudoCommand = (args: string[]): string =>
  ['sudo', process.execPath, BUILT_COMMAND, ...args].map(shellWord).join(' ');
