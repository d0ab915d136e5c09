import { replaceField } from '../../../platform/redis/replace-field.ts';
import { MINUTE } from '../../../platform/time/units.ts';
import type { MemberId } from '../../model/ids.ts';
import type { Audience } from '../../model/post.ts';
import { importKeys } from '../../storage/keys.ts';
import type { Store } from '../../storage/store.ts';
import type { ChatChoices } from './choices.ts';
import type { Report } from './formats/tally.ts';
import type { Preview } from './preview.ts';

export interface StoredPart {
  /** Its name in the file store. */
  file: string;
  name: string;
  bytes: number;
}

interface Ready {
  phase: 'ready';
  parts: StoredPart[];
  preview: Preview;
  /** Why a further part was not taken. */
  problem?: string;
}

/** Where a member's import stands. */
export type State =
  | { phase: 'idle'; report?: Report; problem?: string; finished?: 'changing' | 'undoing' }
  | { phase: 'reading'; parts: StoredPart[]; earlier?: Ready }
  | Ready
  | {
      phase: 'importing';
      parts: StoredPart[];
      preview: Preview;
      runId: string;
      audience: Audience;
      chat?: ChatChoices;
    }
  | { phase: 'changing'; audience: Audience; report?: Report }
  /** Without a `runId`, all imports. */
  | { phase: 'undoing'; runId?: string };

/** Work that nobody holds and that has not moved for this long has used up its tries. */
const STALLED_AFTER_MS = 2 * MINUTE;

const IDLE = JSON.stringify({ phase: 'idle' });

/** A member with nothing to show has no record. */
function recordOf(state: State): string {
  const record = JSON.stringify(state);
  return record === IDLE ? '' : record;
}

export const isWorking = ({ phase }: State): boolean => phase !== 'idle' && phase !== 'ready';
export const partsOf = (state: State): StoredPart[] => ('parts' in state ? state.parts : []);
export const reportOf = (state: State): Report | undefined => ('report' in state ? state.report : undefined);

export async function readState(store: Store, memberId: MemberId): Promise<State> {
  return JSON.parse((await store.redis.hget(importKeys(store, memberId).state, 'state')) ?? IDLE) as State;
}

export async function readProgress(
  store: Store,
  memberId: MemberId,
): Promise<{ state: State; percent: number; isStalled: boolean }> {
  const keys = importKeys(store, memberId);
  const [state, [percent, movedAt], isHeld] = await Promise.all([
    readState(store, memberId),
    store.redis.hmget(keys.state, 'percent', 'movedAt'),
    store.redis.exists(keys.lock),
  ]);
  const isStalled = isWorking(state) && !isHeld && Date.now() - Number(movedAt) > STALLED_AFTER_MS;
  return { state, percent: Number(percent), isStalled };
}

/** False if the state is no longer `from`: the member has stopped the work, or a double click came first. */
export async function moveState(store: Store, memberId: MemberId, from: State, to: State): Promise<boolean> {
  const key = importKeys(store, memberId).state;
  const hasMoved = await replaceField(store, key, 'state', { from: recordOf(from), to: recordOf(to) });
  if (hasMoved && isWorking(to)) await store.redis.hset(key, { percent: 0, movedAt: Date.now() });
  else if (hasMoved) await store.redis.hdel(key, 'percent', 'movedAt');
  return hasMoved;
}
