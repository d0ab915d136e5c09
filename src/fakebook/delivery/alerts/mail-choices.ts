import { createHmac } from 'node:crypto';
import { digestOf, newToken } from '../../../platform/tokens.ts';
import { Refusal } from '../../model/errors.ts';
import type { MemberId } from '../../model/ids.ts';
import { networkSecret } from '../../storage/secrets.ts';
import type { Store } from '../../storage/store.ts';
import { DIGESTS, type Digest } from './digest-schedule.ts';
import { SentLog } from './sent-log.ts';
import type { Unread } from './unread.ts';

export type MailKind = 'missed' | 'digest';

export interface MailChoice {
  missed: boolean;
  digest: Digest;
}

export const wantsMail = ({ missed, digest }: MailChoice): boolean => missed || digest !== 'off';

/** Which mail a member wants, and the links that stop it. */
export class MailChoices {
  constructor(
    private readonly store: Store,
    private readonly unread: Unread,
  ) {}

  async of(memberId: MemberId): Promise<MailChoice> {
    const [missed, digest] = await this.store.redis.hmget(
      this.store.keys.alerts(memberId),
      'missed',
      'digest',
    );
    return { missed: Boolean(missed), digest: (digest ?? 'off') as Digest };
  }

  async choose(memberId: MemberId, typed: { missed: boolean; digest: string }): Promise<void> {
    const digest = DIGESTS.find((known) => known === typed.digest);
    if (!digest) throw new Refusal({ code: 'bad-field', field: 'digest' }, 'digest');
    const { redis, keys } = this.store;
    const key = keys.alerts(memberId);
    const before = await this.of(memberId);
    if (typed.missed && !before.missed) {
      await new SentLog(this.store, 'mailed').passOver(memberId, await this.unread.of(memberId));
    }
    await this.store.atomically((multi) => {
      if (typed.missed) multi.hset(key, 'missed', 1);
      else multi.hdel(key, 'missed', 'mailed', 'mailedAt');
      if (digest === 'off') return multi.hdel(key, 'digest', 'digestAt');
      return multi.hset(key, 'digest', digest).hsetnx(key, 'digestAt', Date.now());
    });
    if (wantsMail({ missed: typed.missed, digest })) await redis.zadd(keys.mailWanted, Date.now(), memberId);
    else await redis.zrem(keys.mailWanted, memberId);
  }

  /** Signed, so it needs no login and never expires. All that it can do is stop one kind of mail. */
  async ticket(memberId: MemberId, kind: MailKind): Promise<string> {
    const secret = await networkSecret(this.store, 'unsubscribe', newToken);
    const claim = `${memberId}.${kind}`;
    return `${claim}.${createHmac('sha256', secret).update(claim).digest('base64url')}`;
  }

  async readTicket(ticket: string): Promise<{ memberId: MemberId; kind: MailKind } | undefined> {
    const match = /^([1-9]\d{0,13})\.(missed|digest)\./.exec(ticket);
    if (!match) return undefined;
    const [memberId, kind] = [Number(match[1]) as MemberId, match[2] as MailKind];
    // Digests are compared, so that the time taken says nothing of the signature.
    return digestOf(ticket) === digestOf(await this.ticket(memberId, kind)) ? { memberId, kind } : undefined;
  }

  async stop(memberId: MemberId, kind: MailKind): Promise<void> {
    const stopped = kind === 'missed' ? { missed: false } : { digest: 'off' };
    await this.choose(memberId, { ...(await this.of(memberId)), ...stopped });
  }
}
