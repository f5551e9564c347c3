// toReply, event streams and upgrades.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { ApolloServer } from '@apollo/server';
import compression from 'compression';
import { sentences } from 'error-negotiator/sentences';
import { EventSource } from 'eventsource';
import express from 'express';
import * as h3 from 'h3';
import { Server } from 'socket.io';
import { io } from 'socket.io-client4';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { errorWith, ODD_VALUES, setUp, UNEXPECTED } from '../../support/doubles.mjs';
import { recipe } from '../../support/examples.mjs';
import { hosts, listen, request, serve, throwing } from '../../support/hosts.mjs';

const manual = () => recipe('docs/frameworks.md', 'formatError');
/** Listens with a server that `prepare` has seen first. */
const listenWith = (prepare) =>
  listen(
    (req, res) => res.end(),
    (listener) => {
      const server = createServer(listener);
      prepare(server);
      return server;
    },
  );

describe('toReply', () => {
  it('resolves, runs the hooks, logs and reports, with no promise', () => {
    const report = vi.fn();
    const { ErrorHandler, records } = setUp({
      report,
      formats: ['html', 'problem'],
      customizeBody: (error, body) => (body.at = new Date(0)),
      beforeResponse: (error, body, req, res) => res.setHeader('Set-Cookie', ['a=1', 'b=2']),
    });
    expect(ErrorHandler.toReply(new ErrorHandler(503, 'busy', { headers: { 'Retry-After': 5 } }))).toEqual({
      status: 503,
      headers: {
        'content-type': 'application/problem+json; charset=utf-8',
        'retry-after': '5',
        'set-cookie': ['a=1', 'b=2'],
        vary: 'Accept',
        'x-content-type-options': 'nosniff',
      },
      body: {
        type: 'about:blank',
        title: 'Service Unavailable',
        status: 503,
        detail: 'busy',
        errors: [],
        at: '1970-01-01T00:00:00.000Z',
      },
    });
    expect([records.length, report.mock.calls.length]).toEqual([1, 1]);
  });

  it('is a promise if a callback returned one, even one that fails', async () => {
    const reply = setUp({ customizeBody: () => Promise.reject(new Error()) }).ErrorHandler.toReply(
      errorWith({ status: 404 }),
    );
    expect([reply instanceof Promise, await reply]).toMatchObject([true, { status: 500, body: UNEXPECTED }]);
  });

  it.each(ODD_VALUES)('never throws for $name, as either argument', ({ get }) => {
    expect(setUp({ requestId: true }).ErrorHandler.toReply(get(), get())).toMatchObject({
      status: 500,
      body: UNEXPECTED,
    });
  });

  it.each([
    { httpMethod: 'GET', path: '/a', headers: { 'Accept-Language': 'de' } },
    { requestContext: { http: { method: 'GET' } }, rawPath: '/a', headers: { 'accept-language': 'de' } },
    new Request('http://127.0.0.1/a', { headers: { 'Accept-Language': 'de' } }),
  ])("reads a Lambda's event or a Request: %#", (req) => {
    const { ErrorHandler, records } = setUp({ translate: sentences() });
    expect(ErrorHandler.toReply(new ErrorHandler(404), req).headers['content-language']).toBe('de');
    expect(records).toMatchObject([{ method: 'GET', path: '/a' }]);
  });

  it("keeps the Headers of h3's errors", () => {
    const thrown = Object.assign(h3.createError({ statusCode: 401 }), {
      headers: new Headers({ 'WWW-Authenticate': 'Basic' }),
    });
    expect(setUp().ErrorHandler.toReply(thrown)).toMatchObject({
      status: 401,
      headers: { 'www-authenticate': 'Basic' },
    });
  });

  it('serves Apollo Server', async () => {
    const { ErrorHandler, formatError } = await manual();
    const resolvers = {
      Query: {
        user: throwing(new ErrorHandler(404, 'no_user')),
        down: throwing(errorWith({ status: 400, expose: false })),
      },
    };
    const server = new ApolloServer({
      typeDefs: 'type Query { user: ID, down: ID }',
      resolvers,
      formatError,
    });
    onTestFinished(() => server.stop());
    const errorsOf = async (query) => (await server.executeOperation({ query })).body.singleResult.errors;

    const errors = await errorsOf('{ user, down }');
    expect(errors).toMatchObject([
      { path: ['user'], extensions: { code: 'no_user' } },
      { extensions: { code: 'bad_request' } },
    ]);
    expect(JSON.stringify(errors)).not.toMatch(/private text|stacktrace/);
    expect(await errorsOf('{ nope }')).toMatchObject([{ extensions: { code: 'GRAPHQL_VALIDATION_FAILED' } }]);
  });

  it('serves socket.io', async () => {
    const { ErrorHandler, acknowledge } = await manual();
    const origin = await listenWith((server) =>
      new Server(server).on('connection', (socket) =>
        socket.on('buy', (ack) =>
          Promise.reject(new ErrorHandler(409, 'sold_out')).catch(acknowledge(socket, ack)),
        ),
      ),
    );
    const client = io(origin, { reconnection: false });
    onTestFinished(() => client.close());
    expect(await client.emitWithAck('buy')).toEqual({ code: 'sold_out', message: 'sold_out', errors: [] });
  });
});

