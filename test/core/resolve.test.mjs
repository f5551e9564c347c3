import { execFileSync } from 'node:child_process';
import { createPrivateKey } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { connect } from 'node:net';
import { gunzipSync } from 'node:zlib';
import Boom from '@hapi/boom';
import createError from 'http-errors';
import { describe, expect, it, vi } from 'vitest';
import { caught, errorWith, replyTo, setUp, UNEXPECTED } from '../support/doubles.mjs';
import { closedPort, throwing } from '../support/hosts.mjs';

describe('constructors', () => {
  it('are tried by name, code and class name, once each, before the conventions', async () => {
    class Missing extends Error {
      name = 'Named';
      code = 404;
      status = 400;
    }
    const tried = [];
    const decline = (key) => () => void tried.push(key);
    const req = { headers: {} };
    const byClass = vi.fn(async (err, req, ErrorHandler) => new ErrorHandler('gone'));
    const { ErrorHandler } = setUp({
      constructors: {
        Missing: byClass,
        404: decline('code'),
        Named: decline('name'),
        Error: decline('Error'),
      },
    });
    const thrown = new Missing();

    expect((await replyTo(ErrorHandler, thrown, req)).status).toBe(410);
    expect(byClass).toHaveBeenCalledExactlyOnceWith(thrown, req, ErrorHandler);
    expect((await replyTo(ErrorHandler, errorWith({ status: 402 }))).status).toBe(402);
    expect(tried).toEqual(['name', 'code', 'Error']);
  });

  it.each([
    ['throws', throwing(new Error('in constructor'))],
    ['rejects', () => Promise.reject(new Error('in constructor'))],
    ['returns a look-alike', () => ({ name: 'ErrorHandler', status: 404 })],
    ['returns the original', (err) => err],
  ])('give a hooked 500 and log both errors when one %s', async (_, construct) => {
    const { ErrorHandler, printed } = setUp({
      constructors: { Error: construct },
      customizeBody: (error, body) => (body.cause = error.cause.message),
    });
    expect(await replyTo(ErrorHandler, errorWith({ status: 404 }, 'original'))).toEqual({
      status: 500,
      body: { ...UNEXPECTED, cause: 'original' },
    });
    expect(printed('error')).toMatch(/constructors\.Error failed[^]*original/);
  });
});

describe('conventions', () => {
  const { ErrorHandler } = setUp();

  it.each([
    [createError(403, 'not yours'), 403, 'not yours'],
    [createError(404, 'private', { expose: false }), 404, 'not_found'],
    [createError(503, 'private'), 503, 'service_unavailable'],
    [createError(503, 'back soon', { expose: true }), 503, 'back soon'],
    [errorWith({ statusCode: 402 }, 'pay up'), 402, 'pay up'],
    [errorWith({ status: 'fail', statusCode: 404 }, ''), 404, 'not_found'],
    [{ status: 409, message: { private: true } }, 409, 'conflict'],
    [errorWith({ status: 404, code: 'ERR_NO_USER', errno: 102 }, 'No user'), 404, 'No user'],
    [errorWith({ status: 422 }, 'EMAIL: taken'), 422, 'EMAIL: taken'],
    [Boom.conflict('taken'), 409, 'taken'],
    [Boom.badImplementation('private'), 500, 'internal_server_error'],
  ])('answers %s with %i %s and leaves it untouched', async (thrown, status, message) => {
    const before = Object.getOwnPropertyDescriptors(thrown);
    expect(await replyTo(ErrorHandler, thrown)).toEqual({ status, body: { errors: [], message } });
    expect(Object.getOwnPropertyDescriptors(thrown)).toEqual(before);
  });
});

describe.each([
  ['a file', () => readFileSync('/no/such/file')],
  ['a connection', async () => once(connect(await closedPort(), '127.0.0.1'), 'connect')],
  ['a child process', () => execFileSync(process.execPath, ['-e', 'process.exit(3)'], { stdio: 'ignore' })],
  ['zlib', () => gunzipSync('x'.repeat(20))],
  ['OpenSSL', () => createPrivateKey('x')],
  ['require', () => createRequire(import.meta.url)('./no-such-module')],
  ["Node's own check", () => readFileSync({})],
])('the text of a system error, from %s', (_, fail) => {
  it.each([
    ['http-errors', (err) => createError(404, Object.assign(err, { status: undefined }))],
    ['a status and expose', (err) => Object.assign(err, { status: 404, expose: true })],
    ['Boom', (err) => Boom.boomify(err, { statusCode: 404, message: 'Loading' })],
    ['a wrapper that quotes it', (cause) => createError(404, `Loading: ${cause.message}`, { cause })],
  ])('does not show through %s', async (_, wrap) => {
    expect(await replyTo(setUp().ErrorHandler, wrap(await caught(fail)))).toEqual({
      status: 404,
      body: { errors: [], message: 'not_found' },
    });
  });
});

it("hides a system error's text that was only copied, and shows the app's own over such a cause", async () => {
  const { ErrorHandler } = setUp();
  const cause = await caught(() => readFileSync('/no/such/file'));
  expect((await replyTo(ErrorHandler, createError(404, cause.message))).body.message).toBe('not_found');
  expect((await replyTo(ErrorHandler, createError(404, 'No avatar', { cause }))).body.message).toBe(
    'No avatar',
  );
});

it('formats no stack until something reads it', async () => {
  const bug = new TypeError('private text');
  const { stack } = bug;
  let reads = 0;
  Object.defineProperty(bug, 'stack', { get: () => (reads++, stack) });
  const { ErrorHandler } = setUp({ logging: false });
  await replyTo(ErrorHandler, bug);
  expect(reads).toBe(0);
  expect(ErrorHandler.toErrorHandler(bug).stack).toMatch(
    /^ErrorHandler: unexpected_error\n {4}at .*resolve\.test/,
  );
});

it('answers an error whose field errors hold it many times', async () => {
  const { ErrorHandler } = setUp();
  const error = new ErrorHandler(409, 'loop');
  for (let count = 0; count < 9; count++) error.errors.push({ fields: [], message: 'x', error });
  const { status, body } = await replyTo(ErrorHandler, error);
  expect([status, body.errors[8].error.errors[8].error.message]).toEqual([409, '[Circular]']);
});

it('with strictStatus, takes a plain status for unexpected, and says how to trust it', async () => {
  class ServiceError extends Error {
    name = 'AuthenticationError';
    status = 401;
  }
  const { ErrorHandler, records } = setUp({ strictStatus: true });
  for (const thrown of [new ServiceError('Bad key'), errorWith({ statusCode: 404 }), { status: 403 }])
    expect(await replyTo(ErrorHandler, thrown)).toEqual({ status: 500, body: UNEXPECTED });
  expect(records.map(({ level }) => level)).toEqual(['error', 'error', 'error']);
  expect(records[0].text).toMatch(/status 401.*byClass\(ServiceError\)/);
});
