import { join } from 'node:path';
import { DiskStore } from '../files/disk-store.ts';
import type { FileStore } from '../files/file-store.ts';
import { Scratch } from '../files/scratch.ts';
import type { Log } from '../log.ts';
import { logOutages } from '../redis/connect.ts';
import type { Store } from '../redis/store.ts';
import { Activity } from './activity.ts';
import { Signals } from './live/signals.ts';
import { Network } from './network.ts';
import { Nudges } from './nudges.ts';
import type { FakebookOptions } from './options.ts';
import { People } from './people.ts';
import { Darkroom } from './photos/darkroom.ts';
import { Tasks } from './tasks.ts';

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

export function createCore(store: Store, log: Log, options: FakebookOptions & { dataDir: string }): Core {
  logOutages(store.redis, log);
  const tasks = new Tasks(store, log);
  const files = options.files ?? new DiskStore(options.dataDir);
  const scratch = new Scratch(join(options.dataDir, 'tmp'));
  return {
    store,
    log,
    tasks,
    files,
    scratch,
    people: new People(store),
    darkroom: new Darkroom(store, tasks, files, scratch),
    network: new Network(store, { name: options.siteName ?? 'Fakebook', signup: options.signup ?? 'open' }),
    signals: new Signals(store),
    activity: new Activity(store),
    nudges: new Nudges(),
  };
}
