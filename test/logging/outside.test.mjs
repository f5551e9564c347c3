// `ErrorHandler.report`, for errors that get no reply.
import { execFile } from 'node:child_process';
import { Console } from 'node:console';
import { EventEmitter } from 'node:events';
import { Writable } from 'node:stream';
import { createErrorHandler } from 'error-negotiator';
import { zod } from 'error-negotiator/presets';
import express from 'express';
import createError from 'http-errors';
import pino from 'pino';
import pinoHttp from 'pino-http';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import winston from 'winston';
import { z } from 'zod';
import { errorWith, ODD_VALUES, setUp } from '../support/doubles.mjs';
import { listen, request, throwing } from '../support/hosts.mjs';
import { lift } from '../support/sails.mjs';

const duplicate = () =>
  errorWith({ errno: 1062, sqlState: '23000' }, "Duplicate entry 's3cret' for key 'email'");

const run = (script, env) =>
  new Promise((resolve) =>
    execFile(
      process.execPath,
      ['-e', script],
      { cwd: 'test', env: { ...process.env, ...env } },
      (failure, stdout) => resolve({ code: failure?.code ?? 0, stdout }),
    ),
  );

it("writes one entry before it returns, with a request's err and the job's own fields", () => {
  const { ErrorHandler, records } = setUp({ requestId: true });
  const thrown = new Error('No mail', { cause: duplicate() });
  ErrorHandler.report(thrown, {
    jobId: 7,
    status: 'failed',
    path: '/a',
    method: 'x',
    err: 1,
    level: 1,
    msg: 1,
  });
  ErrorHandler.toReply(thrown);
  const { text, ...entry } = records[0];
  expect([records.length, text.split(' {')[0]]).toEqual([2, 'No mail']);
  expect(entry).toEqual({
    level: 'error',
    jobId: 7,
    status: 'failed',
    path: '/a',
    method: 'x',
    err: records[1].err,
  });
});

it('logs any error at error, and runs no function that belongs to a reply', async () => {
  const never = vi.fn();
  const functions = {
    customizeBody: never,
    beforeResponse: never,
    logLevel: never,
    logFields: never,
    translate: never,
  };
  const { ErrorHandler, records } = setUp({
    ...functions,
    presets: [never, zod()],
    constructors: { ZodError: never },
  });
  const errors = [z.number().safeParse('s3cret').error, createError(404), new ErrorHandler(404)];
  for (const thrown of [...errors, ...ODD_VALUES.map(({ get }) => get())])
    expect(await ErrorHandler.report(thrown)).toBeUndefined();
  expect(records.map(({ level }) => level)).toEqual(Array(3 + ODD_VALUES.length).fill('error'));
  expect(records[0].err.message).toBe('Invalid input: the whole (invalid_type, expected number)');
  expect(never).not.toHaveBeenCalled();
});

it("takes the fields' secrets out of them and of the error's texts, and gives the tracker the originals", async () => {
  const report = vi.fn();
  const { ErrorHandler, records } = setUp({ report, requestId: true });
  const [thrown, fields] = [
    new Error('No login with hunter2'),
    { data: { password: 'hunter2' }, tried: 'hunter2', requestId: 'r1' },
  ];
  await ErrorHandler.report(thrown, fields);
  expect(records).toMatchObject([
    {
      data: { password: '[redacted]' },
      tried: '[redacted]',
      requestId: 'r1',
      err: { message: 'No login with [redacted]' },
    },
  ]);
  const [[given, context]] = report.mock.calls;
  expect([given, context.error.cause]).toEqual([thrown, thrown]);
  expect(context).toMatchObject({ status: 500, req: { headers: {} }, requestId: undefined });
  expect(context.fields).toBe(fields);
});

it('works as a callback, and ignores what is no plain object', async () => {
  const report = vi.fn();
  const { ErrorHandler, records } = setUp({ report });
  await Promise.reject(new Error('Rejected')).catch(ErrorHandler.report);
  const emitter = new EventEmitter().on('error', ErrorHandler.report);
  for (const more of [
    emitter,
    Promise.resolve(),
    ['a'],
    'uncaughtException',
    null,
    ...ODD_VALUES.slice(12, 14).map(({ get }) => get()),
  ])
    emitter.emit('error', new Error('Emitted'), more);
  expect(records.map((record) => Object.keys(record).join())).toEqual(Array(8).fill('level,text,err'));
  expect(report.mock.calls.filter(([, context]) => 'fields' in context)).toEqual([]);
});

