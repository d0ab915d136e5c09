import { randomBytes } from 'node:crypto';
import { digestOf } from '../../../platform/tokens.ts';
import { networkSecret } from '../../storage/secrets.ts';
import type { Store } from '../../storage/store.ts';

/** `create-account.lua` checks this secret, and deletes it. */
const SECRET = 'firstAccount';

/** Keeps a stranger who finds an empty network from becoming its admin. */
export class FirstAccount {
  constructor(
    private readonly store: Store,
    readonly isGuarded: boolean,
  ) {}

  async needsLink(): Promise<boolean> {
    return this.isGuarded && !(await this.store.redis.exists(this.store.keys.members));
  }

  async path(): Promise<string | undefined> {
    if (!(await this.needsLink())) return undefined;
    return `/join/${await networkSecret(this.store, SECRET, () => randomBytes(16).toString('hex'))}`;
  }

  async accepts(code: string): Promise<boolean> {
    const kept = (await this.needsLink()) && (await this.store.redis.hget(this.store.keys.secrets, SECRET));
    // Digests are compared, so that the time taken says nothing of the code.
    return Boolean(kept && digestOf(kept) === digestOf(code));
  }
}
