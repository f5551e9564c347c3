// Failed commands of both Redis clients, each with a value that no log may have.
import Redis from 'ioredis';
import { createClient, createClientPool } from 'redis';
import { available, SECRET } from './databases.mjs';
import { caught } from '../../support/doubles.mjs';
import { closedPort, relayTo } from '../../support/ports.mjs';

const host = '127.0.0.1';
const ignore = () => {};

export const REDIS_CLIENTS = {
  async ioredis(port) {
    const redis = new Redis({ host, port, lazyConnect: true, retryStrategy: null }).on('error', ignore);
    await redis.connect();
    return {
      send: (...command) => redis.call(...command),
      together: (...commands) => redis.multi(commands).exec(),
      close: () => redis.disconnect(),
    };
  },
  async 'node-redis'(port) {
    const redis = createClient({ socket: { host, port, reconnectStrategy: false } }).on('error', ignore);
    await redis.connect();
    return {
      send: (...command) => redis.sendCommand(command),
      together: (...commands) =>
        commands.reduce((multi, each) => multi.addCommand(each), redis.multi()).exec(),
      close: () => redis.isOpen && redis.destroy(),
    };
  },
};

async function failing(open, port, action) {
  let client;
  return caught(async () => action((client = await open(port)))).finally(() => client?.close());
}
const sending =
  (...command) =>
  (open) =>
    failing(open, available.redis, ({ send }) => send(...command));

export const REDIS_FAILURES = {
  'a bad option': sending('set', 'reset:42', SECRET, 'EX', 'soon'),
  'an unknown command': sending('sett', 'reset:42', SECRET),
  'a wrong password': sending('auth', 'ann', SECRET),
  'a transaction': (open) =>
    failing(open, available.redis, ({ together }) => together(['set', 'a', SECRET], ['set', SECRET])),
  refused: async (open) => failing(open, await closedPort(), ignore),
  async reset(open) {
    const relay = await relayTo(available.redis, SECRET);
    return failing(open, relay.port, ({ send }) => send('set', 'reset:42', SECRET)).finally(relay.close);
  },
};

const nodeRedis = (options, port = available.redis) =>
  createClient({ ...options, socket: { host, port, ...options?.socket } }).on('error', ignore);

/** Runs `action` on a node-redis client that is still trying to reach its server. */
async function whileOffline(options, action) {
  const redis = nodeRedis(options, await closedPort());
  redis.connect().catch(ignore);
  return caught(() => action(redis)).finally(() => redis.isOpen && redis.destroy());
}

async function inCluster(options) {
  const cluster = new Redis.Cluster([{ host, port: await closedPort() }], options).on('error', ignore);
  return caught(() => (options.lazyConnect ? cluster.connect() : cluster.get(SECRET))).finally(() =>
    cluster.disconnect(),
  );
}

/** Outages that only one of the clients has, each with what a log entry must say of it. */
export const REDIS_OUTAGES = {
  'node-redis: a closed client': [() => caught(() => nodeRedis().get(SECRET)), /client is closed/],
  'node-redis: an offline client': [
    () => whileOffline({ disableOfflineQueue: true }, (redis) => redis.get(SECRET)),
    /client is offline/,
  ],
  'node-redis: a command that timed out': [
    () => whileOffline({ commandOptions: { timeout: 10 } }, (redis) => redis.get(SECRET)),
    /timed out/,
  ],
  'node-redis: a socket that timed out': [
    async () => {
      const relay = await relayTo(available.redis);
      const redis = nodeRedis({ socket: { socketTimeout: 50, reconnectStrategy: false } }, relay.port);
      return caught(async () => (await redis.connect()).blPop(SECRET, 0)).finally(relay.close);
    },
    /Socket timeout/,
  ],
  'node-redis: a destroyed client': [
    () => whileOffline({}, (redis) => Promise.all([redis.get(SECRET), redis.destroy()])),
    /Disconnects client/,
  ],
  'node-redis: a pool with no free client': [
    async () => {
      const pool = createClientPool(
        { socket: { host, port: available.redis } },
        { maximum: 1, acquireTimeout: 10 },
      );
      await pool.on('error', ignore).connect();
      pool.blPop(SECRET, 0).catch(ignore);
      return caught(() => pool.get(SECRET)).finally(() => pool.destroy());
    },
    /Timeout waiting/,
  ],
  'ioredis: a cluster with no node': [
    () => inCluster({ clusterRetryStrategy: null }),
    /None of startup nodes/,
  ],
  'ioredis: a cluster that cannot connect': [
    () => inCluster({ clusterRetryStrategy: null, lazyConnect: true }),
    /None of startup nodes|refresh slots/,
  ],
  'ioredis: a cluster that is not ready': [
    () => inCluster({ enableOfflineQueue: false }),
    /Cluster isn't ready/,
  ],
  'ioredis: no sentinel': [
    async () => {
      const sentinels = [{ host, port: await closedPort() }];
      const redis = new Redis({ sentinels, name: 'main', sentinelRetryStrategy: null }).on('error', ignore);
      return caught(() => redis.get(SECRET)).finally(() => redis.disconnect());
    },
    /sentinels are unreachable/,
  ],
};
