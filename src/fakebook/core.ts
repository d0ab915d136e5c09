import type { FileStore } from '../files/file-store.ts';
import type { Scratch } from '../files/scratch.ts';
import type { Log } from '../log.ts';
import type { Store } from '../redis/store.ts';
import type { Activity } from './activity.ts';
import type { Signals } from './live/signals.ts';
import type { Network } from './network.ts';
import type { Nudges } from './nudges.ts';
import type { People } from './people.ts';
import type { Darkroom } from './photos/darkroom.ts';
import type { Tasks } from './tasks.ts';

/** What every part of the network is built on. */
export interface Core {
  store: Store;
  files: FileStore;
  scratch: Scratch;
  tasks: Tasks;
  signals: Signals;
  people: People;
  network: Network;
  nudges: Nudges;
  activity: Activity;
  darkroom: Darkroom;
  log: Log;
}
