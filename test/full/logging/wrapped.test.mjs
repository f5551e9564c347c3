// The log's promises hold however a real error was wrapped.
import { BadRequestException } from '@nestjs/common';
import axios from 'axios';
import { sql, upstream } from 'error-negotiator/presets';
import { transformSync } from 'esbuild';
import { checkExact, validationResult } from 'express-validator';
import fc from 'fast-check';
import createError from 'http-errors';
import Knex from 'knex';
import { describe, expect, it, onTestFinished } from 'vitest';
import * as yup from 'yup';
import { caught, errorWith } from '../../support/doubles.mjs';
import { closedPort, listen } from '../../support/hosts.mjs';
import { answer, mysqlDuplicate } from '../../support/logged.mjs';
import { databaseErrors } from '../support/corpus/database-errors.mjs';
import { AppError } from '../support/corpus/own-errors.mjs';
import { available, connect, createDatabase, SECRET } from '../support/databases.mjs';
import { KEY, refusing, SDKS } from '../support/sdks.mjs';

const refusedFetch = async () => caught(async () => fetch(`http://127.0.0.1:${await closedPort()}`));

async function failing(kind, query, values) {
  const client = await connect(await createDatabase(kind));
  onTestFinished(() => client.end());
  return caught(() => client.query(query, values));
}

it.skipIf(!available.postgres)(
  'logs no value, and warns of each outage, in any wrappers',
  { timeout: 1_800_000 },
  async () => {
    const errors = await databaseErrors();
    const other = () => new Error('Other');
    const HOLDERS = [
      ...['cause', 'originalError', 'original', 'error', 'err', 'reason', 'raw'].flatMap((key) => [
        (message, error) => errorWith({ [key]: error }, message),
        (message, error) => errorWith({ cause: null, [key]: error }, message),
        (message, error) => errorWith({ cause: other(), [key]: error }, message),
        (message, error) => ({ message, [key]: error }),
      ]),
      ...[0, 1, 2].map(
        (at) => (message, error) => new AggregateError([other(), other()].toSpliced(at, 0, error), message),
      ),
      (message, error) => new AggregateError([...Array.from({ length: 20 }, other), error], message),
      (message, error) => errorWith({ name: 'SuppressedError', error, suppressed: other() }, message),
      (message, error) => errorWith({ name: 'SuppressedError', error: other(), suppressed: error }, message),
    ];
    const printable = fc.string({ unit: 'grapheme-ascii', maxLength: 30 });
    const tricky = fc
      .array(
        fc.constantFrom(
          'Update ',
          'select ',
          'insert into ',
          "user's ",
          "'",
          '"',
          '`',
          ': ',
          ' - ',
          '{',
          '(',
          '\\',
          '$$',
          'a',
        ),
        { maxLength: 5 },
      )
      .map((parts) => parts.join(''));
    const words = fc.oneof(printable, tricky);
    const wrapper = fc.tuple(words, words, fc.constantFrom(...HOLDERS));

    const holds = (index, wrappers, debug) => {
      const { name, error, answer: status } = errors[index];
      const thrown = wrappers.reduce(
        (inner, [before, after, hold]) => hold(before + inner.message + after, inner),
        error,
      );
      const { body, all, ...record } = answer(Object.assign(thrown, { status: 400 }), { debug });
      // Mongoose is a validator too, and under the app's status a validator's message is sent.
      const kept = name.startsWith('Mongoose') ? JSON.stringify([record, body.debug]) : all;
      expect(kept, name).not.toContain(SECRET);
      if (status === 503) expect(record.level, name).toBe('warn');
    };
    const cases = [
      fc.noBias(fc.nat(errors.length - 1)),
      fc.array(wrapper, { minLength: 1, maxLength: 3 }),
      fc.boolean(),
    ];
    fc.assert(fc.property(...cases, holds), { seed: 41, numRuns: 10_000 });
  },
);

it.skipIf(!available.mysql)(
  'has the same duplicate from MySQL as the tests that need no server',
  async () => {
    const real = await failing('mysql', 'insert into people (email, name) values (?, ?)', [
      `${SECRET}@a.example`,
      'Bo',
    ]);
    const made = mysqlDuplicate();
    expect({ ...real, message: real.message }).toEqual({ ...made, message: made.message });
  },
);

it.each([401, 503])("does not send OpenAI's %i from a spread after a default status", async (status) => {
  const error = await caught(async () => SDKS.OpenAI(await listen(refusing(status))));
  expect(
    answer({ statusCode: 500, ...error, message: error.message }, { presets: [upstream()] }).status,
  ).toBe(502);
});

