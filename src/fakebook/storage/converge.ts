import { isDeepStrictEqual } from 'node:util';

/**
 * Brings derived data in line with a record in another slot. The record is read again afterwards, and the work
 * repeated if it moved, so that of two racing runs the slower cannot leave an old state behind.
 */
export async function converge<State>(
  read: () => Promise<State>,
  apply: (state: State, superseded?: State) => Promise<unknown>,
): Promise<State> {
  let superseded: State | undefined;
  for (let state = await read(); ; ) {
    await apply(state, superseded);
    const latest = await read();
    if (isDeepStrictEqual(latest, state)) return state;
    [superseded, state] = [state, latest];
  }
}
