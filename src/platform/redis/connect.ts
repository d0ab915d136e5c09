import { isIP } from 'node:net';
import { Cluster, Redis, type RedisOptions } from 'ioredis';
import { waitAfter } from '../backoff.ts';
import type { Log } from '../log.ts';
import { type Address, optionsIn, type Topology } from './topology.ts';

export type Connection = Redis | Cluster;

/** How long a page waits for Redis before it answers 503. */
const COMMAND_TIMEOUT_MS = 2000;

const LONGEST_HELD_WRITE = 16 * 1024;

/** Nothing works without Redis, so only the pace of reconnecting is bounded. */
const keepTrying = (attempt: number): number => waitAfter(attempt, { firstMs: 100, longestMs: 2000 });

/** Failures reach callers through their commands; unheard, ioredis would print each reconnection attempt. */
function ignoringErrorEvents<Client extends Connection>(client: Client): Client {
  client.on('error', () => {});
  return client;
}

/** Logs once that Redis was lost, however many tries follow, and once that it is back. */
export function logOutages(connection: Connection, log: Log): void {
  let lostAt: number | undefined;
  connection.on('reconnecting', () => {
    if (lostAt === undefined) log.warn('Redis cannot be reached. Trying again.');
    lostAt ??= Date.now();
  });
  connection.on('ready', () => {
    if (lostAt !== undefined) log.warn({ awayMs: Date.now() - lostAt }, 'Redis is back.');
    lostAt = undefined;
  });
}

/** One server, or whichever the Sentinels name. */
function connectToServer(topology: Topology, options: RedisOptions): Redis {
  const { redisSentinels } = topology;
  const server = optionsIn(topology);
  const viaSentinels: RedisOptions | undefined = redisSentinels && {
    sentinels: redisSentinels.addresses,
    name: redisSentinels.name,
    sentinelPassword: redisSentinels.password,
    sentinelTLS: server.tls,
    enableTLSForSentinelMode: Boolean(server.tls),
    sentinelCommandTimeout: COMMAND_TIMEOUT_MS,
    // The connection's own strategy decides whether to try again.
    sentinelRetryStrategy: () => null,
    failoverDetector: true,
    reconnectOnError: ({ message }) => message.startsWith('READONLY'),
  };
  // Hosted servers tell their customers apart by the name in the handshake.
  if (server.tls && !redisSentinels && !isIP(server.host ?? '')) server.tls.servername = server.host;
  if (viaSentinels && options.retryStrategy === undefined) viaSentinels.sentinelRetryStrategy = keepTrying;
  return ignoringErrorEvents(
    new Redis({ ...server, ...viaSentinels, lazyConnect: true, retryStrategy: keepTrying, ...options }),
  );
}

function connectToCluster(topology: Topology, redisOptions: RedisOptions, isForRequests: boolean): Cluster {
  const { username, password, tls } = optionsIn(topology);
  return ignoringErrorEvents(
    new Cluster(topology.redisCluster ?? [], {
      lazyConnect: true,
      clusterRetryStrategy: keepTrying,
      slotsRefreshInterval: 1000,
      redisOptions: { username, password, tls, ...redisOptions },
      // A command that lost its connection may have run, so it must not be sent again.
      ...(isForRequests && {
        enableAutoPipelining: true,
        enableOfflineQueue: false,
        retryDelayOnFailover: 0,
        retryDelayOnClusterDown: 0,
      }),
    }),
  );
}

/**
 * Commands of one turn of the event loop leave in one write. ioredis's own pipelining waits for each batch's replies
 * before it sends the next, so Node and Redis would take turns at being idle.
 */
function writingTogether(redis: Redis): Redis {
  const sendCommand = redis.sendCommand.bind(redis);
  redis.sendCommand = (...command) => {
    const { stream } = redis;
    // Redis can start on a long batch while the rest of it is being made.
    if (stream?.writableCorked && stream.writableLength > LONGEST_HELD_WRITE) stream.uncork();
    if (stream && !stream.writableCorked) {
      stream.cork();
      setImmediate(() => stream.uncork());
    }
    return sendCommand(...command);
  };
  return redis;
}

/**
 * A connection that someone is waiting on: it fails fast, and never sends a command twice.
 * Commands issued together (`Promise.all`) share one round trip.
 */
export function connectForRequests(topology: Topology): Connection {
  const once = {
    commandTimeout: COMMAND_TIMEOUT_MS,
    maxRetriesPerRequest: 0,
    autoResendUnfulfilledCommands: false,
  };
  if (topology.redisCluster) return connectToCluster(topology, once, true);
  return writingTogether(connectToServer(topology, { ...once, enableOfflineQueue: false }));
}

/** A connection to one server that ends at the first fault. */
export function connectOnce(
  topology: Topology,
  timeoutMs: number,
  server?: Pick<RedisOptions, 'host' | 'port'>,
): Redis {
  return connectToServer(topology, {
    ...server,
    retryStrategy: () => null,
    connectTimeout: timeoutMs,
    commandTimeout: timeoutMs,
  });
}

/** A connection to a Sentinel itself, which ends at the first fault. */
export function connectToSentinel(topology: Topology, address: Address, timeoutMs: number): Redis {
  return ignoringErrorEvents(
    new Redis({
      ...address,
      password: topology.redisSentinels?.password,
      tls: optionsIn(topology).tls,
      protocol: 2,
      enableReadyCheck: false,
      retryStrategy: () => null,
      connectTimeout: timeoutMs,
      commandTimeout: timeoutMs,
    }),
  );
}

/** A connection for workers: it waits out an outage. */
export function connectForBackground(topology: Topology): Connection {
  const patient = { maxRetriesPerRequest: null };
  return topology.redisCluster
    ? connectToCluster(topology, patient, false)
    : connectToServer(topology, patient);
}