describe('its promise', () => {
  it('waits for the tracker, but for ten seconds at most', async () => {
    vi.useFakeTimers();
    onTestFinished(() => vi.useRealTimers());
    for (const [trackerTakes, waits] of [
      [3000, 3000],
      [60_000, 10_000],
    ]) {
      const done = vi.fn();
      const report = () => new Promise((resolve) => setTimeout(resolve, trackerTakes, 'an id'));
      createErrorHandler({ logging: false, report }).report(new Error()).then(done);
      await vi.advanceTimersByTimeAsync(waits - 1);
      expect(done).not.toHaveBeenCalled();
      await vi.advanceTimersByTimeAsync(1);
      expect(done).toHaveBeenCalledExactlyOnceWith(undefined);
    }
  });

  it.each([throwing(new Error('Down')), () => Promise.reject(new Error('Down'))])(
    'resolves if the tracker fails: %#',
    async (report) => {
      const { ErrorHandler, records } = setUp({ report });
      await ErrorHandler.report(new Error('First'));
      expect(records.map(({ err }) => err.message)).toEqual(['First', 'Down']);
    },
  );

  it('resolves if the tracker reports in turn', async () => {
    const { ErrorHandler, records } = setUp({ report: () => ErrorHandler.report(new Error('Again')) });
    await ErrorHandler.report(new Error('First'));
    expect(records).toHaveLength(2);
  });

  it('keeps no finished process alive, and no listener is installed', async () => {
    const { code, stdout } = await run(`
      const before = process.eventNames().length;
      const { report } = require('error-negotiator')({ logging: false, report: () => new Promise(() => {}) });
      report(new Error()).then(() => console.log('waited'));
      console.log(process.eventNames().length - before);`);
    expect([code, stdout]).toEqual([0, '0\n']);
  });
});

const streamTo = (write) =>
  new Writable({ write: (chunk, encoding, done) => done(void write(String(chunk))) });

