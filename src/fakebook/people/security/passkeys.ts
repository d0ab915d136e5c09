import type { AuthenticationResponseJSON, RegistrationResponseJSON } from '@simplewebauthn/server';
import { plainIssuer } from '../../../platform/oidc.ts';
import { replaceField } from '../../../platform/redis/replace-field.ts';
import { script } from '../../../platform/redis/script.ts';
import { MINUTE } from '../../../platform/time/units.ts';
import { NotFound, Refusal } from '../../model/errors.ts';
import type { MemberId } from '../../model/ids.ts';
import { limits } from '../../model/limits.ts';
import { fullNameOf } from '../../model/person.ts';
import { optionalLine } from '../../model/typed-text.ts';
import type { Application } from '../accounts/sign-ups.ts';
import type { Confirmation, Dependencies } from './dependencies.ts';
import { NOBODY } from './tickets.ts';

const removePasskeyScript = script<'removed' | 'missing' | 'last'>(
  'fakebook/people/security/remove-passkey.lua',
);

const MOST_PASSKEYS = 20;
const CHALLENGE_MS = 5 * MINUTE;
const LONGEST_CREDENTIAL = 32_000;

export interface Passkey {
  id: string;
  name: string;
  addedAt: number;
  usedAt?: number;
}

interface StoredPasskey extends Passkey {
  publicKey: string;
  counter: number;
}

interface Owner {
  id: MemberId;
  login: string;
  fullName: string;
}

/** A browser's answer to a challenge. `credential` is JSON. */
export interface Answer {
  ticket: string;
  credential: string;
}

const webauthn = () => import('@simplewebauthn/server');
const hostOf = (origin: string): string => new URL(origin).hostname;

function refuse(): never {
  throw new Refusal({ code: 'bad-passkey' });
}

/** The library checks the rest of its shape. */
function parse<Credential extends { id: string }>(json: string): Credential {
  try {
    const credential = json.length <= LONGEST_CREDENTIAL && JSON.parse(json);
    return /^[\w-]+$/.test(credential.id) && typeof credential.id === 'string' ? credential : refuse();
  } catch {
    return refuse();
  }
}

async function verifyNew(credential: string, challenge: string, origin: string): Promise<StoredPasskey> {
  const { registrationInfo } = await (await webauthn())
    .verifyRegistrationResponse({
      response: parse<RegistrationResponseJSON>(credential),
      expectedChallenge: challenge,
      expectedOrigin: origin,
      expectedRPID: hostOf(origin),
    })
    .catch(refuse);
  const { id, counter, publicKey } = registrationInfo?.credential ?? refuse();
  return {
    id,
    name: '',
    addedAt: Date.now(),
    publicKey: Buffer.from(publicKey).toString('base64url'),
    counter,
  };
}

/** A passkey is a whole login: the device must verify its user, so it is two factors by itself. */
export class Passkeys {
  constructor(private readonly dependencies: Dependencies) {}

  async list(memberId: MemberId): Promise<Passkey[]> {
    const { redis, keys } = this.dependencies.store;
    return (await redis.hvals(keys.passkeys(memberId)))
      .map((json) => JSON.parse(json) as StoredPasskey)
      .map(({ id, name, addedAt, usedAt }) => ({ id, name, addedAt, usedAt }))
      .sort((a, b) => a.addedAt - b.addedAt);
  }

  async beginAdding(memberId: MemberId, password: Confirmation, origin: string) {
    const { accounts, tickets, confirmPassword } = this.dependencies;
    await confirmPassword(memberId, password);
    const [account, held] = await Promise.all([accounts.own(memberId), this.list(memberId)]);
    if (!account) throw new NotFound();
    if (held.length >= MOST_PASSKEYS) throw new Refusal({ code: 'too-many-passkeys', limit: MOST_PASSKEYS });
    const owner = { id: memberId, login: account.username ?? account.email, fullName: account.fullName };
    const options = await this.optionsFor(owner, origin, held);
    return { options, ticket: await tickets.issue('new-passkey', memberId, CHALLENGE_MS, options.challenge) };
  }

  async finishAdding(memberId: MemberId, form: Answer & { name: string }, origin: string): Promise<void> {
    const { store, tickets, securityMail } = this.dependencies;
    const name = optionalLine(form.name, limits.name, 'name');
    const ticket = await tickets.redeem('new-passkey', form.ticket);
    if (ticket?.memberId !== memberId) throw new Refusal({ code: 'took-too-long' });
    const passkey = { ...(await verifyNew(form.credential, ticket.value, origin)), name };
    await store.redis.hset(store.keys.passkeys(memberId), passkey.id, JSON.stringify(passkey));
    await securityMail.notice(memberId, 'passkeyAdded');
  }