describe('sseEvent', () => {
  const FORGERY = 'a\n\nevent: forged\r\ndata: 1\u2028';
  const HEAD = { 'Content-Type': 'text/event-stream' };
  const BODY = { errors: [], message: FORGERY, hooked: true };

  async function streamOf(written, middleware = [], config = { sseEvent: 'failure' }) {
    const { ErrorHandler, records } = setUp({
      customizeBody: async (error, body) => (body.hooked = true),
      beforeResponse: (error, body, req, res) => res.set('X-Late', String(res.locals.none)),
      ...config,
    });
    const route = (req, res) => {
      res.writeHead(200, HEAD).write(written);
      setTimeout(() => res.write('data: late\n\n'), 50);
      throw new ErrorHandler(503, FORGERY);
    };
    return {
      records,
      origin: await listen(
        express()
          .disable('x-powered-by')
          .use(...middleware, route, ErrorHandler.middleware()),
      ),
    };
  }

  describe.each([
    ['bare', []],
    ['behind compression', [compression({ filter: () => true })]],
  ])('%s', (_, middleware) => {
    it.each(['', 'data: {"half', 'data: first line\n', 'event: tick\nda', ': ping'])(
      'gives an EventSource whole events alone, after %j',
      async (rest) => {
        const { origin, records } = await streamOf(`data: one\n\n${rest}`, middleware);
        const source = new EventSource(origin);
        const seen = [];
        for (const name of ['message', 'tick', 'forged', 'failure'])
          source.addEventListener(name, ({ type, data }) => seen.push([type, data]));
        await once(source, 'error');
        source.close();
        expect(seen).toEqual([
          ['message', 'one'],
          ['failure', JSON.stringify(BODY)],
        ]);
        expect(records).toMatchObject([{ level: 'error', status: 503 }]);
      },
    );

    it('ends normally for fetch, and is cut without the option', async () => {
      const reply = await fetch((await streamOf('data: one\n\n', middleware)).origin);
      expect(reply.headers.get('content-encoding')).toBe(middleware.length > 0 ? 'gzip' : null);
      expect((await reply.text()).split('\n\n').slice(-2)).toEqual([
        `event: failure\ndata: ${JSON.stringify(BODY)}`,
        '',
      ]);
      expect((await request((await streamOf('data: one\n\n', middleware, {})).origin)).complete).toBe(false);
    });
  });

  it.each(hosts.filter(({ isFetch }) => !isFetch))('on $name, ends only an event stream', async (host) => {
    const { ErrorHandler } = setUp({ sseEvent: 'error' });
    const failing = (head) =>
      serve(host, ErrorHandler, (req, res) =>
        throwing(new Error('private text'))(res.writeHead(200, head).write('data: 1\n\n')),
      );
    const { complete, text } = await (await failing(HEAD))();
    expect([complete, text.endsWith(`event: error\ndata: ${JSON.stringify(UNEXPECTED)}\n\n`)]).toEqual([
      true,
      true,
    ]);
    for (const head of [{ 'Content-Type': 'text/plain' }, { ...HEAD, 'Content-Encoding': 'gzip' }])
      expect((await (await failing(head))()).complete).toBe(false);
  });

  it('refuses a name with a line break', () => expect(() => setUp({ sseEvent: 'a\nb' })).toThrow(/sseEvent/));
});

