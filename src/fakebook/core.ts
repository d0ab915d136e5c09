import type { Log } from '../log.ts';
import type { Store } from '../redis/store.ts';
import type { People } from './people.ts';
import type { Tasks } from './tasks.ts';

/** What every part of the network is built on. */
export interface Core {
  store: Store;
  tasks: Tasks;
  people: People;
  log: Log;
}
