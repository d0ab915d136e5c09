import { NotFound, Refusal } from './errors.ts';

/** For work done on a member's behalf, where the rules saying no is an answer and not a fault. */
export function unlessRefused(error: unknown): undefined {
  if (!(error instanceof Refusal || error instanceof NotFound)) throw error;
  return undefined;
}
