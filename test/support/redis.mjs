// Failed commands of both Redis clients, each with a value that no log may have.
import Redis from 'ioredis';
import { createClient } from 'redis';
import { available, SECRET } from './databases.mjs';
import { caught } from './doubles.mjs';
import { closedPort, relayTo } from './ports.mjs';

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
