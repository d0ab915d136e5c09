import type { Redis } from 'ioredis';
import type { KeyEntry } from './entries.ts';

/** A larger key is read in pieces, so that no command holds Redis for long. */
const ITEMS_PER_READ = 1000;
const SCANS = { hash: 'hscan', set: 'sscan', zset: 'zscan' };

type Type = KeyEntry['type'];
type Command = [name: string, key: string, ...args: (string | number)[]];

function commandFor(key: string, type: Type, cursor: string): Command {
  if (type === 'string' || type === 'none') return ['get', key];
  if (type === 'list') return ['lrange', key, cursor, Number(cursor) + ITEMS_PER_READ - 1];
  if (!(type in SCANS)) throw new Error(`Cannot back up ${key}, which is a ${type}`);
  return [SCANS[type], key, cursor, 'COUNT', ITEMS_PER_READ];
}

/** The next cursor, which is '0' at the end, and the values. */
function pieceOf(reply: unknown, type: Type, cursor: string): [string, string[]] {
  if (reply === null) return ['0', []];
  if (typeof reply === 'string') return ['0', [reply]];
  if (type !== 'list') return reply as [string, string[]];
  const items = reply as string[];
  return [items.length < ITEMS_PER_READ ? '0' : String(Number(cursor) + ITEMS_PER_READ), items];
}

async function send(redis: Redis, commands: Command[]): Promise<unknown[]> {
  return ((await redis.pipeline(commands).exec()) ?? []).map(([error, reply]) => {
    // A key that has just changed its type will be read again.
    if (error && !error.message.startsWith('WRONGTYPE')) throw error;
    return error ? null : reply;
  });
}

/** Uses no script, because scripts wait while writes are paused. */
export async function* readKeys(
  redis: Redis,
  keys: { key: string; name: string }[],
): AsyncGenerator<KeyEntry[]> {
  const facts = await send(
    redis,
    keys.flatMap(({ key }): Command[] => [
      ['type', key],
      ['pttl', key],
    ]),
  );
  const now = Date.now();
  let unread = keys.map((named, index) => {
    const left = facts[2 * index + 1] as number;
    return {
      ...named,
      type: facts[2 * index] as Type,
      expiresAt: left < 0 ? undefined : now + left,
      cursor: '0',
    };
  });
  while (unread.length > 0) {
    const replies = await send(
      redis,
      unread.map(({ key, type, cursor }) => commandFor(key, type, cursor)),
    );
    yield unread.map((reading, index) => {
      const { name, type, expiresAt, cursor } = reading;
      const [next, values] = pieceOf(replies[index], type, cursor);
      reading.cursor = next;
      return { kind: 'key', name, type, values, expiresAt, continues: cursor !== '0' || undefined };
    });
    unread = unread.filter(({ cursor }) => cursor !== '0');
  }
}
