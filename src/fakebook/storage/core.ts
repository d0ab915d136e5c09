import { join } from 'node:path';
import { completeStore } from '../../platform/files/complete-store.ts';
import { DiskStore } from '../../platform/files/disk-store.ts';
import type { CompleteStore, FileStore } from '../../platform/files/file-store.ts';
import { Scratch } from '../../platform/files/scratch.ts';
import type { Log } from '../../platform/log.ts';
import { logOutages } from '../../platform/redis/connect.ts';
import { Activity } from './activity.ts';
import { AttachmentStore } from './attachment-store.ts';
import { FactBus } from './fact-bus.ts';
import type { SignupMode } from './network-settings.ts';
import { Network } from './network-settings.ts';
import { Quotas } from './quotas.ts';
import { People } from './records/people.ts';
import { Signals } from './signals.ts';
import type { Store } from './store.ts';
import { Tasks } from './tasks.ts';

/** What every part of the network is built on. */
export interface Core {
  store: Store;
  files: CompleteStore;
  quotas: Quotas;
  scratch: Scratch;
  tasks: Tasks;
  facts: FactBus;
  signals: Signals;
  people: People;
  network: Network;
  activity: Activity;
  attachments: AttachmentStore;
  log: Log;
}

interface CoreOptions {
  dataDir: string;
  files?: FileStore;
  keepOriginals?: boolean;
  siteName?: string;
  signup?: SignupMode;
  guardFirstAccount?: boolean;
}

export function createCore(store: Store, log: Log, options: CoreOptions): Core {
  logOutages(store.redis, log);
  const tasks = new Tasks(store, log);
  const files = completeStore(options.files ?? new DiskStore(options.dataDir));
  const quotas = new Quotas(store, files, options.dataDir);
  const scratch = new Scratch(join(options.dataDir, 'tmp'));
  const facts = new FactBus(tasks);
  return {
    store,
    log,
    tasks,
    files,
    quotas,
    scratch,
    people: new People(store),
    attachments: new AttachmentStore(
      { store, tasks, facts, files, scratch, quotas, log },
      options.keepOriginals,
    ),
    network: new Network(store, { ...options, name: options.siteName }),
    signals: new Signals(store),
    activity: new Activity(store),
    facts,
  };
}
