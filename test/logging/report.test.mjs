import { once } from 'node:events';
import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { createErrorHandler } from 'error-negotiator';
import { createErrorMiddleware } from 'error-negotiator/bonfire';
import { createPonds } from 'error-negotiator/ponds';
import express from 'express';
import pinoHttp from 'pino-http';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { errorWith, replyTo, responseDouble, setUp, UNEXPECTED } from '../support/doubles.mjs';
import { hosts, listen, request, serve, throwing } from '../support/hosts.mjs';
import { lift } from '../support/sails.mjs';

const onExpress = (mount) => async (config, route) => {
  const origin = await listen(express().use(route, mount(createErrorHandler(config))));
  return () => request(origin);
};

describe.each([
  ['middleware', onExpress((ErrorHandler) => ErrorHandler.middleware())],
  ['bonfire', onExpress((ErrorHandler) => createErrorMiddleware({ ErrorHandler }))],
  [
    'ponds',
    onExpress((ErrorHandler) => {
      const ponds = createPonds({ ErrorHandler });
      ponds.set('a', { data() {}, error: (err, req, res) => res.json(err) });
      return ponds.get('a');
    }),
  ],
  [
    'Sails',
    async (errorhandler, route) => {
      const app = await lift({ errorhandler, routes: { 'GET /': route } });
      onTestFinished(app.lower);
      return () => app.http('GET', '/');
    },
  ],
])('through %s', (_, start) => {
  it.each([
    ['not begun', () => {}],
    ['begun', (res) => res.write('a')],
    ['ended', (res) => res.end('a')],
  ])('reports the original once when the reply had %s, with all the keys', async (_, before) => {
    const { logging, records } = setUp();
    const [bug, report] = [new Error('boom'), vi.fn()];
    const config = {
      logging,
      report,
      requestId: (req) => `trace-${req.method}`,
      logLevel: () => undefined,
      logFields: (error, req) => ({ verb: req.method, status: 'replaced' }),
    };
    await (
      await start(config, (req, res) => throwing(bug)(before(res)))
    )();

    expect(report.mock.calls.map(([thrown]) => thrown === bug)).toEqual([true]);
    const { error, status, req, requestId } = report.mock.calls[0][1];
    expect([error.cause, status, req.method, requestId]).toEqual([bug, 500, 'GET', 'trace-GET']);
    expect(records).toMatchObject([{ level: 'error', status: 500, verb: 'GET', requestId: 'trace-GET' }]);
  });
});

describe('report', () => {
  it('runs after the reply, with logging off, and leaves the status as it was given', async () => {
    const { res, replies } = responseDouble();
    const seen = [];
    const ErrorHandler = createErrorHandler({
      logging: false,
      report: (thrown, { status }) => (
        seen.push([replies.length, thrown.status, status]),
        new Promise(() => {})
      ),
    });
    await ErrorHandler.negotiate({}, res)(new ErrorHandler('badGateway'));
    await replyTo(ErrorHandler, new ErrorHandler(404));
    expect(seen).toEqual([[1, 'badGateway', 502]]);
  });

  it("gets a failing callback's error too", async () => {
    const [original, failure, report] = [new Error('original'), new Error('hook'), vi.fn()];
    await replyTo(setUp({ report, customizeBody: throwing(failure) }).ErrorHandler, original);
    expect(report.mock.calls.map(([thrown, { error }]) => [thrown, error.cause])).toEqual([
      [failure, failure],
      [original, original],
    ]);
  });

  it.each([throwing(new Error('down')), () => Promise.reject(new Error('down'))])(
    'may fail: %#',
    async (fail) => {
      const report = vi.fn(fail);
      const { ErrorHandler, records } = setUp({ report });
      expect((await replyTo(ErrorHandler, new ErrorHandler(503))).status).toBe(503);
      await sleep(0);
      expect([report.mock.calls.length, records.map(({ err }) => err.message)]).toEqual([
        1,
        ['service_unavailable', 'down'],
      ]);
    },
  );

  it('is not called for what it negotiates itself', async () => {
    const report = vi.fn((thrown) => ErrorHandler.negotiate({}, responseDouble().res)(thrown));
    const { ErrorHandler } = setUp({ report });
    await replyTo(ErrorHandler, new Error());
    expect(report).toHaveBeenCalledOnce();
  });
});

it.each([
  [404, () => 'error', ['error'], 1],
  [404, () => 'info', ['info'], 0],
  [503, () => 'warn', ['warn'], 0],
  [503, () => false, [], 0],
  [503, () => null, ['error'], 1],
  [404, throwing(new Error()), ['error', 'info'], 1],
  [503, () => 'loud', ['error', 'error'], 2],
  [503, () => Promise.reject(new Error()), ['error', 'error'], 2],
])('logLevel for a %i, case %#', async (status, logLevel, levels, reports) => {
  const report = vi.fn();
  const { ErrorHandler, records } = setUp({ logLevel, report });
  expect((await replyTo(ErrorHandler, new ErrorHandler(status))).status).toBe(status);
  expect([records.map(({ level }) => level), report.mock.calls.length]).toEqual([levels, reports]);
});

