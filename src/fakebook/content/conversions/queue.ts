import type { Facts } from '../../model/facts.ts';
import type { Place } from '../../model/photo.ts';
import type { Store } from '../../storage/store.ts';

/** Names a video or a recording. */
export type Reference = Facts['media-added'];

/**
 * In the order in which they are served. A `new` file is converted at once if that is quick, and otherwise becomes
 * `slow`. Imports are `last`, and what needs ffmpeg to be installed is `parked`.
 */
const TURNS = ['new', 'slow', 'last', 'parked'] as const;
export type Turn = (typeof TURNS)[number];

/** A score is the turn's place in this unit, plus the time of queueing. */
const TURN_UNIT = 1e13;

const PROGRESS_KEPT_MS = 10_000;

export interface Queued extends Reference {
  turn: Turn;
  since: number;
}

const entryOf = ({ place, id }: Reference): string => `${place.kind} ${place.id} ${id}`;

const scoreOf = (turn: Turn, since = Date.now()): number => TURNS.indexOf(turn) * TURN_UNIT + since;

/**
 * What is still to be converted. An entry is added only once its record exists, and stays until all is done, so a
 * process may die at any point.
 */
export class ConversionQueue {
  constructor(private readonly store: Store) {}

  /** One that is already queued keeps its turn. */
  async add(reference: Reference, turn: Turn): Promise<void> {
    await this.store.redis.zadd(this.store.keys.conversions, 'NX', scoreOf(turn), entryOf(reference));
  }

  async move(reference: Reference & { since?: number }, turn: Turn): Promise<void> {
    const score = scoreOf(turn, reference.since);
    await this.store.redis.zadd(this.store.keys.conversions, score, entryOf(reference));
  }

  async remove(reference: Reference): Promise<void> {
    await this.store.redis.zrem(this.store.keys.conversions, entryOf(reference));
  }

  async has(reference: Reference): Promise<boolean> {
    return (await this.store.redis.zscore(this.store.keys.conversions, entryOf(reference))) !== null;
  }

  async first(): Promise<Queued | undefined> {
    const [entry, score] = await this.store.redis.zrange(this.store.keys.conversions, '0', '0', 'WITHSCORES');
    if (!entry) return undefined;
    const [kind, placeId, id = ''] = entry.split(' ');
    return {
      place: { kind, id: Number(placeId) } as Place,
      id,
      turn: TURNS[Math.floor(Number(score) / TURN_UNIT)] ?? 'last',
      since: Number(score) % TURN_UNIT,
    };
  }

  /** How many have a turn from the one to the other. */
  count(from: Turn, to = from): Promise<number> {
    const { redis, keys } = this.store;
    return redis.zcount(keys.conversions, scoreOf(from, 0), scoreOf(to, TURN_UNIT - 1));
  }

  async setProgress(id: string, share: number): Promise<void> {
    await this.store.redis.set(this.store.keys.conversionProgress(id), share, 'PX', PROGRESS_KEPT_MS);
  }

  /** From 0 to 1, while it is being converted. */
  async progress(id: string): Promise<number | undefined> {
    const share = await this.store.redis.get(this.store.keys.conversionProgress(id));
    return share === null ? undefined : Number(share);
  }
}
