import type { MemberId } from '../../model/ids.ts';
import type { Core } from '../../storage/core.ts';
import type { Task } from '../../storage/tasks.ts';
import type { AlertDependencies } from './dependencies.ts';
import { PushSender } from './push-sender.ts';
import { checkSubscription, type Subscription } from './push-services.ts';
import { SentLog } from './sent-log.ts';
import type { Unread } from './unread.ts';

/** Of a burst, a phone shows the latest few. */
const MOST_AT_ONCE = 5;
const DELIVERY_JOB = { attempts: 5, backoff: { type: 'exponential', delay: 10_000, jitter: 0.5 } };

interface PushJob {
  memberId: MemberId;
  sessionId: string;
  key: string;
  at: number;
}

/** Web Push. A subscription belongs to a session, and ends with it. */
export class Push {
  /** What was pushed before each device had a log of its own. It is only read. */
  private readonly sharedSentLog: SentLog;
  private readonly sender: PushSender;
  private readonly newsTask: Task<{ memberId: MemberId }>;
  private readonly deliveryTask: Task<PushJob>;

  constructor(
    private readonly core: Core,
    private readonly dependencies: AlertDependencies,
    private readonly unread: Unread,
  ) {
    this.sharedSentLog = new SentLog(core.store, 'pushed');
    this.sender = new PushSender(core.store, dependencies);
    this.newsTask = core.tasks.define('push-news', ({ memberId }) => this.findNews(memberId));
    this.deliveryTask = core.tasks.define('push-delivery', (job) => this.deliver(job));
  }

  async publicKey(): Promise<string> {
    return (await this.sender.keys()).publicKey;
  }

  /** By session. Those whose session has ended are dropped on the way. */
  async subscriptions(memberId: MemberId): Promise<Map<string, Subscription>> {
    const { redis, keys } = this.core.store;
    const stored = Object.entries(await redis.hgetall(keys.pushSubscriptions(memberId)));
    const alive = await Promise.all(
      stored.map(async ([sessionId, record]) => {
        if (await this.dependencies.sessions.badgesWhileAlive(memberId, sessionId)) {
          return [[sessionId, JSON.parse(record) as Subscription] as const];
        }
        await this.unsubscribe(memberId, sessionId);
        return [];
      }),
    );
    return new Map(alive.flat());
  }

  async subscribe(memberId: MemberId, sessionId: string, typed: Subscription): Promise<void> {
    const { redis, keys } = this.core.store;
    const subscription = checkSubscription(typed, this.dependencies.pushOrigins);
    const existing = await this.subscriptions(memberId);
    for (const [id, { endpoint }] of existing) {
      if (endpoint === subscription.endpoint) await this.unsubscribe(memberId, id);
    }
    await this.sentLogOf(sessionId).passOver(memberId, await this.unread.of(memberId));
    await redis.hset(keys.pushSubscriptions(memberId), sessionId, JSON.stringify(subscription));
  }

  async unsubscribe(memberId: MemberId, sessionId: string): Promise<void> {
    await this.core.store.redis.hdel(this.core.store.keys.pushSubscriptions(memberId), sessionId);
    await this.sentLogOf(sessionId).erase(memberId);
  }

  /** Queues a search for what is newly unread, for those of these members who have a subscription. */
  async nudge(memberIds: MemberId[]): Promise<void> {
    const { redis, keys } = this.core.store;
    await Promise.all(
      memberIds.map(async (memberId) => {
        if (await redis.exists(keys.pushSubscriptions(memberId))) await this.newsTask.enqueue({ memberId });
      }),
    );
  }

  private sentLogOf(sessionId: string): SentLog {
    return new SentLog(this.core.store, `pushed:${sessionId}`);
  }

  private async findNews(memberId: MemberId): Promise<void> {
    const sessionIds = [...(await this.subscriptions(memberId)).keys()];
    if (sessionIds.length === 0) return;
    const { items: unread } = await this.sharedSentLog.newsAmong(memberId, await this.unread.of(memberId));
    for (const sessionId of sessionIds) {
      const sentLog = this.sentLogOf(sessionId);
      const { items } = await sentLog.newsAmong(memberId, unread);
      if (items.length > MOST_AT_ONCE) await sentLog.note(memberId, unread, items.slice(MOST_AT_ONCE));
      for (const { key, at } of items.slice(0, MOST_AT_ONCE).reverse()) {
        const deduplication = { id: `push-${sessionId}-${key}-${at}` };
        await this.deliveryTask.enqueue({ memberId, sessionId, key, at }, { ...DELIVERY_JOB, deduplication });
      }
    }
  }

  /** Loads the item again: by now it may be read, hidden, or replaced by a newer one with a job of its own. */
  private async deliver({ memberId, sessionId, key, at }: PushJob): Promise<void> {
    const { store, log } = this.core;
    const [subscriptions, status, unread] = await Promise.all([
      this.subscriptions(memberId),
      store.redis.hget(store.keys.account(memberId), 'status'),
      this.unread.of(memberId),
    ]);
    const subscription = subscriptions.get(sessionId);
    const item = unread.find((one) => one.key === key && one.at === at);
    if (!subscription || !item || status) return;
    const sentLog = this.sentLogOf(sessionId);
    if ((await sentLog.newsAmong(memberId, [item])).items.length === 0) return;
    const payload = { title: item.title, body: item.quote, path: item.path, tag: key };
    const outcome = await this.sender.send(
      subscription,
      payload,
      key.startsWith('conversation:') ? 'high' : 'normal',
    );
    if (outcome === 'sent') await sentLog.note(memberId, unread, [item]);
    if (outcome === 'gone') await this.unsubscribe(memberId, sessionId);
    if (outcome === 'refused') log.warn({ memberId }, 'a push service refused a message');
    if (outcome === 'busy') throw new Error('The push service did not take the message.');
  }
}
