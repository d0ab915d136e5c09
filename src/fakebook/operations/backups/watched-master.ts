import type { Redis } from 'ioredis';
import { inBatches } from '../../../platform/batches.ts';
import { SetupError } from '../../../platform/setup-error.ts';
import type { KeyEntry } from './entries.ts';
import { scan } from './own-keys.ts';
import { readKeys } from './read-keys.ts';

const KEYS_PER_READ = 250;
const COMMAND_TIMEOUT_MS = 30_000;

/** It never reconnects: changes made in the gap would go unheard. RESP2 delivers them as ordinary messages. */
function connectTo(master: Redis): Redis {
  const redis = master.duplicate({
    protocol: 2,
    lazyConnect: true,
    retryStrategy: () => null,
    enableAutoPipelining: false,
    commandTimeout: COMMAND_TIMEOUT_MS,
  });
  return redis.on('error', () => {});
}

/** Reads a network's keys from one server, and hears which of them change. */
export class WatchedMaster {
  /** False once the server has refused to. */
  canPause = true;
  private readonly reader: Redis;
  private readonly listener: Redis;
  private readonly changed = new Set<string>();
  private wasFlushed = false;

  constructor(
    master: Redis,
    private readonly prefix: string,
    private readonly nameOf: (key: string) => string | undefined,
  ) {
    this.reader = connectTo(master);
    this.listener = connectTo(master);
  }

  async watch(): Promise<void> {
    const { reader, listener, prefix } = this;
    await Promise.all([reader.connect(), listener.connect()]);
    listener.on('messageBuffer', (_channel: Buffer, keys: unknown) => {
      if (!Array.isArray(keys)) this.wasFlushed = true;
      else for (const key of keys.map(String)) if (this.nameOf(key)) this.changed.add(key);
    });
    try {
      const id = await listener.client('ID');
      await listener.subscribe('__redis__:invalidate');
      await reader.call(
        'CLIENT',
        'TRACKING',
        'ON',
        'REDIRECT',
        id,
        'BCAST',
        ...(prefix ? ['PREFIX', prefix] : []),
      );
    } catch (error) {
      throw new SetupError(
        `A backup needs CLIENT TRACKING, which this Redis refused (${(error as Error).message}).`,
      );
    }
  }

  async *readAll(): AsyncGenerator<KeyEntry[]> {
    for await (const keys of scan(this.reader, this.prefix)) yield* this.read(keys);
  }

  readChanged(): AsyncGenerator<KeyEntry[]> {
    const keys = [...this.changed];
    this.changed.clear();
    return this.read(keys);
  }

  /** How many keys have changed since they were read, counting every write before this call. */
  async countChanged(): Promise<number> {
    // Redis announces changes at the end of a turn of its loop, so only the second answer is sure to follow them.
    await this.reader.ping();
    await this.listener.ping();
    if (this.wasFlushed)
      throw new SetupError('A database of this Redis was emptied during the backup. Try again.');
    return this.changed.size;
  }

  /** Redis 6.0 cannot, a hosted Redis may refuse, and then only a quiet moment can end the backup. */
  async pauseWrites(milliseconds: number): Promise<void> {
    if (!this.canPause) return;
    await this.reader.call('CLIENT', 'PAUSE', milliseconds, 'WRITE').catch(() => {
      this.canPause = false;
    });
  }

  async resumeWrites(): Promise<void> {
    if (this.canPause) await this.reader.call('CLIENT', 'UNPAUSE').catch(() => {});
  }

  close(): void {
    this.reader.disconnect();
    this.listener.disconnect();
  }

  private async *read(keys: string[]): AsyncGenerator<KeyEntry[]> {
    const named = keys.flatMap((key) => {
      const name = this.nameOf(key);
      return name ? [{ key, name }] : [];
    });
    for (const batch of inBatches(named, KEYS_PER_READ)) yield* readKeys(this.reader, batch);
  }
}
