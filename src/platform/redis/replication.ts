import { Cluster, type Redis } from 'ioredis';
import type { Connection } from './connect.ts';
import { expectsReplica } from './expected-replicas.ts';
import { Outage } from './outage.ts';
import type { Topology } from './topology.ts';

/** WAIT holds up the connection that all requests share, so it is asked for in short turns. */
const TURN_MS = 20;
const GIVE_UP_AFTER_MS = 1500;
/** Sentinels are not asked at every write. */
const EXPECTATION_KEPT_MS = 1000;

/** Resolves once all that was written since it was made would survive a failover. */
export type Fence = () => Promise<void>;

const NO_FENCE: Fence = async () => {};

async function roleOf(server: Redis): Promise<{ isMaster: boolean; attached: number }> {
  const [role, , replicas] = (await server.role()) as [string, number, unknown[]];
  return role === 'master' ? { isMaster: true, attached: replicas.length } : { isMaster: false, attached: 0 };
}

/** Redis answers before its replicas have a write. This waits for them. */
export class Replication {
  /** Counts lost connections. WAIT knows nothing of what an earlier connection wrote. */
  private losses = 0;
  private running: Promise<unknown> = Promise.resolve();
  private next?: Promise<void>;
  private readonly replicas: number | 'auto';
  /** What was last found of each master that has no replica attached. */
  private readonly expectations = new WeakMap<Redis, { until: number; expects: boolean }>();

  constructor(
    connection: Connection,
    private readonly masters: () => Redis[],
    private readonly topology: Topology,
  ) {
    this.replicas = topology.redisWait ?? (topology.redisCluster || topology.redisSentinels ? 'auto' : 0);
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

  /** Why writes are being refused, if they are. */
  async problems(): Promise<string[]> {
    if (!this.isOn) return [];
    const areShort = await Promise.all(
      this.masters().map(async (master) => {
        const { attached } = await roleOf(master);
        return attached < (await this.wantedOf(master, attached));
      }),
    );
    if (!areShort.includes(true)) return [];
    return [
      `Redis has too few replicas attached for REDIS_WAIT=${this.replicas}, so writes are refused. Bring them back, or set REDIS_WAIT=0 to go on without them.`,
    ];
  }

  private async wantedOf(master: Redis, attached: number): Promise<number> {
    if (this.replicas !== 'auto') return this.replicas;
    if (attached > 0) {
      this.expectations.delete(master);
      return 1;
    }
    let known = this.expectations.get(master);
    if (!known || known.until < Date.now()) {
      known = {
        expects: await expectsReplica(master, this.topology),
        until: Date.now() + EXPECTATION_KEPT_MS,
      };
      this.expectations.set(master, known);
    }
    return known.expects ? 1 : 0;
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
      const { isMaster, attached } = await roleOf(master);
      if (!isMaster) break;
      const wanted = await this.wantedOf(master, attached);
      if (wanted === 0 || (await master.wait(wanted, TURN_MS)) >= wanted) return;
    }
    throw new Outage('Too few replicas confirmed a write');
  }
}
