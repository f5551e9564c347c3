// The bounds on one error, held without a clock.
import { createRequire } from 'node:module';
import { createErrorHandler } from 'error-negotiator';
import { zod } from 'error-negotiator/presets';
import { sentences } from 'error-negotiator/sentences';
import express from 'express';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { z } from 'zod';
import { answerCostly } from '../support/costly-child.mjs';
import { COSTLY } from '../support/costly.js';
import { caught, setUp } from '../support/doubles.mjs';
import { listen, request, throwing } from '../support/hosts.mjs';
import { fixture, lift } from '../support/sails.mjs';

it.concurrent.each(Object.keys(COSTLY))(
  'answers under a heap of 256 MB, with a small reply and entry: %s',
  async (name) => expect(await answerCostly(name)).toEqual([]),
);

describe('field errors', () => {
  const schema = z.record(z.string(), z.array(z.string()));
  const errorFor = (key, count) => schema.safeParse({ [key]: Array(count).fill(0) }).error;

  it.each(['k', '"', '.', 'aB', '\0', '<', '語', '\ud800'])(
    'of the name %j take at most 1 MB in each format',
    async (unit) => {
      const { middleware } = createErrorHandler({
        presets: [zod()],
        codes: true,
        translate: sentences(),
        formats: ['json', 'problem', 'html'],
        logging: false,
      });
      const app = express()
        .set('json escape', true)
        .use(throwing(errorFor(unit.repeat(9000), 3000)), middleware());
      const origin = await listen(app);
      for (const accept of ['text/html', 'application/problem+json', 'application/json']) {
        const { status, bytes, body } = await request(origin, { headers: { accept } });
        expect([status, bytes.length <= 1_000_000]).toEqual([422, true]);
        if (body) expect(body.errors.length + body.omittedErrors).toBe(3000);
      }
    },
  );

  it('keep a name of 500 characters, and cut a longer one', () => {
    const { toReply } = setUp({ presets: [zod()] }).ErrorHandler;
    const nameFor = (length) => toReply(errorFor('k'.repeat(length), 1)).body.errors[0].fields[0];
    expect([nameFor(498), nameFor(501)]).toEqual([`${'k'.repeat(498)}.0`, `${'k'.repeat(500)}…`]);
  });

  it("list a thousand rows of an honest import, each in its author's long words", () => {
    const words =
      'Введите артикул товара так, как он указан в каталоге поставщика, без пробелов и знаков препинания';
    const rows = z.object({
      purchaseOrderLines: z.array(z.object({ supplierArticleNumber: z.string(words) })),
    });
    const body = {
      purchaseOrderLines: Array.from({ length: 1200 }, (_, row) => ({ supplierArticleNumber: row })),
    };
    const reply = setUp({ presets: [zod()] }).ErrorHandler.toReply(rows.safeParse(body).error, {
      url: '/',
      headers: {},
      body,
    });
    expect([reply.body.errors.length, reply.body.omittedErrors, reply.body.errors[999].message]).toEqual([
      1000,
      200,
      words,
    ]);
  });

  it('count each unknown key, through mapErrors too', async () => {
    const { ErrorHandler } = setUp({ presets: [zod()] });
    const body = Object.fromEntries(Array.from({ length: 3000 }, (_, index) => [`k${index}`, 0]));
    const error = ErrorHandler.toErrorHandler(z.strictObject({}, 'Not known here').safeParse(body).error);
    const mapped = await caught(() => ErrorHandler.mapErrors({ Error: error })(new Error()));
    for (const each of [error, mapped]) {
      const { errors, omittedErrors } = each.generateBody();
      expect([errors.length, omittedErrors, errors[999].message]).toEqual([1000, 2000, 'Not known here']);
    }
  });

  it("of the app's own, and its data, are sent whole", () => {
    const { ErrorHandler } = setUp();
    const own = {
      errors: [{ fields: ['k'.repeat(2e6)], message: 'm'.repeat(2e6) }],
      data: { rows: 'r'.repeat(2e6) },
    };
    expect(ErrorHandler.toReply(new ErrorHandler(422, 'x', own)).body).toEqual({
      message: 'x',
      errors: own.errors,
      ...own.data,
    });
  });

  it.each([
    ['as it is', (error) => error],
    ['with a status', (error) => Object.assign(error, { status: 400 })],
    ['as a cause', (cause) => new Error('Bad import', { cause })],
    ['in an object', (error) => ({ status: 400, error })],
    ['in a list', (error) => new AggregateError([new Error(), error])],
    ['as data', (error, E) => new E(400, 'x', { data: { error } })],
  ])('never have Zod build a large message, %s', (_, wrap) => {
    for (const presets of [[], [zod()]]) {
      const { ErrorHandler, records } = setUp({ presets, debug: true, codes: true });
      const error = errorFor('k'.repeat(5000), 500);
      const get = vi.fn();
      Object.defineProperty(error, 'message', { get });
      ErrorHandler.toReply(wrap(error, ErrorHandler));
      expect([get.mock.calls.length, records.length]).toEqual([0, 1]);
    }
  });

  const watched = (error) => {
    const get = vi.fn(() => 'Unread');
    return { get, error: Object.defineProperty(error, 'message', { get }) };
  };

  it('never have Zod build a message that is large only by its indentation', () => {
    const readsAt = (depth) => {
      const nested = Array(depth)
        .fill(0)
        .reduce((inner) => [inner], 1n);
      const { get, error } = watched(z.json().safeParse(nested).error);
      setUp().ErrorHandler.toReply(error);
      return get.mock.calls.length > 0;
    };
    expect([readsAt(10), readsAt(200)]).toEqual([true, false]);
  });

  it('have Zod build only the first of many large messages, and each small one', () => {
    const items = [...Array(50).fill(1000), 1].map((count) => watched(errorFor('k', count)));
    setUp().ErrorHandler.toReply(new AggregateError(items.map(({ error }) => error)));
    expect(items.flatMap(({ get }, index) => (get.mock.calls.length > 0 ? index : []))).toEqual([0, 1, 50]);
  });

  it('leave its stack to a Zod error that lists many options', async () => {
    const { ErrorHandler, records } = setUp();
    const zones = z.array(z.enum(Intl.supportedValuesOf('timeZone')));
    ErrorHandler.toReply(await caught(() => zones.parse(Array(20).fill('Mars'))));
    expect(records[0].err.stack).toMatch(/\n {4}at /);
  });

  it.each([
    [[101, 202, 303], (input) => `Unknown ids ${input}`],
    [[4821], ([amount]) => `${amount.toFixed(2)} is over your limit`],
  ])('find the numbers %j in a message', (body, say) => {
    const ids = z.array(z.number()).refine(() => false, { error: ({ input }) => say(input) });
    const { toReply } = setUp({ presets: [zod()] }).ErrorHandler;
    expect(toReply(ids.safeParse(body).error, { url: '/', headers: {}, body }).body.errors[0].message).toBe(
      'invalid_value',
    );
  });

  it("leave an ordinary Zod error its stack, and its message under the app's status", () => {
    const { ErrorHandler, records } = setUp({ debug: true });
    const error = Object.assign(errorFor('tags', 500), { status: 400 });
    expect(ErrorHandler.toReply(error).body.message).toBe(error.message);
    expect(records[0].err.message).toMatch(
      /^Invalid input: tags\.0 \(invalid_type, expected string\).* and 490 more$/,
    );
  });
});

