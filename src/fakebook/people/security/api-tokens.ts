import { replaceField } from '../../../platform/redis/replace-field.ts';
import { MINUTE } from '../../../platform/time/units.ts';
import { digestOf, newToken } from '../../../platform/tokens.ts';
import { Forbidden, Refusal } from '../../model/errors.ts';
import type { MemberId } from '../../model/ids.ts';
import { limits } from '../../model/limits.ts';
import { optionalLine } from '../../model/typed-text.ts';
import type { Core } from '../../storage/core.ts';
import type { Dependencies } from './dependencies.ts';

const MOST_TOKENS = 20;
const NOTE_USE_AFTER_MS = 10 * MINUTE;

export type TokenScope = 'read' | 'write';

interface NewToken {
  name: string;
  scope: TokenScope;
  isAdmin?: boolean;
  expiresAt?: number;
}

interface ApiToken extends NewToken {
  /** The digest of the secret: it names the token, and opens nothing. */
  id: string;
  isAdmin: boolean;
  createdAt: number;
  /** To within ten minutes. */
  usedAt?: number;
}

export interface ListedToken extends ApiToken {
  hasExpired: boolean;
}

interface StoredToken extends Omit<ApiToken, 'id'> {
  /** Of the password that it was made under, so it dies the moment that changes, even if the process does too. */
  stamp: string;
}

/** Who a request acts as, and what it may do. */
export interface Bearer {
  memberId: MemberId;
  tokenId: string;
  scope: TokenScope;
  /** The token was given admin rights, and its member still has them. */
  isAdmin: boolean;
}

const hasExpired = ({ expiresAt = Infinity }: NewToken): boolean => expiresAt <= Date.now();

function checkToken({ name: typed, scope, isAdmin = false, expiresAt }: NewToken) {
  const name = optionalLine(typed, limits.name, 'name');
  if (!name) throw new Refusal({ code: 'blank-token-name' }, 'name');
  if (scope !== 'read' && scope !== 'write') throw new Refusal({ code: 'bad-token-scope' }, 'scope');
  if (expiresAt !== undefined && !(new Date(expiresAt).getTime() > Date.now()))
    throw new Refusal({ code: 'bad-token-expiry' }, 'expires');
  return { name, scope, isAdmin, expiresAt };
}

export async function revokeTokens(
  { store, signals }: Pick<Core, 'store' | 'signals'>,
  { memberId }: { memberId: MemberId },
): Promise<void> {
  if (await store.redis.del(store.keys.apiTokens(memberId)))
    await signals.send({ kind: 'badges', to: [memberId] });
}

/** The secrets by which members' scripts use the API. Only their digests are stored. */
export class ApiTokens {
  constructor(
    private readonly core: Pick<Core, 'store' | 'signals'>,
    private readonly securityMail: Dependencies['securityMail'],
  ) {}

  /**
   * Returns the secret, which cannot be read again. It holds the member's id, so that `check` needs one round trip.
   * `confirm` throws unless it is the member who asks.
   */
  async create(memberId: MemberId, form: NewToken, confirm?: () => Promise<void>): Promise<string> {
    const { redis, keys } = this.core.store;
    const token = checkToken(form);
    const stamp = await this.stampOf(memberId);
    await confirm?.();
    if (token.isAdmin && !(await redis.sismember(keys.admins, memberId)))
      throw new Forbidden({ code: 'admin-token' });
    if ((await this.list(memberId)).length >= MOST_TOKENS)
      throw new Refusal({ code: 'too-many-tokens', limit: MOST_TOKENS });

    const secret = `fkb_${memberId}_${newToken()}`;
    const id = digestOf(secret);
    await redis.hset(
      keys.apiTokens(memberId),
      id,
      JSON.stringify({ ...token, createdAt: Date.now(), stamp }),
    );
    // A suspension or reset that came meanwhile has missed this one.
    if (!stamp || stamp !== (await this.stampOf(memberId))) {
      await this.revoke(memberId, id);
      throw new Refusal({ code: 'took-too-long' });
    }
    await this.securityMail.notice(memberId, 'tokenMade');
    return secret;
  }

  /** Judges a secret afresh, and notes its use now and then. */
  async check(secret: string): Promise<Bearer | undefined> {
    const { store } = this.core;
    const memberId = Number(/^fkb_(\d{1,14})_/.exec(secret)?.[1]) as MemberId;
    if (!memberId) return undefined;
    const tokenId = digestOf(secret);
    const [found, isAdmin] = await Promise.all([
      this.find(memberId, tokenId),
      store.redis.sismember(store.keys.admins, memberId),
    ]);
    if (!found) return undefined;
    const { token, json } = found;
    if (Date.now() - (token.usedAt ?? 0) > NOTE_USE_AFTER_MS) {
      // A plain write could bring back a token that was revoked meanwhile.
      const used = JSON.stringify({ ...token, usedAt: Date.now() });
      await replaceField(store, store.keys.apiTokens(memberId), tokenId, { from: json, to: used });
    }
    return { memberId, tokenId, scope: token.scope, isAdmin: token.isAdmin && isAdmin === 1 };
  }

  async isAlive(memberId: MemberId, id: string): Promise<boolean> {
    return (await this.find(memberId, id)) !== undefined;
  }

  /** The newest first. One that has expired stays until it is revoked, to explain why its script has stopped. */
  async list(memberId: MemberId): Promise<ListedToken[]> {
    const { redis, keys } = this.core.store;
    const [stored, current] = await Promise.all([
      redis.hgetall(keys.apiTokens(memberId)),
      this.stampOf(memberId),
    ]);
    return Object.entries(stored)
      .flatMap(([id, json]) => {
        const { stamp, ...token } = JSON.parse(json) as StoredToken;
        return stamp === current ? { ...token, id, hasExpired: hasExpired(token) } : [];
      })
      .sort((a, b) => b.createdAt - a.createdAt);
  }

  async revoke(memberId: MemberId, id: string): Promise<void> {
    const { store, signals } = this.core;
    // A live stream checks its token on any signal, and so closes.
    if (await store.redis.hdel(store.keys.apiTokens(memberId), id))
      await signals.send({ kind: 'badges', to: [memberId] });
  }

  revokeAll(memberId: MemberId): Promise<void> {
    return revokeTokens(this.core, { memberId });
  }

  private async find(memberId: MemberId, id: string) {
    const { redis, keys } = this.core.store;
    const [json, stamp] = await Promise.all([
      redis.hget(keys.apiTokens(memberId), id),
      this.stampOf(memberId),
    ]);
    if (!json) return undefined;
    const token = JSON.parse(json) as StoredToken;
    return stamp && token.stamp === stamp && !hasExpired(token) ? { token, json } : undefined;
  }

  /** Undefined for a member who is suspended, leaving or gone. */
  private async stampOf(memberId: MemberId): Promise<string | undefined> {
    const { redis, keys } = this.core.store;
    const [name, status, hash] = await redis.hmget(keys.account(memberId), 'name', 'status', 'passwordHash');
    return name && !status ? digestOf(hash ?? '') : undefined;
  }
}
