import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { SetupError } from '../platform/setup-error.ts';

const HOME = /^(?:~([a-z_][\w.-]*(?=\/))?|\$HOME|\$\{HOME\})(?=[/\\]|$)/;
const VARIABLE = /^(?:\$[{A-Z]|%\w+%)/;

const startsAtHome = (path: string): boolean => HOME.test(path);

/**
 * Does for `~` and `$HOME` what a shell would have done, had the path not been in a file or in quotes.
 * A path that exists in `folder` just as it was typed is left alone: someone's data is there.
 */
export function expandHome(path: string, folder = process.cwd()): string {
  const [start, user] = HOME.exec(path) ?? [];
  if (!start || existsSync(resolve(folder, path))) return path;
  if (user && user !== basename(homedir()))
    throw new SetupError(`Cannot tell which folder ${start} is: write the whole path.`);
  return join(homedir(), path.slice(start.length));
}

export function dataDirOf(typed: string, folder: string): { dataDir: string; warnings: string[] } {
  const path = expandHome(typed, folder);
  const dataDir = resolve(folder, path);
  return { dataDir, warnings: warningsOf(path, dataDir) };
}

function warningsOf(path: string, dataDir: string): string[] {
  if (startsAtHome(path))
    return [
      `DATA_DIR is not in your home folder: the data is in ${dataDir}, and is still used there. Set DATA_DIR to that whole path, or stop Fakebook and move that folder to your home folder.`,
    ];
  return VARIABLE.test(path)
    ? [
        `DATA_DIR starts with a variable, which is not filled in: the data is in ${dataDir}. Write the whole path.`,
      ]
    : [];
}
