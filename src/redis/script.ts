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

const read = (name: string): string => readFileSync(packagePath(`src/redis/lua/${name}.lua`), 'utf8');

/** Loads `lua/<name>.lua`, wrapped by `lua/batch.lua` so that one command can make many calls of it. */
export function script<Result>(name: string): Script<Result> {
  const source = `local function call(KEYS, ARGV)\n${read(name)}\nend\n${read('batch')}`;
  return { source, sha: createHash('sha1').update(source).digest('hex') };
}