describe('logFields', () => {
  const fieldsOf = (body) => {
    const { ErrorHandler, records } = setUp({ logFields: (error, req) => ({ body: req.body, userId: 7 }) });
    ErrorHandler.toReply(new Error(), { url: '/', headers: {}, body });
    return records[0];
  };

  it('keeps an honest body of 100 KB whole', () => {
    const rows = Array.from({ length: 1500 }, (_, id) => ({
      id,
      name: `Person ${id}`,
      url: `https://a.example/?p=${id}`,
    }));
    expect(fieldsOf({ rows, token: 'Xk7qZ2pLw9RtB4mN' }).body).toEqual({ rows, token: '[redacted]' });
  });

  it.each([
    ['members', Array(12_000).fill(1)],
    ['texts', Array(750).fill('a '.repeat(500))],
  ])('keeps a user after a body of too many %s', (_, body) => {
    const { ErrorHandler, records } = setUp({ logFields: () => ({ body, user: { id: 'u42' } }) });
    ErrorHandler.toReply(new Error());
    expect(records[0].user).toEqual({ id: 'u42' });
  });

  it('cuts a long value and a long list, and keeps what follows them', () => {
    const { body, userId } = fieldsOf({ text: 'a '.repeat(50_000), rows: Array(30_000).fill(1) });
    expect(body.text.length).toBeLessThan(16_010);
    expect([body.rows.at(-1), userId]).toEqual([`[${30_001 - body.rows.length} more left out]`, 7]);
  });
});

describe('an entry that Sails will not print', () => {
  const threeFiles = { appPath: fixture('manual'), hooks: { orm: false } };

  it.each([
    ['the hook', 'info', 0],
    ['the hook', 'verbose', 1],
    ['the response files', 'info', 0],
    ['the response files', 'verbose', 1],
  ])('with %s, at %s, is built %i times', async (setUp, level, count) => {
    const logFields = vi.fn();
    const app = await lift({
      level,
      ...(setUp === 'the hook' ? { errorhandler: { logFields } } : threeFiles),
    });
    onTestFinished(app.lower);
    if (setUp !== 'the hook')
      globalThis.ErrorHandler = createErrorHandler({ logging: app.sails.log, logFields, sample4xx: false });
    expect((await app.http('GET', '/nowhere')).status).toBe(404);
    expect([logFields.mock.calls.length, app.printed('verbose').includes('/nowhere 404')]).toEqual([
      count,
      count > 0,
    ]);
  });

  it('is never that of a failure, even if the level is changed after lift', async () => {
    const app = await lift({
      level: 'info',
      routes: { '/bug': (req, res) => res.serverError(new Error('Bug')) },
    });
    onTestFinished(app.lower);
    app.sails.config.log.level = 'silent';
    await app.http('GET', '/bug');
    expect(app.printed('error')).toContain('/bug 500 Bug');
  });

  it('is built if the app has replaced sails.log with a logger that prints it', async () => {
    const app = await lift({ level: 'info' });
    onTestFinished(app.lower);
    const log = vi.fn();
    const fromSails = createRequire(createRequire(import.meta.url).resolve('sails'));
    app.sails.log = fromSails('captains-log')({ level: 'verbose', custom: { log, verbose: log } });
    await app.http('GET', '/nowhere');
    expect(log.mock.calls.join()).toContain('/nowhere 404');
  });
});
