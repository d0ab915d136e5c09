import { Cluster, type Redis } from 'ioredis';
import type { Connection } from './connect.ts';
import { Outage } from './outage.ts';

/** WAIT holds up the connection that all requests share, so it is asked for in short turns. */
const TURN_MS = 20;
const GIVE_UP_AFTER_MS = 1500;

/** Resolves once all that was written since it was made would survive a failover. */
export type Fence = () => Promise<void>;

const NO_FENCE: Fence = async () => {};

/** Redis answers before its replicas have a write. This waits for them. */
export class Replication {
  /** Counts lost connections. WAIT knows nothing of what an earlier connection wrote. */
  private losses = 0;
  private running: Promise<unknown> = Promise.resolve();
  private next?: Promise<void>;

  constructor(
    connection: Connection,
    private readonly masters: () => Redis[],
    private readonly replicas: number | 'auto',
  ) {
    const watch = (server: Redis): unknown => server.on('close', () => this.losses++);
    if (connection instanceof Cluster) connection.on('+node', watch);
    else watch(connection);
  }

  get isOn(): boolean {
    return this.replicas !== 0;
  }

  fence(): Fence {
    if (!this.isOn) return NO_FENCE;
    const { losses } = this;
    return async () => {
      await this.round();
      if (this.losses !== losses)
        throw new Outage('A connection to Redis was lost, and perhaps a write with it');
    };
  }

  /** All who ask while one round is under way share the next. */
  private round(): Promise<void> {
    this.next ??= this.running.then(async () => {
      this.next = undefined;
      await Promise.all(this.masters().map((master) => this.waitOn(master)));
    });
    this.running = this.next.catch(() => {});
    return this.next;
  }

  private async waitOn(master: Redis): Promise<void> {
    for (const deadline = Date.now() + GIVE_UP_AFTER_MS; Date.now() < deadline; ) {
      const [role, , attached] = (await master.role()) as [string, number, unknown[]];
      if (role !== 'master') break;
      const wanted = this.replicas === 'auto' ? Math.min(1, attached.length) : this.replicas;
      if (wanted === 0 || (await master.wait(wanted, TURN_MS)) >= wanted) return;
    }
    throw new Outage('Too few replicas confirmed a write');
  }
}