  async beginSignUp(form: Application, origin: string) {
    const { accounts, tickets } = this.dependencies;
    const { id, login, name, surname } = await accounts.signUps.reserve(form);
    const options = await this.optionsFor({ id, login, fullName: fullNameOf(name, surname) }, origin);
    const ticket = await tickets.issue('first-passkey', NOBODY, CHALLENGE_MS, `${id} ${options.challenge}`);
    return { options, ticket };
  }

  /** Makes an account that has this passkey and no password. */
  async finishSignUp(form: Application, answer: Answer, origin: string): Promise<MemberId> {
    const { accounts, tickets } = this.dependencies;
    const [id, challenge] = (await tickets.redeem('first-passkey', answer.ticket))?.value.split(' ') ?? [];
    if (!challenge) throw new Refusal({ code: 'took-too-long' });
    const memberId = Number(id) as MemberId;
    await accounts.signUps.withPasskey(memberId, form, await verifyNew(answer.credential, challenge, origin));
    return memberId;
  }

  /** For a member with no password, this stands in for typing it. */
  async confirm(memberId: MemberId, sessionId: string, answer: Answer, origin: string): Promise<void> {
    if ((await this.finishLogin(answer, origin)) !== memberId) refuse();
    await this.dependencies.sessions.confirm(sessionId);
  }

  async remove(memberId: MemberId, id: string, password: Confirmation): Promise<void> {
    const { store, securityMail, confirmPassword, oidc } = this.dependencies;
    await confirmPassword(memberId, password);
    const keys = [store.keys.account(memberId), store.keys.passkeys(memberId)];
    const outcome = await store.run(removePasskeyScript, {
      keys,
      args: [id, oidc ? plainIssuer(oidc.issuer) : ''],
    });
    if (outcome === 'last') throw new Refusal({ code: 'last-way-in' });
    if (outcome === 'removed') await securityMail.notice(memberId, 'passkeyRemoved');
  }

  /** With no check of who asks. */
  async removeAllBut(memberId: MemberId, keptIds: string[]): Promise<void> {
    const { store, securityMail } = this.dependencies;
    const key = store.keys.passkeys(memberId);
    const ids = (await store.redis.hkeys(key)).filter((id) => !keptIds.includes(id));
    if (ids.length === 0) return;
    await store.redis.hdel(key, ...ids);
    await securityMail.notice(memberId, 'passkeyRemoved');
  }

  /** With no check of who asks. Says whether there were any. */
  async clear(memberId: MemberId): Promise<boolean> {
    const { redis, keys } = this.dependencies.store;
    return (await redis.del(keys.passkeys(memberId))) > 0;
  }

  async beginLogin(origin: string) {
    const options = await (await webauthn()).generateAuthenticationOptions({
      rpID: hostOf(origin),
      userVerification: 'required',
    });
    const ticket = await this.dependencies.tickets.issue(
      'passkey-login',
      NOBODY,
      CHALLENGE_MS,
      options.challenge,
    );
    return { options, ticket };
  }

  async finishLogin(answer: Answer, origin: string): Promise<MemberId> {
    const { store, tickets } = this.dependencies;
    const ticket = await tickets.redeem('passkey-login', answer.ticket);
    if (!ticket) throw new Refusal({ code: 'took-too-long' });
    const response = parse<AuthenticationResponseJSON>(answer.credential);
    const handle = response.response?.userHandle;
    const memberId = Number(
      typeof handle === 'string' ? Buffer.from(handle, 'base64url') : refuse(),
    ) as MemberId;
    const key = store.keys.passkeys(memberId);
    const stored = (await store.redis.hget(key, response.id)) ?? refuse();
    const passkey = JSON.parse(stored) as StoredPasskey;

    const { verified, authenticationInfo } = await (await webauthn())
      .verifyAuthenticationResponse({
        response,
        expectedChallenge: ticket.value,
        expectedOrigin: origin,
        expectedRPID: hostOf(origin),
        credential: { ...passkey, publicKey: new Uint8Array(Buffer.from(passkey.publicKey, 'base64url')) },
      })
      .catch(refuse);
    if (!verified) refuse();
    // A plain write could bring back a passkey that was removed meanwhile.
    const used = JSON.stringify({ ...passkey, counter: authenticationInfo.newCounter, usedAt: Date.now() });
    if (!(await replaceField(store, key, passkey.id, { from: stored, to: used }))) refuse();
    return memberId;
  }

  private async optionsFor(owner: Owner, origin: string, held: Passkey[] = []) {
    return (await webauthn()).generateRegistrationOptions({
      rpName: (await this.dependencies.network.settings()).name,
      rpID: hostOf(origin),
      // The device hands this back at login, so no index from passkey to member is needed.
      userID: new TextEncoder().encode(String(owner.id)),
      userName: owner.login,
      userDisplayName: owner.fullName,
      excludeCredentials: held.map(({ id }) => ({ id })),
      authenticatorSelection: { residentKey: 'required', userVerification: 'required' },
    });
  }
}
