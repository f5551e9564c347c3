import { once } from 'node:events';
import { PassThrough, Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import Boom from '@hapi/boom';
import createError from 'http-errors';
import { describe, expect, it, vi } from 'vitest';
import { ODD_VALUES, setUp, UNEXPECTED } from '../support/doubles.mjs';
import { hosts, serve, throwing } from '../support/hosts.mjs';

describe.each(hosts)('on $name', (host) => {
  async function visit(route, config, options) {
    const context = setUp(config);
    const send = await serve(host, context.ErrorHandler, (req, res) => route({ ...context, req, res }));
    return { ...context, send, reply: await send(options) };
  }

  it('sends a deliberate error as JSON', async () => {
    const errors = [{ fields: ['name'], message: 'déjà pris' }];
    const { reply } = await visit(({ ErrorHandler }) => {
      throw new ErrorHandler('invalid', 'bad_fields', errors, 'private text');
    });
    expect(reply.status).toBe(422);
    expect(reply.text).toBe(JSON.stringify({ errors, message: 'bad_fields' }));
    expect(reply.headers).toMatchObject({
      'content-type': 'application/json; charset=utf-8',
      'content-length': String(reply.bytes.length),
      'x-content-type-options': 'nosniff',
    });
  });

  it.each(ODD_VALUES)('answers 500 to $name', async ({ get }) => {
    const { reply, records } = await visit(throwing(get()));
    expect([reply.status, reply.body]).toEqual([500, UNEXPECTED]);
    expect(records.map(({ level }) => level)).toEqual(['error']);
  });

  it.each([
    [404, 'HEAD'],
    [204, 'GET'],
    [304, 'GET'],
  ])('sends no body with %i to %s', async (status, method) => {
    const route = ({ ErrorHandler }) => Promise.reject(new ErrorHandler(status));
    const { reply } = await visit(route, {}, { method });
    expect(reply).toMatchObject({ status, text: '', complete: true });
  });

  it("drops the abandoned reply's headers and keeps the rest", async () => {
    const stale = {
      'content-type': 'text/csv',
      'content-length': '9999',
      'content-encoding': 'gzip',
      'content-range': 'bytes 0-1/2',
      'content-language': 'fr',
      'content-disposition': 'attachment; filename="a.csv"',
      etag: '"stale"',
      'last-modified': 'Mon, 01 Jan 2024 00:00:00 GMT',
      expires: 'Mon, 01 Jan 2035 00:00:00 GMT',
      'cache-control': 'public, max-age=31536000',
      'cdn-cache-control': 'max-age=600',
      ...(!host.isHttp2 && { 'transfer-encoding': 'chunked', trailer: 'Digest' }),
    };
    const kept = {
      'access-control-allow-origin': '*',
      'set-cookie': ['a=1'],
      'strict-transport-security': 'max-age=1',
      'ratelimit-remaining': '3',
    };
    const { reply } = await visit(({ res }) => {
      for (const [name, value] of Object.entries({ ...stale, ...kept })) res.setHeader(name, value);
      if (!host.isHttp2) res.statusMessage = 'All Good';
      throw new Error('late');
    });
    expect(reply.body).toEqual(UNEXPECTED);
    expect(reply.headers).toMatchObject(kept);
    for (const [name, value] of Object.entries(stale)) expect(reply.headers[name], name).not.toBe(value);
    if (!host.isHttp2) expect(reply.reason).toBe('Internal Server Error');
  });

  it.each([
    ['no-store', 'no-store'],
    ['private, No-Cache', 'private, No-Cache'],
    ['max-age=60, no-cache="set-cookie"', undefined],
  ])('turns Cache-Control %s into %s', async (given, expected) => {
    const { reply } = await visit(({ res }) => {
      res.setHeader('Cache-Control', given);
      throw new Error('late');
    });
    expect(reply.headers['cache-control']).toBe(expected);
  });

  it("keeps Boom's status and challenge", async () => {
    const { reply } = await visit(throwing(Boom.unauthorized('x', 'Bearer')));
    expect([reply.status, reply.body.message]).toEqual([401, 'x']);
    expect(reply.headers['www-authenticate']).toBe('Bearer error="x"');
  });

  it("keeps an error's headers, but for those that frame a body", async () => {
    const headers = { 'Retry-After': 5, 'Content-Length': 1, 'content-encoding': 'br', 'Set-Cookie': 'b=2' };
    const { reply } = await visit(({ res }) => {
      res.setHeader('Set-Cookie', 'a=1');
      throw createError(429, 'slow_down', { headers });
    });
    expect(reply.body.message).toBe('slow_down');
    expect(reply.headers).toMatchObject({ 'retry-after': '5', 'set-cookie': ['a=1', 'b=2'] });
  });

  it('drops a header that Node refuses, with a warning', async () => {
    const headers = {
      'X-Split': 'a\r\nSet-Cookie: b',
      'bad name': 'x',
      'X-None': undefined,
      Age: ['1', '2'],
    };
    const { reply, records } = await visit(({ ErrorHandler }) => {
      throw new ErrorHandler(429, 'slow_down', { headers: { ...headers, 'Keep-Alive': 'timeout=1' } });
    });
    expect([reply.status, reply.headers['x-split'], reply.headers['set-cookie']]).toEqual([
      429,
      undefined,
      undefined,
    ]);
    expect(records.filter(({ level }) => level === 'warn')).toHaveLength(host.isHttp2 ? 4 : 3);
  });

  it('gives beforeResponse the last word', async () => {
    const beforeResponse = async (error, body, req, res) => {
      await sleep(1);
      res.setHeader('Cache-Control', 'max-age=5');
      res.setHeader('Retry-After', '9');
      error.status = 'gone';
      error.headers = { ...error.headers, Link: '</next>' };
      body.seen = req.method;
    };
    const { reply } = await visit(
      ({ ErrorHandler }) => Promise.reject(new ErrorHandler(404, 'x', { headers: { 'Retry-After': 1 } })),
      { beforeResponse },
    );
    expect([reply.status, reply.body.seen]).toEqual([410, 'GET']);
    expect(reply.headers).toMatchObject({
      'cache-control': 'max-age=5',
      'retry-after': '9',
      link: '</next>',
    });
  });

  it('does not wait for the response that a hook returns', async () => {
    const beforeResponse = (error, body, req, res) =>
      res.setHeader('X-Seen', `${req.url} ${req.headers['x-a']}`);
    const { reply } = await visit(
      throwing(createError(404)),
      { beforeResponse },
      { path: '/?b', headers: { 'x-a': 'c' } },
    );
    expect([reply.status, reply.headers['x-seen']]).toEqual([404, '/?b c']);
  });

  it("answers the plain 500 when a hook throws, without the error's or the hook's framing", async () => {
    const beforeResponse = (error, body, req, res) => {
      res.setHeader('Content-Encoding', 'gzip');
      throw new Error('hook failed');
    };
    const { reply, printed } = await visit(throwing(Boom.unauthorized('original', 'Bearer')), {
      beforeResponse,
    });
    expect([reply.status, reply.body, reply.headers['www-authenticate']]).toEqual([
      500,
      UNEXPECTED,
      undefined,
    ]);
    expect(printed('error')).toMatch(/hook failed[^]*original/);
  });

  it('keeps the status when the body cannot be serialised', async () => {
    const { reply } = await visit(({ ErrorHandler }) => {
      const data = {
        big: 2n ** 64n,
        broken: { toJSON: throwing(new Error('private text')) },
        at: new Date(0),
      };
      const error = new ErrorHandler(409, 'conflict', { data, errorDetail: 'private text' });
      error.errors.push({ fields: ['a'], message: 'loop', error });
      data.self = data;
      throw error;
    });
    expect(reply.status).toBe(409);
    expect(reply.body).toMatchObject({
      message: 'conflict',
      big: '18446744073709551616',
      self: '[Circular]',
    });
    expect(reply.body.at).toBe('1970-01-01T00:00:00.000Z');
    expect(reply.text).not.toContain('private text');
  });

  // The rest write to a response, and there is none. hosts/fetch.test.mjs has their counterparts.
  if (host.isFetch) return;

  it('leaves a reply that beforeResponse sent itself', async () => {
    const beforeResponse = (error, body, req, res) => res.writeHead(302, { Location: '/login' }).end();
    const { reply, records } = await visit(throwing(createError(401)), { beforeResponse });
    expect([reply.status, reply.complete, records.length]).toEqual([302, true, 1]);
  });

  it('cuts a reply that has begun', async () => {
    const { reply, printed } = await visit(async ({ res }) => {
      res.write('first half');
      await sleep(10);
      throw new Error('mid-stream');
    });
    expect(reply.complete).toBe(false);
    expect(printed('error')).toContain('mid-stream');
  });

  it.each([1, 3_000_000])(
    'delivers the %i bytes written just before a throw, and then cuts',
    async (size) => {
      const { reply } = await visit(({ res }) => {
        res.write('b'.repeat(size));
        setImmediate(() => res.end('a tidy end'));
        throw new Error('mid-stream');
      });
      expect([reply.status, reply.bytes.length, reply.complete]).toEqual([200, size, false]);
    },
  );

  it('leaves a large finished reply whole', async () => {
    const { reply, printed } = await visit(({ res }) => {
      res.end(Buffer.alloc(8_000_000));
      throw new Error('afterwards');
    });
    expect([reply.status, reply.complete, reply.bytes.length]).toEqual([200, true, 8_000_000]);
    // Fastify logs it itself, and calls no handler.
    expect(printed('error').includes('afterwards')).toBe(host.name !== 'Fastify');
  });

  it('only logs when the client has gone', async () => {
    const leaving = new AbortController();
    const customizeBody = vi.fn();
    const { printed } = await visit(
      async ({ res }) => {
        leaving.abort();
        await once(res, 'close');
        throw new Error('too late');
      },
      { customizeBody },
      { signal: leaving.signal },
    );
    await vi.waitFor(() => expect(printed('error')).toContain('too late'), 60_000);
    expect(customizeBody).not.toHaveBeenCalled();
  });

  it('answers once when two errors race through slow hooks', async () => {
    let release;
    const held = new Promise((resolve) => (release = resolve));
    const { reply, records } = await visit(
      ({ ErrorHandler, req, res }) => {
        ErrorHandler.negotiate(req, res)(new ErrorHandler(404, 'slow'));
        throw new ErrorHandler(409, 'quick');
      },
      { customizeBody: (error) => (error.message === 'slow' ? held : sleep(0)) },
    );
    release();
    expect([reply.status, reply.body.message]).toEqual([409, 'quick']);
    await vi.waitFor(() => expect(records).toHaveLength(2), 60_000);
  });

  it('survives a stream that is still piped into the response', async () => {
    const { reply } = await visit(({ ErrorHandler, req, res }) => {
      Readable.from(['late', 'chunks']).pipe(res);
      return ErrorHandler.negotiate(req, res)(new Error('before the first chunk'));
    });
    expect(reply.body).toEqual(UNEXPECTED);
  });

  it.each([
    ['unread', () => {}],
    ['piped into a full stream', (req) => void req.pipe(new PassThrough())],
    ['paused', (req) => once(req, 'data').then(() => void req.pause())],
  ])('answers while a large request body is %s', async (_, touch) => {
    const { reply } = await visit(
      async ({ ErrorHandler, req }) => {
        await touch(req);
        throw new ErrorHandler(413);
      },
      {},
      {
        method: 'POST',
        body: Buffer.alloc(4_000_000),
        headers: host.isHttp2 ? {} : { connection: 'keep-alive' },
      },
    );
    expect([reply.status, reply.body.message]).toEqual([413, 'payload_too_large']);
  });

  if (!host.isHttp2)
    it('closes the connection after a failed pipeline destroyed the request', async () => {
      const { reply } = await visit(
        ({ req }) =>
          pipeline(req, new Writable({ write: (chunk, encoding, done) => done(createError(413)) })),
        {},
        {
          method: 'POST',
          body: 'the first part',
          headers: { connection: 'keep-alive', 'content-length': 999 },
        },
      );
      expect([reply.status, reply.headers.connection]).toEqual([413, 'close']);
    });
});