it.each([
  [
    'pino',
    (write) => pino({}, { write }),
    /"level":50.*"jobId":7.*"msg":"Duplicate entry \? for key 'email'"/,
  ],
  [
    'winston',
    (write) =>
      winston.createLogger({ transports: [new winston.transports.Stream({ stream: streamTo(write) })] }),
    /"jobId":7,"level":"error","message":"Duplicate entry \? for key 'email'","stack":"Error: Duplicate/,
  ],
  [
    'console',
    (write) => new Console(streamTo(write)),
    /^Duplicate entry \? for key 'email' \{[^]* {4}at [^]*jobId: 7/,
  ],
])('writes to %s', async (_, make, expected) => {
  let written = '';
  await createErrorHandler({ logging: make((text) => (written += text)) }).report(duplicate(), { jobId: 7 });
  expect(written).toMatch(expected);
  expect(written).not.toContain('s3cret');
});

it('writes lines to a terminal', async () => {
  const script = `process.stdout.isTTY = true; require('error-negotiator')().report(new TypeError('No mail'), { jobId: 7, status: 'failed' })`;
  const { stdout } = await run(script, { NODE_ENV: '', NO_COLOR: '1' });
  expect(stdout).toMatch(/^ERROR No mail\n {2}jobId: 7\n {2}status: failed\n {2}TypeError: No mail\n {6}at /);
});

it('writes to sails.log in a lifted app', async () => {
  const app = await lift({ level: 'info' });
  onTestFinished(app.lower);
  await app.sails.models.user.create({ email: 'taken@example.com' }).catch(app.sails.ErrorHandler.report);
  expect(app.printed('error')).toMatch(/Would violate uniqueness constraint[^]*E_UNIQUE/);
  expect(app.printed('error')).not.toContain('taken@');
});

describe('its level', () => {
  it.each(['debug', 'info', 'warn', 'error'])(
    '%s has the whole copy, and only error is tracked',
    async (level) => {
      const report = vi.fn();
      const { ErrorHandler, records } = setUp({ report });
      const thrown = new ErrorHandler(404, 'No job', { cause: duplicate() });
      await ErrorHandler.report(thrown, undefined, { level });
      expect(records).toMatchObject([
        {
          level,
          err: {
            stack: expect.stringContaining('outside.test'),
            cause: { message: "Duplicate entry ? for key 'email'" },
          },
        },
      ]);
      expect(report).toHaveBeenCalledTimes(level === 'error' ? 1 : 0);
    },
  );

  it('is error, with no request, for any options that are none', async () => {
    const report = vi.fn();
    const { ErrorHandler, records } = setUp({ report });
    const odd = [false, 'fatal', 'toString', 7, {}, ...ODD_VALUES.map(({ get }) => get())];
    const options = [
      ...odd.flatMap((value) => [value, { level: value, req: value }]),
      Object.assign(new EventEmitter(), { level: 'warn' }),
      Object.defineProperties(
        {},
        { level: { get: throwing(new Error()) }, req: { get: throwing(new Error()) } },
      ),
    ];
    for (const each of options) await ErrorHandler.report(new Error(), undefined, each);
    [new Error()].forEach(ErrorHandler.report);
    expect(new Set(records.map((record) => `${record.level} ${Object.keys(record)}`))).toEqual(
      new Set(['error level,text,err']),
    );
    expect([records.length, report.mock.calls.length]).toEqual([options.length + 1, options.length + 1]);
  });
});

describe('with a request', () => {
  const POST = {
    method: 'POST',
    path: '/signups?a=1',
    body: '{"password":"hunter2"}',
    headers: { 'content-type': 'application/json' },
  };
  const failure = () => new Error('No login with hunter2');

  it.each(['before', 'after'])(
    "writes to pino-http's req.log %s the reply, with the reply's id",
    async (when) => {
      const [lines, report] = [[], vi.fn()];
      const ErrorHandler = createErrorHandler({ requestId: true, report, sample4xx: false });
      let seen;
      const app = express()
        .use(
          pinoHttp(
            { autoLogging: false, genReqId: () => 'r7' },
            { write: (line) => lines.push(JSON.parse(line)) },
          ),
        )
        .use(express.json(), async (req, res) => {
          seen = req;
          const reporting = () => ErrorHandler.report(failure(), { path: 'own', status: 'failed' }, { req });
          if (when === 'before') await reporting();
          await ErrorHandler.negotiate(req, res)(new ErrorHandler(409));
          if (when === 'after') await reporting();
        });
      expect(await request(await listen(app), POST)).toMatchObject({
        status: 409,
        body: { requestId: 'r7' },
      });
      expect(lines).toMatchObject([
        {
          req: { id: 'r7' },
          msg: 'POST /signups No login with [redacted]',
          method: 'POST',
          path: '/signups',
          requestId: 'r7',
          status: 'failed',
        },
      ]);
      expect(report.mock.calls.map(([, { req, requestId }]) => [req === seen, requestId])).toEqual([
        [true, 'r7'],
      ]);
    },
  );

  it.each([
    [
      'a fetch Request',
      () => new Request('http://127.0.0.1/signups', { headers: { 'x-api-key': 'hunter2' } }),
    ],
    [
      "a Lambda's event",
      () => ({ httpMethod: 'GET', path: '/signups', headers: { 'X-Api-Key': 'hunter2' } }),
    ],
  ])('gives %s the id that its reply has', async (_, make) => {
    const { ErrorHandler, records } = setUp({ requestId: true });
    const req = make();
    await ErrorHandler.report(failure(), {}, { req });
    const [{ requestId }, other] = [
      ErrorHandler.toReply(failure(), req).body,
      ErrorHandler.toReply(failure(), make()).body,
    ];
    expect(records[0]).toMatchObject({
      method: 'GET',
      path: '/signups',
      requestId,
      err: { message: 'No login with [redacted]' },
    });
    expect(other.requestId).not.toBe(requestId);
  });

  it('writes to winston', async () => {
    const lines = [];
    const stream = streamTo((line) => lines.push(JSON.parse(line)));
    const logging = winston.createLogger({ transports: [new winston.transports.Stream({ stream })] });
    const { report } = createErrorHandler({ logging });
    const app = express().use(express.json(), (req, res) =>
      report(failure(), {}, { req, level: 'warn' }).then(() => res.end()),
    );
    expect((await request(await listen(app), POST)).status).toBe(200);
    expect(lines).toMatchObject([
      { level: 'warn', path: '/signups', stack: expect.stringMatching(/\[redacted\]\n +at /) },
    ]);
  });

  it('writes to sails.log, for HTTP and for a socket', async () => {
    const signUp = (req, res) => {
      req._sails.ErrorHandler.report(failure(), {}, { req, level: 'warn' });
      res.forbidden();
    };
    const app = await lift({
      level: 'info',
      errorhandler: { requestId: true, sample4xx: false },
      routes: { 'POST /signups': signUp },
    });
    onTestFinished(app.lower);
    for (const send of [app.http, app.socket]) {
      app.lines.length = 0;
      const { status, body } = await send('POST', '/signups', { password: 'hunter2' });
      expect([status, app.lines.length]).toEqual([403, 1]);
      expect(app.printed('warn')).toMatch(
        new RegExp(`POST /signups No login with \\[redacted\\][^]*${body.requestId}`),
      );
    }
  });
});
