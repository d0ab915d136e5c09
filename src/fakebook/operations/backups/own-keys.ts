import type { Redis } from 'ioredis';
import { createKeys } from '../../storage/keys.ts';
import type { Store } from '../../storage/store.ts';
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

/** The format stamps of the other networks in this Redis whose prefixes begin with `prefix`. */
export async function otherStamps(store: Store, prefix = ''): Promise<string[]> {
  const stamps: string[] = [];
  for (const master of store.masters()) {
    for await (const keys of scan(master, prefix, canonical.format)) stamps.push(...keys);
  }
  return stamps.filter((key) => key !== store.keys.format);
}

/** The networks whose prefixes begin with ours. */
async function neighboursOf(store: Store, prefix: string): Promise<KeyNames[]> {
  const taggedStamp = createKeys('', true).format;
  return (await otherStamps(store, prefix)).map((stamp) => {
    const isTagged = stamp.endsWith(taggedStamp);
    const theirPrefix = stamp.slice(0, -(isTagged ? taggedStamp : canonical.format).length);
    return keyNames(createKeys(theirPrefix, isTagged));
  });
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