it("knows Gemini's error after the app's words, without its frames", async () => {
  const url = await listen((req, res) => {
    res.writeHead(401, { 'Content-Type': 'application/json' });
    res.end(JSON.stringify({ error: { code: 401, message: SECRET, status: 'UNAUTHENTICATED' } }));
  });
  const error = await caught(() => SDKS.Gemini(url));
  const quoting = errorWith({ name: 'ApiError', status: 400 }, `Summary failed: ${error.message}`);
  expect(answer(quoting).body.message).not.toContain(SECRET);
  expect(answer(Object.assign(quoting, { status: 503 })).status).toBe(503);
  // In a bundle, no frame names the SDK.
  Object.assign(error, { message: `Summary failed: ${error.message}`, stack: '' });
  expect(answer(error)).toMatchObject({ status: 500, level: 'error', body: { message: 'unexpected_error' } });
});

it("knows Gemini's error by its frames, after the app has added words and a member", async () => {
  const error = await caught(async () => SDKS.Gemini(await listen(refusing(401))));
  expect(answer(Object.assign(error, { message: `AI: ${error.message}`, model: 'm' })).status).toBe(500);
});

it("does not send the status of Gemini's spread after a default status", async () => {
  const error = await caught(async () => SDKS.Gemini(await listen(refusing(503))));
  expect(answer({ statusCode: 500, message: error.message, ...error }).status).toBe(500);
});

it("keeps the status of an own ApiError that has the stack of Gemini's", async () => {
  const { stack } = await caught(async () => SDKS.Gemini(await listen(refusing(401))));
  const copied = errorWith({ name: 'ApiError', statusCode: 429, stack }, 'Try later');
  const appended = errorWith({ name: 'ApiError', status: 429 }, 'Try later');
  appended.stack += `\nCaused by: ${stack}`;
  for (const own of [copied, appended])
    expect(answer(own)).toMatchObject({ status: 429, body: { message: 'Try later' } });
});

it("keeps the names in a query's long expression", () => {
  const { err } = answer(new Error('select * from orders where orders.total_amount_cents-1 > 0'));
  expect(err.message).toBe('select * from orders where orders.total_amount_cents-? > ?');
});

it("logs no unknown key of express-validator's", async () => {
  const req = { body: { [SECRET]: '' } };
  await checkExact([]).run(req);
  expect(answer(await caught(() => validationResult(req).throw())).all).not.toContain(SECRET);
});

it("sends the app's large data and long field errors", () => {
  const rejected = 'ann@example.com,Ann Smith\n'.repeat(12_000);
  const { body, err } = answer(new BadRequestException({ message: 'Import failed', rejected }));
  expect([body.rejected === rejected, err.withheld]).toEqual([true, undefined]);

  const errors = Array.from({ length: 900 }, (_, row) => ({
    field: `row${row}`,
    message: 'Wrong. '.repeat(110),
  }));
  expect(answer(createError(422, 'Import failed', { errors }), { codes: true }).body.errors).toHaveLength(
    900,
  );
});

it('logs only the error inside an object that an error holds', () => {
  const response = { message: `Card of ${SECRET} refused`, error: new Error('Inner'), details: SECRET };
  const { err, all } = answer(errorWith({ response }));
  expect([err.cause.message, all.includes(SECRET)]).toEqual(['Inner', false]);
});

it("sends the words with which the app has aborted a signal, and not Node's", () => {
  const messageFor = (cause) => answer(createError(408, cause.message, { cause })).body.message;
  const own = new DOMException('Export took too long', 'AbortError');
  expect([own, AbortSignal.abort().reason].map(messageFor)).toEqual([own.message, 'request_timeout']);
});

it('logs an ordinary stack as it is', () => {
  for (const error of [
    new TypeError('Two\nlines'),
    new Error(),
    errorWith({ name: 'Bad Request' }),
    new Error(new Error('Inner').stack),
  ])
    expect(answer(error).err.stack).toBe(error.stack);
});

it("takes a Yup item's value out of the message of an AggregateError", async () => {
  const item = await caught(() => yup.object({ pw: yup.number() }).validate({ pw: SECRET }));
  const { text } = answer(
    Object.assign(new AggregateError([item], `Bad rows: ${item.message}`), { status: 400 }),
  );
  expect(text).toContain('Bad rows: Invalid input: pw (typeError)');
  expect(text).not.toContain(SECRET);
});

