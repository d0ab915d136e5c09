import { Database } from '../../platform/redis/database.ts';
import type { Topology } from '../../platform/redis/topology.ts';
import { optionsIn } from '../../platform/redis/topology.ts';
import type { Keys } from './keys.ts';
import { createKeys } from './keys.ts';

/** One network's part of a Redis. */
export class Store extends Database {
  readonly keys: Keys;
  /** Channels are shared by all the databases of a Redis, so this one's name has the database in it. */
  readonly liveChannel: string;

  private constructor(topology: Topology, prefix: string) {
    super(topology);
    this.keys = createKeys(prefix, this.isCluster);
    this.liveChannel = `${prefix}live:${optionsIn(topology).db ?? 0}`;
  }

  static async open(topology: Topology, prefix: string): Promise<Store> {
    const store = new Store(topology, prefix);
    await store.connect();
    return store;
  }
}
