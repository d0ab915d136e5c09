import type { Redis } from 'ioredis';
import type { Signal } from '../../storage/signals.ts';
import type { Store } from '../../storage/store.ts';

const PING_EVERY_MS = 15_000;
const CONNECT_WITHIN_MS = 2000;

/** A process's one subscriber connection. It never reconnects: whoever relied on it has to catch up, so it ends. */
export class Subscription {
  /** Rejects if Redis cannot be reached. */
  readonly ready: Promise<unknown>;
  private readonly redis: Redis;
  private readonly pinger: NodeJS.Timeout;
  private isEnded = false;

  constructor(
    store: Store,
    onSignal: (signal: Signal) => void,
    private readonly onEnd: () => void,
  ) {
    this.redis = store.subscriberConnection(CONNECT_WITHIN_MS);
    this.redis.on('message', (_channel, message) => onSignal(JSON.parse(message) as Signal));
    this.redis.on('close', () => this.end());
    this.ready = this.redis.subscribe(store.liveChannel);
    this.ready.catch(() => this.end());
    this.pinger = setInterval(() => this.redis.ping().catch(() => this.end()), PING_EVERY_MS).unref();
  }

  end(): void {
    if (this.isEnded) return;
    this.isEnded = true;
    clearInterval(this.pinger);
    this.redis.disconnect();
    this.onEnd();
  }
}