it('logFields joins the record as a safe copy, or fails alone', async () => {
  const own = { id: 1n, upstream: errorWith({ config: 's3cret' }), err: 'replaced', level: 'info' };
  own.self = own;
  const { ErrorHandler, records } = setUp({ logFields: () => own });
  await replyTo(ErrorHandler, new Error('boom'));
  expect(records).toMatchObject([{ level: 'error', id: '1', self: '[Circular]', err: { message: 'boom' } }]);
  expect(records[0].upstream).toEqual({ name: 'Error' });

  const failing = setUp({ logFields: (error, req) => ({ user: req.user.id }) });
  expect((await replyTo(failing.ErrorHandler, new Error('boom'))).body).toEqual(UNEXPECTED);
  expect(failing.printed('error')).toMatch(/logFields failed[^]*boom/);
});

it.each([
  () => undefined,
  () => 'a\r\nb',
  () => ({}),
  () => Promise.reject(new Error()),
  throwing(new Error()),
])('requestId falls back to the usual order: %#', async (requestId) => {
  const { ErrorHandler, records } = setUp({ requestId });
  const { body } = await replyTo(ErrorHandler, new Error(), { headers: { 'x-request-id': 'sent' } });
  expect(new Set([body.requestId, ...records.map((record) => record.requestId)])).toEqual(new Set(['sent']));
});

describe.each(hosts.filter(({ isFetch }) => !isFetch))('a connection that ends early, on $name', (host) => {
  async function recordOf(route, options) {
    const [leaving, report] = [new AbortController(), vi.fn()];
    const { ErrorHandler, records } = setUp({ report });
    const send = await serve(host, ErrorHandler, (req, res) =>
      route({ req, res, leave: () => leaving.abort() }),
    );
    await send({ signal: leaving.signal, ...options });
    await vi.waitFor(() => expect(records).toHaveLength(1), 60_000);
    expect(report).toHaveBeenCalledTimes(records[0].level === 'error' ? 1 : 0);
    return [records[0].level, /\(.*?\)/.exec(records[0].text)[0]];
  }
  const endless = () =>
    new Readable({
      read() {
        setTimeout(() => this.push('chunk'), 2);
      },
    });
  const GONE = '(the client had gone)';

  it('is a debug record when the client cancels a download', async () => {
    const route = ({ res, leave }) =>
      pipeline(
        endless().once('data', () => setTimeout(leave, 20)),
        res,
      );
    expect(await recordOf(route)).toEqual(['debug', GONE]);
  });

  it('is a debug record when the client had left before the download began', async () => {
    const route = async ({ res, leave }) => {
      await Promise.all([once(res, 'close'), leave()]);
      await pipeline(endless(), res, { signal: AbortSignal.abort() });
    };
    expect(await recordOf(route)).toEqual(['debug', GONE]);
  });

  if (!host.isHttp2)
    it('is a debug record when the client cancels an upload', async () => {
      const route = ({ req, leave }) =>
        pipeline(req, new Writable({ write: (chunk, encoding, done) => done(leave()) }));
      expect(await recordOf(route, { method: 'POST', body: 'a', headers: { 'content-length': 99 } })).toEqual(
        ['debug', GONE],
      );
    });

  it.each([new TypeError('bug'), errorWith({ code: 'ECONNRESET', syscall: 'read' })])(
    'is an error record for %s after the client has left',
    async (bug) => {
      const route = ({ res, leave }) => Promise.all([once(res, 'close'), leave()]).then(throwing(bug));
      expect(await recordOf(route)).toEqual(['error', GONE]);
    },
  );

  it.each([new Error('disk'), errorWith({ code: 'ECONNRESET' }, 'aborted'), undefined])(
    'is an error record when the source ends with %s',
    async (failure) => {
      const source = endless()
        .once('data', () => setTimeout(() => source.destroy(failure), 5))
        .pause();
      expect(await recordOf(({ res }) => pipeline(source, res))).toEqual([
        'error',
        '(a failed stream had cut the connection)',
      ]);
    },
  );
});

it("gives pino-http's own line the safe copy of the real error", async () => {
  const lines = [];
  const logger = pinoHttp({}, { write: (line) => lines.push(JSON.parse(line)) });
  const bug = errorWith({ config: 's3cret' }, 'the real one');
  await request(await listen(express().use(logger, throwing(bug), createErrorHandler().middleware())));
  await vi.waitFor(() => expect(lines).toHaveLength(2), 60_000);
  expect(lines[1]).toMatchObject({
    msg: 'request errored',
    err: { message: 'the real one', stack: bug.stack },
  });
  expect(JSON.stringify(lines)).not.toContain('s3cret');
});

it('tells logLevel the usual level, which is debug for a sample too', () => {
  const logLevel = vi.fn();
  const { ErrorHandler, records } = setUp({ logLevel });
  const blamed = new ErrorHandler(401, 'no', { cause: new TypeError('x is not a function') });
  for (const thrown of [new ErrorHandler(404), blamed, new Error()]) ErrorHandler.toReply(thrown);
  expect(logLevel.mock.calls.map(([, , usual]) => usual)).toEqual(['debug', 'warn', 'error']);
  expect(records.map(({ level }) => level)).toEqual(['info', 'warn', 'error']);
});
