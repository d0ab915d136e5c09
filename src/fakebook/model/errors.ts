import type { RefusalCode, RefusalReason } from './refusals.ts';
import { sentenceFor } from './refusals.ts';

/** It does not exist, or the member may not see it: nobody can tell which. */
export class NotFound extends Error {
  override name = 'NotFound';
}

/** A member asked for something that cannot be done. The message is for them, in English, and belongs at `field`. */
export class Refusal extends Error {
  override name = 'Refusal';
  /** Names the cause, as `email-taken`. It is `other` for a refusal that was made from a bare sentence. */
  readonly code: RefusalCode | 'other';
  /** What the sentence quotes, such as a limit. */
  readonly values: Record<string, string | number>;

  constructor(
    reason: RefusalReason | string,
    readonly field?: string,
  ) {
    super(typeof reason === 'string' ? reason : sentenceFor(reason));
    const { code, ...values } = typeof reason === 'string' ? { code: 'other' as const } : reason;
    this.code = code;
    this.values = values;
  }
}

/** The member can see the thing, but may not do this to it. */
export class Forbidden extends Refusal {
  override name = 'Forbidden';
}

/** A rate limit was reached. */
export class TooOften extends Refusal {
  override name = 'TooOften';

  constructor(
    reason: RefusalReason | string,
    readonly retryAfterSeconds: number,
  ) {
    super(reason);
  }
}

/** For work done on a member's behalf, where the rules saying no is an answer and not a fault. */
export function unlessRefused(error: unknown): undefined {
  if (!(error instanceof Refusal || error instanceof NotFound)) throw error;
  return undefined;
}
