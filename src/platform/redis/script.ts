import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { packagePath } from '../package.ts';

export interface Script<Result> {
  source: string;
  sha: string;
  /** Never set: it only carries the type of what the script returns. */
  result?: Result;
}

/** One call of a script. All its keys share a slot. */
export interface Call {
  keys: string[];
  args?: (string | number)[];
}

/** Lua cannot tell an empty list from an empty table, and encodes both as `{}`. */
export type LuaList<Item> = Item[] | Record<string, never>;

export function fromLua<Item>(list: LuaList<Item>): Item[] {
  return Array.isArray(list) ? list : [];
}

const read = (path: string): string => readFileSync(packagePath(`src/${path}`), 'utf8');

/**
 * Loads a Lua file, wrapped by `batch.lua` so that one command can make many calls of it. The file lies beside the
 * code that uses it, but its path is given from `src/`, because the build moves that code.
 */
export function script<Result>(path: string): Script<Result> {
  const source = `local function call(KEYS, ARGV)\n${read(path)}\nend\n${read('platform/redis/batch.lua')}`;
  return { source, sha: createHash('sha1').update(source).digest('hex') };
}
