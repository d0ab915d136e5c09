import { type OidcClientOptions, plainIssuer } from '../../../platform/oidc.ts';
import { script } from '../../../platform/redis/script.ts';
import type { MemberId } from '../../model/ids.ts';
import type { Store } from '../../storage/store.ts';

const setIdentityScript = script<'changed' | 'unchanged' | 'taken' | 'last'>(
  'fakebook/people/accounts/set-identity.lua',
);

export interface OidcOptions extends OidcClientOptions {
  /** What members call the provider. Default: its host name. */
  name?: string;
  /** Everyone who can log in there may join, whatever the rule for sign-up. */
  admitsAll?: boolean;
}

/** Who someone is at a provider, as their account stores it. An issuer has no space in it. */
export const identityOf = (issuer: string, subject: string): string => `${plainIssuer(issuer)} ${subject}`;

export async function idByIdentity({ redis, keys }: Store, identity: string): Promise<MemberId | undefined> {
  const id = Number(await redis.hget(keys.identities, identity)) as MemberId;
  return id && (await redis.hget(keys.account(id), 'identity')) === identity ? id : undefined;
}

/** An empty identity unlinks. It does not check who asks. */
export function setIdentity(store: Store, id: MemberId, identity: string) {
  const { keys } = store;
  return store.run(setIdentityScript, {
    keys: [keys.account(id), keys.identities, keys.passkeys(id)],
    args: [id, identity],
  });
}
