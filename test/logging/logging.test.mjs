import { execFileSync } from 'node:child_process';
import { Console } from 'node:console';
import { Writable } from 'node:stream';
import axios from 'axios';
import { createErrorHandler } from 'error-negotiator';
import express from 'express';
import pino from 'pino';
import pinoHttp from 'pino-http';
import { describe, expect, it } from 'vitest';
import winston from 'winston';
import { caught, errorWith, replyTo, setUp, UNEXPECTED } from '../support/doubles.mjs';
import { listen, request, throwing } from '../support/hosts.mjs';

function output() {
  const writes = [];
  const stream = new Writable({
    write(chunk, encoding, done) {
      writes.push(String(chunk));
      done();
    },
  });
  return { stream, writes };
}

const winstonWith = (format) => (stream, level) =>
  winston.createLogger({ level, format, transports: [new winston.transports.Stream({ stream })] });

const loggers = [
  { name: 'pino', make: (stream, level) => pino({ level }, stream) },
  { name: 'winston, as JSON', make: winstonWith(winston.format.json()) },
  {
    name: 'winston, as text',
    make: winstonWith(
      winston.format.printf(({ level, message, stack = '' }) => `${level} ${message} ${stack}`),
    ),
  },
  {
    name: 'console',
    make: (stream, level) => Object.assign(new Console(stream), level === 'info' && { debug() {} }),
  },
];

describe.each(loggers)('$name', ({ make }) => {
  function logged(level = 'info') {
    const { stream, writes } = output();
    return { writes, ErrorHandler: createErrorHandler({ logging: make(stream, level) }) };
  }

  it('prints one record with the request, the stack and the causes of a frozen error', async () => {
    const { ErrorHandler, writes } = logged();
    function deepCause() {
      return new Error('third');
    }
    const thrown = new TypeError('first', { cause: new Error('second', { cause: deepCause() }) });
    const req = { method: 'GET', url: '/100%s/%d?token=s3cret', headers: { cookie: 's3cret' } };

    expect((await replyTo(ErrorHandler, Object.freeze(thrown), req)).body).toEqual(UNEXPECTED);
    expect(writes).toHaveLength(1);
    for (const part of ['GET /100%s/%d 500', 'TypeError: first', 'logging.test.mjs', 'second', 'deepCause']) {
      expect(writes[0]).toContain(part);
    }
    expect(writes[0]).not.toContain('s3cret');
  });

  it('prints the first 401 as a sample, and the others at debug level only', async () => {
    const [quiet, verbose] = [logged('info'), logged('debug')];
    for (const { ErrorHandler } of [quiet, quiet, verbose, verbose])
      await replyTo(ErrorHandler, new ErrorHandler(401, 'expired'));
    expect(quiet.writes).toEqual([expect.stringContaining('401 expired')]);
    expect(verbose.writes).toEqual(Array(2).fill(expect.stringContaining('401 expired')));
  });

  it("prints no trace of an axios call's token or of SQL parameters", async () => {
    const origin = await listen((req, res) => res.writeHead(401).end('s3cret'));
    const cause = await caught(() =>
      axios.post(origin, { pw: 's3cret' }, { headers: { Authorization: 'Bearer s3cret' }, proxy: false }),
    );
    const { ErrorHandler, writes } = logged();
    const thrown = errorWith(
      { cause, sql: 's3cret', parameters: ['s3cret'] },
      'postgres://app:s3cret@db/app is down',
    );
    await replyTo(ErrorHandler, thrown);
    ErrorHandler.config.logging.error('by hand', thrown);
    expect(writes).toEqual(Array(2).fill(expect.stringContaining('status code 401')));
    expect(writes.join()).not.toContain('s3cret');
  });

  it('takes console-style calls at every level', () => {
    const { ErrorHandler, writes } = logged('debug');
    const { silly, debug, info, warn, error } = ErrorHandler.config.logging;
    error('Database %s', 'deadlock', new Error('boom'));
    for (const log of [warn, info, debug]) log({ id: 7 });
    silly('may be below the level');
    expect(writes[0]).toMatch(/Database deadlock/);
    expect(writes[0]).toMatch(/boom[^]*logging\.test\.mjs/);
    expect(writes.slice(1, 4)).toEqual(Array(3).fill(expect.stringContaining('id: 7')));
  });

  it("lets no user's text forge a line or reach the terminal", async () => {
    const { ErrorHandler, writes } = logged();
    await replyTo(ErrorHandler, new Error('x\nerror FORGED\r\u001b[2J'), { url: '/\nerror FORGED' });
    expect(writes[0]).toContain('FORGED');
    expect(writes[0]).not.toMatch(/^error FORGED/m);
    expect([writes[0].includes('\r'), writes[0].includes('\u001b')]).toEqual([false, false]);
  });
});

it('gives pino structured fields, and the members of an AggregateError', async () => {
  const { stream, writes } = output();
  const thrown = Object.assign(new AggregateError([new Error('inner')], 'outer'), { code: 'ECONNREFUSED' });
  await replyTo(createErrorHandler({ logging: pino(stream) }), thrown, {
    method: 'PUT',
    url: '/b',
    originalUrl: '/a/b?c',
  });
  expect(JSON.parse(writes[0])).toMatchObject({
    level: 50,
    status: 500,
    method: 'PUT',
    path: '/a/b',
    err: {
      type: 'AggregateError',
      message: 'outer',
      code: 'ECONNREFUSED',
      aggregateErrors: [{ message: 'inner' }],
    },
  });
});

it("writes to pino-http's req.log only when logging was left unset", async () => {
  const { stream, writes } = output();
  const own = setUp();
  const app = express().use(pinoHttp({ autoLogging: false }, stream));
  app.use('/unset', throwing(new Error('to req.log')), createErrorHandler().middleware());
  app.use('/set', throwing(new Error('to our own')), own.ErrorHandler.middleware());
  const origin = await listen(app);
  for (const path of ['/unset', '/set']) await request(origin, { path });

  expect(writes.map((line) => JSON.parse(line))).toMatchObject([
    { req: { id: 1 }, err: { message: 'to req.log' } },
  ]);
  expect(own.printed()).toContain('to our own');
});

it('loads the default pino only when it first has to log', () => {
  const script = `
    const ErrorHandler = require('error-negotiator')({ sample4xx: false });
    const negotiate = (error) => ErrorHandler.negotiate({}, { status() {}, json() {} })(error);
    const report = () => require('fs').writeSync(1, Boolean(require.cache[require.resolve('pino')]) + '\\n');
    negotiate(new ErrorHandler(404));
    report();
    negotiate(new Error('boom'));`;
  const [loaded, record] = execFileSync(process.execPath, ['-e', script], { encoding: 'utf8' }).split('\n');
  expect(loaded).toBe('false');
  expect(JSON.parse(record)).toMatchObject({ level: 50, err: { message: 'boom' } });
});

it.each([throwing(new Error('disk full')), () => Promise.reject(new Error('disk full'))])(
  'answers the same when the logger fails',
  async (fail) => {
    const ErrorHandler = createErrorHandler({
      logging: { error: fail, debug: fail, isLevelEnabled: throwing('x') },
    });
    expect((await replyTo(ErrorHandler, new ErrorHandler(503))).status).toBe(503);
    expect((await replyTo(ErrorHandler, new ErrorHandler(404))).status).toBe(404);
  },
);
