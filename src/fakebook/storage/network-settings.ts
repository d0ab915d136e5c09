import { Refusal } from '../model/errors.ts';
import { limits } from '../model/limits.ts';
import { optionalLine, optionalText } from '../model/typed-text.ts';
import type { Store } from './store.ts';

const SIGNUP_MODES = ['open', 'invite', 'closed'] as const;
export type SignupMode = (typeof SIGNUP_MODES)[number];

const KINDS = ['family', 'community'] as const;
export type NetworkKind = (typeof KINDS)[number];

/** Each has a light and a dark set in `public/css/_colours.css`. */
export const COLOURS = ['clay', 'gold', 'green', 'teal', 'blue', 'violet', 'rose'] as const;

export interface NetworkSettings {
  name: string;
  signup: SignupMode;
  /** In a family everyone knows everyone. It changes what is offered and listed, never what may be seen. */
  kind: NetworkKind;
  membersMayInvite: boolean;
  colour: (typeof COLOURS)[number];
  /** A greeting and house rules, for members and those who hold an invitation. */
  welcome: string;
  /** A photo's id. */
  logo?: string;
  /** The admin has been through the first-run guide. */
  isSetUp: boolean;
}

/** What is left out stays as it is. */
export interface SettingsChange {
  name?: string;
  signup?: string;
  kind?: string;
  membersMayInvite?: boolean;
  colour?: string;
  welcome?: string;
}

type Configured = Pick<NetworkSettings, 'name' | 'signup'>;

function checkChoice(choices: readonly string[], typed: string | undefined, field: string): void {
  if (typed !== undefined && !choices.includes(typed)) throw new Refusal({ code: 'bad-field', field }, field);
}

/**
 * The network's settings. Both the environment and the admin can set the name and who may join. The later change
 * wins: the admin's choice is stored with the configured value that it overrode, and lapses if that changes.
 */
export class Network {
  readonly configured: Configured;
  private readonly isSignupConfigured: boolean;
  private readonly isGuarded: boolean;

  constructor(
    private readonly store: Store,
    options: Partial<Configured> & { guardFirstAccount?: boolean },
  ) {
    // The guard is no part of this, so that it cannot make an admin's choice lapse.
    this.configured = { name: options.name ?? 'Fakebook', signup: options.signup ?? 'open' };
    this.isSignupConfigured = options.signup !== undefined;
    this.isGuarded = options.guardFirstAccount ?? false;
  }

  async settings(): Promise<NetworkSettings> {
    const stored = await this.store.redis.hgetall(this.store.keys.settings);
    const chosen = (name: keyof Configured): string | undefined =>
      stored[`${name}:over`] === this.configured[name] ? stored[name] : undefined;
    const needsInvitation = !this.isSignupConfigured && (this.isGuarded || 'wasGuarded' in stored);
    return {
      name: chosen('name') ?? this.configured.name,
      signup: (chosen('signup') as SignupMode) ?? (needsInvitation ? 'invite' : this.configured.signup),
      kind: (stored.kind as NetworkKind) ?? 'community',
      membersMayInvite: stored.membersMayInvite === '1',
      colour: COLOURS.find((colour) => colour === stored.colour) ?? 'clay',
      welcome: stored.welcome ?? '',
      logo: stored.logo,
      isSetUp: 'isSetUp' in stored,
    };
  }

  async isFamily(): Promise<boolean> {
    return (await this.store.redis.hget(this.store.keys.settings, 'kind')) === 'family';
  }

  /** Keeps invitations as the default, even if the network is later started without the guard. */
  async rememberGuard(): Promise<void> {
    if (this.isGuarded) await this.store.redis.hset(this.store.keys.settings, 'wasGuarded', 1);
  }

  /** With no check of who asks: members go through `Administration`. */
  async change(typed: SettingsChange): Promise<void> {
    const { signup, kind, colour, membersMayInvite } = typed;
    const name = typed.name && optionalLine(typed.name, limits.name, 'name');
    if (name === '') throw new Refusal({ code: 'blank-network-name' }, 'name');
    checkChoice(SIGNUP_MODES, signup, 'signup');
    checkChoice(KINDS, kind, 'kind');
    checkChoice(COLOURS, colour, 'colour');
    const fields = Object.entries({
      name,
      signup,
      'name:over': name && this.configured.name,
      'signup:over': signup && this.configured.signup,
      kind,
      colour,
      membersMayInvite: membersMayInvite === undefined ? undefined : Number(membersMayInvite),
      welcome: typed.welcome && optionalText(typed.welcome, limits.welcome, 'welcome'),
      isSetUp: 1,
    });
    const given = fields.filter(([, value]) => value !== undefined);
    await this.store.redis.hset(this.store.keys.settings, Object.fromEntries(given));
  }
}
