/** It does not exist, or the member may not see it: nobody can tell which. */
export class NotFound extends Error {
  override name = 'NotFound';
}

/** A member asked for something that cannot be done. The message is for them, and belongs at `field`. */
export class Refusal extends Error {
  override name = 'Refusal';

  constructor(
    message: string,
    readonly field?: string,
  ) {
    super(message);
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
    message: string,
    readonly retryAfterSeconds: number,
  ) {
    super(message);
  }
}
