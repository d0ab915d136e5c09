import { Refusal } from '../model/errors.ts';
import { limits } from '../model/limits.ts';
import { optionalLine } from '../model/typed-text.ts';
import type { Store } from './store.ts';

const SIGNUP_MODES = ['open', 'invite', 'closed'] as const;
export type SignupMode = (typeof SIGNUP_MODES)[number];

export interface NetworkSettings {
  name: string;
  signup: SignupMode;
  /** The admin has been through the first-run guide. */
  isSetUp: boolean;
}

type Configured = Pick<NetworkSettings, 'name' | 'signup'>;

/**
 * The settings that both the environment and the admin can set. The later change wins: the admin's choice is
 * stored with the configured value that it overrode, and lapses if that changes.
 */
export class Network {
  constructor(
    private readonly store: Store,
    readonly configured: Configured,
  ) {}

  async settings(): Promise<NetworkSettings> {
    const stored = await this.store.redis.hgetall(this.store.keys.settings);
    const current = (name: keyof Configured): string =>
      (stored[`${name}:over`] === this.configured[name] && stored[name]) || this.configured[name];
    return { name: current('name'), signup: current('signup') as SignupMode, isSetUp: 'isSetUp' in stored };
  }

  /** With no check of who asks: members go through `Administration`. */
  async change(typed: { name: string; signup: string }): Promise<void> {
    const name = optionalLine(typed.name, limits.name, 'name');
    if (!name) throw new Refusal({ code: 'blank-network-name' }, 'name');
    if (!SIGNUP_MODES.some((mode) => mode === typed.signup))
      throw new Refusal({ code: 'bad-field', field: 'signup' }, 'signup');
    const overridden = { 'name:over': this.configured.name, 'signup:over': this.configured.signup };
    await this.store.redis.hset(this.store.keys.settings, {
      name,
      signup: typed.signup,
      ...overridden,
      isSetUp: 1,
    });
  }
}
