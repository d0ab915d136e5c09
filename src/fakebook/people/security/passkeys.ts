import type { AuthenticationResponseJSON, RegistrationResponseJSON } from '@simplewebauthn/server';
import { replaceField } from '../../../platform/redis/replace-field.ts';
import { MINUTE } from '../../../platform/time/units.ts';
import { NotFound, Refusal } from '../../model/errors.ts';
import type { MemberId } from '../../model/ids.ts';
import { limits } from '../../model/limits.ts';
import { optionalLine } from '../../model/typed-text.ts';
import type { Dependencies } from './dependencies.ts';
import { NOBODY } from './tickets.ts';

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

  async beginAdding(memberId: MemberId, password: string, origin: string) {
    const { accounts, network, tickets, confirmPassword } = this.dependencies;
    await confirmPassword(memberId, password);
    const [account, held, { name }] = await Promise.all([
      accounts.own(memberId),
      this.list(memberId),
      network.settings(),
    ]);
    if (!account) throw new NotFound();
    if (held.length >= MOST_PASSKEYS) throw new Refusal({ code: 'too-many-passkeys', limit: MOST_PASSKEYS });
    const options = await (await webauthn()).generateRegistrationOptions({
      rpName: name,
      rpID: hostOf(origin),
      // The device hands this back at login, so no index from passkey to member is needed.
      userID: new TextEncoder().encode(String(memberId)),
      userName: account.username ?? account.email,
      userDisplayName: account.fullName,
      excludeCredentials: held.map(({ id }) => ({ id })),
      authenticatorSelection: { residentKey: 'required', userVerification: 'required' },
    });
    return { options, ticket: await tickets.issue('new-passkey', memberId, CHALLENGE_MS, options.challenge) };
  }

  async finishAdding(memberId: MemberId, form: Answer & { name: string }, origin: string): Promise<void> {
    const { store, tickets, securityMail } = this.dependencies;
    const name = optionalLine(form.name, limits.name, 'name');
    const ticket = await tickets.redeem('new-passkey', form.ticket);
    if (ticket?.memberId !== memberId) throw new Refusal({ code: 'took-too-long' });
    const { registrationInfo } = await (await webauthn())
      .verifyRegistrationResponse({
        response: parse<RegistrationResponseJSON>(form.credential),
        expectedChallenge: ticket.value,
        expectedOrigin: origin,
        expectedRPID: hostOf(origin),
      })
      .catch(refuse);
    const { id, counter, publicKey: bytes } = registrationInfo?.credential ?? refuse();
    const publicKey = Buffer.from(bytes).toString('base64url');
    const passkey: StoredPasskey = { id, name, addedAt: Date.now(), publicKey, counter };
    await store.redis.hset(store.keys.passkeys(memberId), id, JSON.stringify(passkey));
    await securityMail.notice(memberId, 'passkeyAdded');
  }

  async remove(memberId: MemberId, id: string, password: string): Promise<void> {
    const { store, securityMail, confirmPassword } = this.dependencies;
    await confirmPassword(memberId, password);
    if (await store.redis.hdel(store.keys.passkeys(memberId), id))
      await securityMail.notice(memberId, 'passkeyRemoved');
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
}
