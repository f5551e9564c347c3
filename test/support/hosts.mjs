import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import express5 from 'express';
import express4 from 'express4';
import { inject, onTestFinished } from 'vitest';

// Only `npm run test:all` has the other frameworks installed.
const { frameworks = [] } = inject('isFull') ? await import('../full/support/frameworks.mjs') : {};

export const expresses = [
  { name: 'Express 4', express: express4 },
  { name: 'Express 5', express: express5 },
];

export const hosts = [
  ...expresses,
  { name: 'node:http' },
  { name: 'node:http2', isHttp2: true },
  ...frameworks,
];

/** Listens on loopback until the test ends, and gives the origin. */
export async function listen(listener, create = http.createServer) {
  const server = create(listener).listen(0, '127.0.0.1');
  const sockets = [];
  server.on('connection', (socket) => sockets.push(socket));
  await once(server, 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return `http://127.0.0.1:${server.address().port}`;
}

/** Runs `route` on a host and sends what it throws to `negotiate`. Gives a function that makes one request. */
export async function serve(host, ErrorHandler, route) {
  const listener = (req, res) => (async () => route(req, res))().catch(ErrorHandler.negotiate(req, res));
  if (host.isHttp2) {
    const origin = await listen(listener, http2.createServer);
    return (options) => requestOverHttp2(origin, options);
  }
  const origin = await listen(
    (await host.listener?.(ErrorHandler, route)) ?? host.express?.().use(listener) ?? listener,
  );
  return (options) => request(origin, options);
}

export const throwing = (value) => () => {
  throw value;
};

/** Never rejects: a broken reply comes back with `complete: false`. */
export function request(origin, { path = '/', body, signal, ...options } = {}) {
  return new Promise((resolve) => {
    const req = http.request(origin, { path, signal, agent: false, ...options }, (res) => {
      const chunks = [];
      res.on('data', (chunk) => chunks.push(chunk)).on('error', () => {});
      res.on('close', () =>
        resolve({ ...toReply(res.statusCode, res.headers, chunks, res.complete), reason: res.statusMessage }),
      );
    });
    req.on('error', () => req.res || resolve({ complete: false }));
    req.end(body);
  });
}

function requestOverHttp2(origin, { path = '/', method = 'GET', headers, body, signal } = {}) {
  return new Promise((resolve) => {
    const session = http2.connect(origin).on('error', () => {});
    const stream = session.request({ ':path': path, ':method': method, ...headers }, { signal });
    const chunks = [];
    let head = {};
    stream.on('response', (received) => (head = received));
    stream.on('data', (chunk) => chunks.push(chunk)).on('error', () => {});
    stream.on('close', () => {
      session.destroy();
      resolve(toReply(head[':status'], head, chunks, stream.rstCode === 0));
    });
    if (!stream.writableEnded) stream.end(body);
  });
}

function toReply(status, headers, chunks, complete) {
  const bytes = Buffer.concat(chunks);
  const text = bytes.toString();
  const isJson =
    complete && text !== '' && /json/.test(headers['content-type']) && !headers['content-encoding'];
  return { status, headers, bytes, text, complete, body: isJson ? JSON.parse(text) : undefined };
}

export { closedPort } from './ports.mjs';
