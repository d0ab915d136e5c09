import { createHash } from 'node:crypto';
import type { Store } from '../../storage/store.ts';

/** Remembers what has been imported, so that a second run adds nothing twice and finishes what the first began. */
export class ImportLog {
  private readonly seen = new Map<string, number>();

  constructor(private readonly store: Store) {}

  /**
   * Calls `write` with the thing's id from `counter`, unless an earlier run finished it. The id is noted first, so a
   * write that is repeated after a crash lands on the same record. Two things that look alike are two.
   */
  async once<Id extends number>(
    what: unknown[],
    counter: string | undefined,
    write: (id: Id, name: string) => Promise<unknown>,
  ): Promise<Id> {
    const { redis, keys } = this.store;
    const digest = createHash('sha256').update(JSON.stringify(what)).digest('base64url').slice(0, 22);
    this.seen.set(digest, (this.seen.get(digest) ?? 0) + 1);
    const name = `${digest}.${this.seen.get(digest)}`;

    let noted = await redis.hget(keys.classic, name);
    if (noted === null) {
      await redis.hsetnx(keys.classic, name, counter ? await redis.incr(counter) : 0);
      noted = await redis.hget(keys.classic, name);
    }
    const id = Number.parseInt(noted ?? '', 10) as Id;
    if (noted?.endsWith(' done')) return id;
    await write(id, name);
    await redis.hset(keys.classic, name, `${id} done`);
    return id;
  }
}