it('logs nothing of a serialised error in a thrown object, and keeps words in brackets', async () => {
  const url = await listen(refusing(401));
  const error = await caught(() =>
    axios.post(url, { note: SECRET }, { proxy: false, headers: { Authorization: KEY } }),
  );
  for (const debug of [false, true])
    for (const thrown of [
      { message: 'No', error: JSON.stringify(error) },
      { error: JSON.stringify(error, null, 2) },
    ])
      expect(answer(thrown, { debug }).all).not.toMatch(new RegExp(`${SECRET}|${KEY}`));
  for (const text of ['[mailer] is down', '{id} is missing', '404'])
    expect(answer({ message: 'No', error: text }).err.error).toBe(text);
});

it('logs both errors of `await using`', async () => {
  const source = `async function run() {
    await using file = { [Symbol.asyncDispose]() { throw new Error('Could not close'); } };
    throw new Error('Could not write');
  }`;
  const run = new Function(
    `${transformSync(source, { target: `node${process.versions.node}` }).code}; return run;`,
  )();
  expect(answer(await caught(run)).text).toMatch(/Could not write[^]*Could not close/);
});

describe.skipIf(!available.postgres)('on Postgres', () => {
  it.each([
    ['insert into people (emial) values (1)', (text) => text],
    ['select * from gone', (text) => `Error saving user ${text}`],
    ['select * from gone', (text) => `Error ${text}`],
  ])('hides a copy of what %j fails with', async (query, copy) => {
    const { message } = await failing('postgres', query);
    expect(answer(createError(400, copy(message))).body.message).toBe('bad_request');
  });

  it.each([
    ['insert into gone values ($1) - ', ' for Ann, phone 5551234987', ' for Ann, phone ?'],
    ['Failed query: insert into gone values ($1)\nparams: 1 ', ' for Ann Smith', ' ?'],
    ['Failed query: insert into gone values ($1)\nparams: 1 ', ' (attempt 2 of 3)', ' (attempt 2 of 3)'],
  ])('after a message that starts with %j, logs %j as %j', async (query, added, logged) => {
    const cause = await failing('postgres', 'select * from gone');
    cause.message = query + cause.message;
    const { message, cause: inner } = answer(new Error(cause.message + added, { cause })).err;
    expect(message).toBe(inner.message + logged);
  });

  it.each([
    ['undefined', '"undefined"'],
    ['null', '"null"'],
    ['NaN', '"NaN"'],
    ['[object Object]', '"[object Object]"'],
    ['Nan', '?'],
    ['undefined-ann', '?'],
    ['null"ann', '?'],
  ])('logs the value %j as %s', async (value, logged) => {
    const { err } = answer(await failing('postgres', 'select $1::uuid', [value]));
    expect(err.message).toBe(`invalid input syntax for type uuid: ${logged}`);
  });

  it('names the stored function that has failed, and nothing else of its context', async () => {
    const body = `begin execute 'select 1 / 0, ''${SECRET}'''; return 1; end`;
    const create = `create function share() returns int language plpgsql as $$ ${body} $$; select share()`;
    const thrown = await failing('postgres', create);
    const { err, all } = answer(thrown);
    expect([thrown.where.includes(SECRET), all.includes(SECRET), err.function]).toEqual([
      true,
      false,
      'share',
    ]);
  });

  it.each([false, true])(
    "hides a message that was made from Postgres's detail. Stack read: %s",
    async (isRead) => {
      const thrown = await failing('postgres', "insert into people (email, name) values ($1, 'Bo')", [
        `${SECRET}@a.example`,
      ]);
      if (isRead) void thrown.stack;
      Object.assign(thrown, { message: thrown.detail.replace(/[()]/g, ''), status: 400 });
      expect(answer(thrown).body.message).toBe('bad_request');
    },
  );

  it('names the table of a deadlock', async () => {
    const database = await createDatabase('postgres');
    const clients = [await connect(database), await connect(database)];
    onTestFinished(() => Promise.all(clients.map((client) => client.end())));
    await clients[0].query('create table accounts as select generate_series(0, 1) as id');
    const lock = (client, id) => client.query(`update accounts set id = id where id = ${id}`);
    for (const [id, client] of clients.entries()) await client.query('begin').then(() => lock(client, id));
    const thrown = await caught(() => Promise.all(clients.map((client, id) => lock(client, 1 - id))));
    expect(answer(thrown).err).toMatchObject({ code: '40P01', table: 'accounts' });
  });

  it("sends and logs the app's message on an error of MariaDB's, beside the server's reason", async () => {
    const thrown = await failing('mariadb', `select nope from people where nick = '${SECRET}'`);
    const { body, err, all } = answer(Object.assign(thrown, { message: 'No "price" here', status: 400 }), {
      debug: true,
    });
    expect([body.message, err.message, all.includes(SECRET)]).toEqual([
      'No "price" here',
      'No "price" here',
      false,
    ]);
    expect(err.reason).toMatch(/^Unknown column 'nope'/);
  });

  it("has MariaDB's reason where Knex's message is too long to search", async () => {
    const { kind, ...connection } = await createDatabase('mariadb');
    const knex = Knex({ client: 'mysql2', connection });
    onTestFinished(() => knex.destroy());
    const { err, all } = answer(
      await caught(() => knex('people').insert({ nope: `${SECRET} `.repeat(50_000) })),
    );
    expect([err.message, all.includes(SECRET)]).toEqual(['[left out: too much to search]', false]);
    expect(err.reason).toMatch(/^Unknown column 'nope'/);
  });

  it("keeps all the app's words beside a message that shows no value", async () => {
    const cause = await failing('postgres', 'select 1 / 0');
    const text = `Report "MonthlyRevenue" failed for tenant acme-eu, run 20241: ${cause.message}`;
    expect(answer(new Error(text, { cause })).err.message).toBe(text);
  });

  it.each([
    ['update teams set wins = 2147483647 + id', [], { id: 1 }, 'warn'],
    ['select $1::jsonb', [['a', 'b']], { tags: ['a', 'b'] }, 'warn'],
    ['update people set nick = $1', ['n'.repeat(9)], { nick: 'n'.repeat(9) }, 'info'],
    ['update people set nick = $1', ['prefix-ann'], { nick: 'ann' }, 'warn'],
    ['update people set age = $1', ['99999999999'], { age: 99999999999 }, 'info'],
  ])('logs the refusal of %j, with %j from %j, at %s', async (query, values, body, level) => {
    const thrown = await failing('postgres', query, values);
    expect(answer(thrown, { presets: [sql()] }, { url: '/', body })).toMatchObject({ status: 422, level });
  });
});