describe('an upgrade', () => {
  async function refusalBy(listener) {
    const origin = await listenWith((server) => server.on('upgrade', listener));
    const [, res] = await once(new WebSocket(origin.replace('http', 'ws')), 'unexpected-response');
    const text = Buffer.concat(await res.toArray()).toString();
    return { status: res.statusCode, headers: res.headers, body: JSON.parse(text) };
  }

  it('is refused as the manual shows, and its socket closed', async () => {
    const { refuse } = await manual();
    let closed;
    const reply = await refusalBy((req, socket) => ((closed = once(socket, 'close')), refuse(req, socket)));
    expect(reply).toMatchObject({
      status: 401,
      headers: { connection: 'close' },
      body: { code: 'unauthorized' },
    });
    await closed;
  });

  it("has the error's headers, and is answered once", async () => {
    const { ErrorHandler, records } = setUp();
    const error = new ErrorHandler(429, 'später', {
      headers: { 'Set-Cookie': ['a=1', 'b=2'], 'X-Bad': 'a\r\nb: c' },
    });
    const reply = await refusalBy((req, socket) =>
      [error, new Error('second')].map(ErrorHandler.negotiate(req, socket)),
    );
    expect([reply.body.message, reply.headers['set-cookie'], reply.headers.b]).toEqual([
      'später',
      ['a=1', 'b=2'],
      undefined,
    ]);
    expect(records.at(-1).text).toContain('second (the reply had already ended)');
  });

  it('is cut once it is a WebSocket', async () => {
    const { ErrorHandler } = setUp();
    const origin = await listenWith((server) =>
      server.on('upgrade', (req, socket, head) =>
        new WebSocketServer({ noServer: true }).handleUpgrade(req, socket, head, () =>
          ErrorHandler.negotiate(req, socket)(new Error()),
        ),
      ),
    );
    expect((await once(new WebSocket(origin.replace('http', 'ws')), 'close'))[0]).toBe(1006);
  });
});

it.each([
  ["is cut after the app's own 101", false, ['101']],
  ['is refused on a connection that has served an earlier request', true, ['200', '401']],
])('a bare socket %s', async (_, isReused, statuses) => {
  const { ErrorHandler } = setUp();
  const origin = await listenWith((server) =>
    server.on('upgrade', (req, socket) => {
      if (!isReused) socket.write('HTTP/1.1 101 Switching Protocols\r\n\r\n');
      ErrorHandler.negotiate(req, socket)(new ErrorHandler(401));
    }),
  );
  let text = '';
  const client = connect(new URL(origin).port, '127.0.0.1').on('data', (chunk) => (text += chunk));
  if (isReused) await once((client.write('GET / HTTP/1.1\r\nHost: a\r\n\r\n'), client), 'data');
  client.write('GET / HTTP/1.1\r\nHost: a\r\nConnection: Upgrade\r\nUpgrade: chat\r\n\r\n');
  await once(client, 'close');
  expect(text.match(/(?<=HTTP\/1.1 )\d+/g)).toEqual(statuses);
});
