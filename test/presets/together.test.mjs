import { once } from 'node:events';
import { connect } from 'node:net';
import { byClass } from 'error-negotiator';
import * as presets from 'error-negotiator/presets';
import jsonwebtoken from 'jsonwebtoken';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { caught, errorWith, ODD_VALUES, replyTo, setUp } from '../support/doubles.mjs';
import { closedPort, hosts, serve, throwing } from '../support/hosts.mjs';
import { PRESET_NAMES, says, stays500 } from '../support/presets.mjs';

const all = PRESET_NAMES.map((name) => presets[name]());
const zodError = z.string().safeParse(1).error;

describe('with all presets on', () => {
  const lookAlikes = [
    { name: 'ValidationError', errors: { a: { message: 'x' } }, details: [{ message: 'x', path: ['a'] }] },
    { name: 'ValidationError', errors: [{ path: 'a', message: 'x' }], issues: [] },
    { name: 'ZodError', issues: [null] },
    { name: 'CastError', path: '_id' },
    { issues: [{ id: 1 }] },
    { code: 1009 },
    { errno: 1062 },
    { code: 'ECONNRESET' },
    { details: new Map([['a', 1]]) },
    { name: 'VersionError' },
    { name: 'DocumentNotFoundError' },
    { name: 'TokenExpiredError' },
    { name: 'TimeoutError' },
    { name: 'UsageError' },
    { name: 'AggregateError', errors: [] },
    ...['23505', 11000, 'P2002', 'E_UNIQUE', 'LIMIT_FILE_SIZE', 'ETIMEDOUT'].map((code) => ({ code })),
  ].map((members) => ({ name: JSON.stringify(members), get: () => errorWith(members) }));
  const bugs = [
    () => null.x,
    () => JSON.parse('{'),
    async () => once(connect(await closedPort(), '127.0.0.1'), 'connect'),
  ];

  it.each([...lookAlikes, ...ODD_VALUES])('$name stays a 500, logged once', async ({ get }) => {
    const { ErrorHandler, records } = setUp({ presets: all });
    expect([await replyTo(ErrorHandler, get()), records.length]).toEqual([stays500, 1]);
  });

  it.each(bugs)('a plain bug stays a 500: %#', async (bug) => {
    expect(await replyTo(setUp({ presets: all }).ErrorHandler, await caught(bug))).toEqual(stays500);
  });
});

it('challenges for a token', async () => {
  const send = await serve(hosts[1], setUp({ presets: all }).ErrorHandler, () =>
    jsonwebtoken.verify('x', 'k'),
  );
  expect((await send()).headers['www-authenticate']).toBe('Bearer error="invalid_token"');
});

describe('the status option', () => {
  const duplicate = errorWith({ name: 'AdapterError', code: 'E_UNIQUE' });
  it.each([
    [presets.zod({ status: 400 }), zodError, 400],
    [presets.zod({ status: 'ownName' }), zodError, 460],
    [presets.waterline({ status: 400 }), duplicate, 409],
    [presets.waterline({ status: { duplicate: 'invalid' } }), duplicate, 422],
  ])('case %#', async (preset, error, status) => {
    const { ErrorHandler } = setUp({ httpCodes: { ownName: 460 }, presets: [preset] });
    expect((await replyTo(ErrorHandler, error)).status).toBe(status);
  });

  it.each([
    [() => presets.zod({ statuss: 400 }), /"statuss".*"status"/],
    [() => presets.zod({ status: 42 }), /zod\(\)\.status/],
    [() => presets.prisma({ status: { duplicates: 400 } }), /"duplicates".*"duplicate"/],
    [() => setUp({ presets: [presets.zod({ status: 'badReqest' })] }), /presets\[0\].*"badRequest"/],
    [() => setUp({ presets: [presets.zod] }), /write zod\(\)/],
    [() => setUp({ presets: presets.zod() }), /presets must be an array/],
  ])('refuses bad set-up %#', (action, message) => expect(action).toThrow(message));
});

describe("an app's own presets", () => {
  const answering = (status) => async (err, req, ErrorHandler) => new ErrorHandler(status);

  it('run in order, after constructors and before conventions', async () => {
    const { ErrorHandler } = setUp({
      constructors: { Mine: answering(410) },
      presets: [() => {}, answering(409), answering(400)],
    });
    expect(await replyTo(ErrorHandler, errorWith({ name: 'Mine' }))).toEqual(says(410, 'gone'));
    expect(await replyTo(ErrorHandler, errorWith({ status: 404 }))).toEqual(says(409, 'conflict'));
  });

  it.each([throwing(new Error('broken')), () => 'no instance'])(
    'give a 500 when they fail',
    async (preset) => {
      const { ErrorHandler, printed } = setUp({ presets: [preset, presets.zod()] });
      expect(await replyTo(ErrorHandler, zodError)).toEqual(stays500);
      expect(printed('error')).toContain('presets[0] failed');
    },
  );
});

describe('byClass', () => {
  class Missing extends Error {}
  class MissingUser extends Missing {}
  const { ErrorHandler } = setUp({
    presets: [
      byClass(Missing, async (err, req, Class) => (err.message ? new Class(404, err.message) : undefined)),
    ],
  });

  it('matches subclasses, and may decline', async () => {
    expect(await replyTo(ErrorHandler, new MissingUser('no_user'))).toEqual(says(404, 'no_user'));
    expect(await replyTo(ErrorHandler, new MissingUser())).toEqual(stays500);
  });

  it.each(ODD_VALUES)('passes over $name', async ({ get }) => {
    const { ErrorHandler, records } = setUp({ presets: [byClass(Missing, () => new ErrorHandler(404))] });
    expect([await replyTo(ErrorHandler, get()), records.length]).toEqual([stays500, 1]);
  });

  it('refuses bad arguments', () => {
    expect(() => byClass('Missing', () => {})).toThrow(/first argument of byClass must be a class/);
    expect(() => byClass(Missing, undefined)).toThrow(/second argument of byClass must be a function/);
  });
});
