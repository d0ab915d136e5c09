import type { Store } from '../store.ts';

export interface Progress {
  /** What an interrupted run last saved. */
  cursor?: string;
  save(cursor: string): Promise<void>;
}

export interface Migration {
  /** The format that it makes, from the one before. */
  to: number;
  /** After a crash, whatever followed the last `save` is done again, and must do no harm. */
  run(store: Store, progress: Progress): Promise<void>;
}

/** One for each format after the first, each in a numbered file beside this one. */
export const MIGRATIONS: Migration[] = [];
