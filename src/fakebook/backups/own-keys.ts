import type { Redis } from 'ioredis';
import { createKeys } from '../../redis/keys.ts';
import type { Store } from '../../redis/store.ts';
import { type KeyNames, keyNames } from './key-names.ts';

const KEYS_PER_SCAN = 1000;
const canonical = createKeys();
const LOCAL = [canonical.backups, canonical.processes];

export async function* scan(master: Redis, prefix: string, suffix = ''): AsyncGenerator<string[]> {
  const pattern = `${prefix.replace(/[*?[\]\\]/g, '\\$&')}*${suffix}`;
  let cursor = '0';
  do {
    const [next, keys] = await master.scan(cursor, 'MATCH', pattern, 'COUNT', KEYS_PER_SCAN);
    cursor = next;
    if (keys.length > 0) yield keys;
  } while (cursor !== '0');
}

/** The networks whose prefixes begin with ours, found by their format stamps. */
async function neighboursOf(store: Store, prefix: string): Promise<KeyNames[]> {
  const taggedStamp = createKeys('', true).format;
  const neighbours: KeyNames[] = [];
  for (const master of store.masters()) {
    for await (const stamps of scan(master, prefix, canonical.format)) {
      for (const stamp of stamps.filter((key) => key !== store.keys.format)) {
        const isTagged = stamp.endsWith(taggedStamp);
        const theirPrefix = stamp.slice(0, -(isTagged ? taggedStamp : canonical.format).length);
        neighbours.push(keyNames(createKeys(theirPrefix, isTagged)));
      }
    }
  }
  return neighbours;
}

/** Names only the network's data: not a neighbour's keys, nor locks, nor the state of its backups and processes. */
export async function ownKeys(store: Store): Promise<KeyNames> {
  const names = keyNames(store.keys);
  const neighbours = await neighboursOf(store, names.prefix);
  return {
    ...names,
    nameOf(key) {
      const name = names.nameOf(key);
      if (name === undefined || LOCAL.includes(name) || name.startsWith(canonical.lock(''))) return undefined;
      return neighbours.some(({ prefix, nameOf }) => key.startsWith(prefix) && nameOf(key))
        ? undefined
        : name;
    },
  };
}
