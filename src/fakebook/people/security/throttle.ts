import type { RateLimiterRedis } from 'rate-limiter-flexible';
import { digestOf } from '../../../platform/tokens.ts';
import { TooOften } from '../../model/errors.ts';
import type { Store } from '../../storage/store.ts';

interface Allowance {
  points: number;
  minutes: number;
  /** Only wrong tries count. */
  isForGuesses?: boolean;
}

/** Those by network address leave room for a class of 40 behind one router, mistakes included. */
export const ALLOWANCES = {
  loginFromAddress: { points: 200, minutes: 15, isForGuesses: true },
  loginToAccountFromAddress: { points: 10, minutes: 15, isForGuesses: true },
  loginToAccount: { points: 50, minutes: 60, isForGuesses: true },
  loginOnKnownDevice: { points: 10, minutes: 15, isForGuesses: true },
  code: { points: 10, minutes: 60, isForGuesses: true },
  passwordCheck: { points: 10, minutes: 15, isForGuesses: true },
  signUp: { points: 150, minutes: 15 },
  username: { points: 1000, minutes: 15 },
  ticket: { points: 300, minutes: 15 },
  resetFromAddress: { points: 60, minutes: 60 },
  resetOfAccount: { points: 5, minutes: 60 },
  emailChange: { points: 10, minutes: 60 },
  post: { points: 30, minutes: 5 },
  comment: { points: 60, minutes: 5 },
  message: { points: 60, minutes: 1 },
  upload: { points: 1000, minutes: 15 },
  friendRequest: { points: 100, minutes: 60 },
  report: { points: 20, minutes: 60 },
  zip: { points: 20, minutes: 60 },
  fullSize: { points: 300, minutes: 15 },
  invitation: { points: 10, minutes: 60 },
  invitationPreview: { points: 60, minutes: 60 },
} satisfies Record<string, Allowance>;

/** An allowance, and whose it is. */
export type Charge = [name: keyof typeof ALLOWANCES, ...who: (string | number)[]];

const allowanceOf = ([name]: Charge): Allowance => ALLOWANCES[name];
const keyOf = ([, ...who]: Charge): string => digestOf(JSON.stringify(who)).slice(0, 32);

/** Rate limits that all processes share. Each count is one key, so they need no common slot. */
export class Throttle {
  private readonly limiters = new Map<string, RateLimiterRedis>();

  constructor(private readonly store: Store) {}

  /** In order, so that a try which a narrow limit refuses takes nothing from the wider ones after it. */
  async charge(charges: Charge[]): Promise<void> {
    for (const charge of charges) {
      const limiter = await this.limiterFor(charge);
      await limiter.consume(keyOf(charge)).catch((reason: Error | { msBeforeNext: number }) => {
        if (!('msBeforeNext' in reason)) throw reason;
        const seconds = Math.max(1, Math.ceil(reason.msBeforeNext / 1000));
        const code = allowanceOf(charge).isForGuesses ? 'too-many-guesses' : 'too-often';
        throw new TooOften({ code, seconds }, seconds);
      });
    }
  }

  /** A guess is charged before it is judged, or many at once would all pass. A right one is then given back. */
  async refundGuesses(charges: Charge[]): Promise<void> {
    const guesses = charges.filter((charge) => allowanceOf(charge).isForGuesses);
    await Promise.all(guesses.map(async (charge) => (await this.limiterFor(charge)).reward(keyOf(charge))));
  }

  private async limiterFor(charge: Charge): Promise<RateLimiterRedis> {
    const [name] = charge;
    const known = this.limiters.get(name);
    if (known) return known;
    const { RateLimiterRedis } = await import('rate-limiter-flexible');
    const { points, minutes } = allowanceOf(charge);
    const limiter = new RateLimiterRedis({
      storeClient: this.store.redis,
      keyPrefix: `${this.store.keys.rateLimitPrefix}:${name}`,
      points,
      duration: minutes * 60,
    });
    this.limiters.set(name, limiter);
    return limiter;
  }
}