it.each([
  ['Sort column "price" does not exist'],
  ['Could not sort, because column "price" does not exist'],
  ['Could not sort because column "price" does not exist'],
  ['Error: sort column "price" does not exist'],
  ['The relation "owner" does not exist on orders'],
  ['Included relation "owner" does not exist'],
  ['Bad request: Included relation "owner" does not exist'],
  ['The requested relation "owner" does not exist'],
  ["Incorrect ISBN value: '123'"],
])('sends %j', (text) => expect(answer(createError(400, text)).body.message).toBe(text));

it.each([
  [
    'a refused fetch as the second item',
    async () => createError(400, { cause: new AggregateError([new Error('No'), await refusedFetch()]) }),
    'warn',
  ],
  ['a 4xx that is not operational', () => new AppError(400, 'x', { isOperational: false }), 'info'],
  ['a 4xx that is operational', () => new AppError(400, 'x', { isOperational: true }), 'info'],
  [
    'items that a visitor caused',
    () => createError(400, { cause: new AggregateError([new Error('No'), createError(404)]) }),
    'info',
  ],
  [
    'an own error with a request, that quotes a bug',
    async () => {
      const cause = await caught(() => null.id);
      return new AppError(400, `No rates: ${cause.message}`, {
        request: { url: 'https://api.example' },
        cause,
      });
    },
    'warn',
  ],
  [
    "AWS's socketTimeout",
    async () => {
      const url = await listen(() => {});
      return createError(400, {
        cause: await caught(() => SDKS.S3(url, undefined, { requestHandler: { socketTimeout: 20 } })),
      });
    },
    'warn',
  ],
])('logs %s at its level', async (_, make, level) => expect(answer(await make()).level).toBe(level));

it("keeps the app's 503 on its own ApiError, and on Stripe's 500", async () => {
  const own = new AppError(503, 'Payment failed: {"error":{"code":402}}', { name: 'ApiError' });
  const stripes = await caught(async () => SDKS.Stripe(await listen(refusing(500))));
  for (const thrown of [own, Object.assign(stripes, { status: 503 })])
    for (const presets of [[], [upstream()]]) expect(answer(thrown, { presets }).status).toBe(503);
  expect(answer(Object.assign(stripes, { status: 402 })).status).toBe(402);
});
