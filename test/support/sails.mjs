import { cpSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { format } from 'node:util';
import { request } from './hosts.mjs';

const require = createRequire(import.meta.url);
const { Sails } = require('sails');
const io = withoutWebSocket(() => require('sails.io.js')(require('socket.io-client')).sails);
Object.assign(io, { autoConnect: false, environment: 'production' });

/** socket.io-client 2 prefers the `WebSocket` that Node has from version 22 on, which drops the `Origin` that Sails asks for. */
function withoutWebSocket(load) {
  const own = Object.getOwnPropertyDescriptor(globalThis, 'WebSocket');
  delete globalThis.WebSocket;
  try {
    return load();
  } finally {
    if (own) Object.defineProperty(globalThis, 'WebSocket', own);
  }
}

export const fixture = (path) => fileURLToPath(new URL(`../sails/${path}`, import.meta.url));

/** The error pages that `sails new` generates. */
export function copyStockPages(views) {
  for (const page of ['404.ejs', '500.ejs'])
    cpSync(
      require.resolve(`sails-generate/lib/core-generators/new/templates/views/${page}`),
      join(views, page),
    );
}

/** Lifts the fixture app on loopback. `lines` is what `sails.log` printed, as `[level, text]`. */
export async function lift({ hooks, level = 'verbose', ...overrides } = {}) {
  const lines = [];
  const levels = ['log', 'verbose', 'debug', 'info', 'warn', 'error'];
  const custom = Object.fromEntries(
    levels.map((level) => [level, (...args) => lines.push([level, format(...args)])]),
  );
  const sails = new Sails();
  const config = {
    appPath: fixture('app'),
    port: '0',
    explicitHost: '127.0.0.1',
    log: { custom, level, noShip: true },
    hooks: { orm: require('sails-hook-orm'), sockets: require('sails-hook-sockets'), ...hooks },
    globals: { sails: true, models: false, _: false, async: false },
    datastores: { default: { adapter: 'sails-disk', inMemoryOnly: true } },
    models: { migrate: 'safe', schema: true, attributes: { id: { type: 'number', autoIncrement: true } } },
    blueprints: { rest: true, shortcuts: false },
    session: { secret: 'for tests only' },
    sockets: { onlyAllowOrigins: ['http://127.0.0.1'] },
    ...overrides,
  };
  await new Promise((resolve, reject) => {
    sails.lift(config, (error) => (error ? sails.lower(() => reject(error)) : resolve()));
  });
  if (sails.models?.user?.attributes.email) await sails.models.user.create({ email: 'taken@example.com' });

  const origin = `http://127.0.0.1:${sails.hooks.http.server.address().port}`;
  let socket;
  const connect = () =>
    io.connect(origin, {
      reconnection: false,
      initialConnectionHeaders: { origin: 'http://127.0.0.1', 'accept-language': 'fr' },
    });

  return {
    sails,
    origin,
    lines,
    printed: (level) =>
      lines
        .filter((line) => line[0] === level)
        .map((line) => line[1])
        .join('\n'),

    // Three ways to make the same request.
    http: (method, path, data, headers) =>
      request(origin, {
        method,
        path,
        body: data && JSON.stringify(data),
        headers: { 'content-type': 'application/json', ...headers },
      }),
    socket: (method, url, data, headers) =>
      new Promise((resolve) => {
        (socket ??= connect()).request({ method, url, data, headers }, (body, { statusCode, headers }) =>
          resolve({ status: statusCode, headers, body }),
        );
      }),
    virtual: (method, address, data, headers) =>
      new Promise((resolve) => {
        const [url, query] = address.split('?');
        const params = data ?? Object.fromEntries(new URLSearchParams(query));
        const stream = sails.request({ method, url, params, headers }, (error, res, body) =>
          queueMicrotask(() =>
            resolve({
              status: error?.status ?? res.statusCode,
              headers: stream.headers,
              body: error?.body ?? body,
            }),
          ),
        );
      }),

    async lower() {
      if (socket?.isConnected()) socket.disconnect();
      await new Promise((resolve) => sails.lower({ hardShutdown: true }, resolve));
      delete globalThis.ErrorHandler;
    },
  };
}
