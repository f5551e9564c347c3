// No submitted value reaches a record, with no preset on.
import { type } from 'arktype';
import { createErrorHandler } from 'error-negotiator';
import Joi from 'joi';
import mongoose from 'mongoose';
import pino from 'pino';
import * as v from 'valibot';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import * as yup from 'yup';
import { z } from 'zod3';
import { createDatabase, SECRET } from '../support/databases.mjs';
import { caught, errorWith, replyTo, setUp } from '../../support/doubles.mjs';
import { SQL_CLIENTS } from '../support/sql-clients.mjs';

const PIN = 987654;
const LEAK = new RegExp(`${SECRET}|${PIN}`);

/** What a text logger and pino print for it. */
async function logOf(thrown) {
  const { ErrorHandler, printed } = setUp();
  const lines = [];
  await replyTo(ErrorHandler, thrown);
  await replyTo(
    createErrorHandler({
      logging: pino({ base: null, timestamp: false }, { write: (line) => lines.push(line) }),
    }),
    thrown,
  );
  expect(lines).toHaveLength(1);
  return `${printed('error')}\n${lines[0]}`;
}

const AWKWARD = [
  `it's ${SECRET}`,
  `a" - b ${SECRET}\\`,
  `a\n    at ${SECRET}`,
  `{"pw":"${SECRET}"}`,
  `)=( ${SECRET}`,
  `$$ ${SECRET} -- ?`,
];

for (const { library, kind, open, isMissing } of SQL_CLIENTS) {
  describe.skipIf(isMissing)(`${library} on ${kind}`, () => {
    let client;
    beforeAll(async () => (client = await open(await createDatabase(kind))));
    afterAll(() => client.close());
    const row = (more) => ({
      email: `${SECRET}@b.example`,
      name: SECRET,
      password: SECRET,
      pin: PIN,
      ...more,
    });

    it.each([
      ['duplicate', { email: `${SECRET}@a.example` }, /email/],
      ['check', { age: 3 }, /grown_up/],
      ['missing value', { name: null }, /name|P2011/],
    ])('logs a %s with the names and frames, and no value', async (_, more, named) => {
      const thrown = await caught(() => client.insert(row(more)));
      const log = await logOf(thrown);
      expect(log).not.toMatch(LEAK);
      expect(log).toMatch(named);
      if (/\n {4}at /.test(thrown.stack)) expect(log).toMatch(/\n +at /);
    });

    it.each(AWKWARD)('logs nothing of %j, also when wrapped', async (text) => {
      const rows = [row({ password: text, age: 3 }), ...(kind === 'sqlite' ? [] : [row({ team: text })])];
      for (const values of rows) {
        const cause = await caught(() => client.insert(values));
        const wrapped = new Error(`Saving failed: ${cause.message}`, { cause });
        for (const thrown of [cause, wrapped, new AggregateError([cause]), [cause]]) {
          expect(await logOf(thrown)).not.toMatch(LEAK);
        }
      }
    });

    it.each([
      `insert into people (email, name, pin) values ('${SECRET}@a.example', '${SECRET}', ${PIN})`,
      `select nope from people where pin = ${PIN} and name = '${SECRET}'`,
      `update people set pin = ${PIN} '${SECRET}'`,
    ])('logs no literal of %s', async (sql) => {
      expect(await logOf(await caught(() => client.run(sql)))).not.toMatch(LEAK);
    });

    if (/TypeORM|MikroORM/.test(library))
      it('logs no criteria of a missing entity', async () => {
        const log = await logOf(await caught(() => client.find({ password: SECRET })));
        expect(log).toMatch(/not find|not found/);
        expect(log).not.toMatch(LEAK);
      });

    if (/Knex|Drizzle|TypeORM|mysql2|mariadb/.test(library) && kind !== 'sqlite')
      it("keeps the query's shape and the code", async () => {
        const log = await logOf(await caught(() => client.insert(row({ age: 3 }))));
        expect(log).toMatch(/insert into \W?people.*password.*values \(/i);
        expect(log).toMatch(/23514|4025|3819|ER_CHECK_CONSTRAINT_VIOLATED/);
      });
  });
}

const Model = mongoose
  .createConnection()
  .model('M', new mongoose.Schema({ pw: Number }, { autoCreate: false }));
it.each([
  ['Valibot', (input) => v.parse(v.object({ pw: v.number() }), input)],
  ['Yup', (input) => yup.object({ pw: yup.number() }).validateSync(input)],
  ['Yup, all issues', (input) => yup.object({ pw: yup.number() }).validateSync(input, { abortEarly: false })],
  ['Joi', (input) => Joi.object({ pw: Joi.string().pattern(/^$/) }).validateAsync(input)],
  ['Zod 3', (input) => z.object({ pw: z.enum(['a']) }).parse(input)],
  [
    'ArkType',
    (input) => type({ pw: type('number').configure({ message: ({ data }) => data }) }).assert(input),
  ],
  ['Mongoose', (input) => new Model(input).validate()],
  ["Mongoose's filters", (input) => Model.find(input)],
])('logs the field and not the value that %s refused', async (_, validate) => {
  const log = await logOf(await caught(() => validate({ pw: SECRET })));
  expect(log).toContain('pw');
  expect(log).not.toMatch(LEAK);
});

it('logs nothing of a text that is no JSON', async () => {
  expect(await logOf(await caught(() => JSON.parse(`{"pw":${SECRET}}`)))).not.toMatch(LEAK);
});

it.each([
  [
    `insert into \`a\` (\`b\`, \`c\`) values ('x', 12) - Duplicate entry 'x' for key 'b'`,
    "insert into `a` (`b`, `c`) values (?, ?) - Duplicate entry ? for key 'b'",
  ],
  [
    'Failed query: select "a" from "b" where "c" = $1\nparams: x',
    'Failed query: select "a" from "b" where "c" = $1',
  ],
  ['update `a` set `b` = {"pw":"x"}, `c` = "x"', 'update `a` set `b` = ?, `c` = ?'],
  ['invalid input syntax for type uuid: "a "b" c"', 'invalid input syntax for type uuid: ?'],
  [
    `Cannot read properties of undefined (reading 'name')`,
    `Cannot read properties of undefined (reading 'name')`,
  ],
  ['Could not select "blue" from 3 colours', 'Could not select "blue" from 3 colours'],
])('turns %j into %j', async (message, expected) => {
  const { ErrorHandler, records } = setUp();
  await replyTo(ErrorHandler, new Error(message));
  expect(records[0].err.message).toBe(expected);
});

it.each(["'", '"', '\\', "\\\\'", '{', '$a$', '$', ' - ', '1', 'column "', 'Key (', '\n    at ', ': ', '`'])(
  'copes with a million of %j',
  async (piece) => {
    for (const lead of ['', 'insert into "a" values (']) {
      const thrown = errorWith(
        { code: 'SQLITE_ERROR', sql: lead + piece.repeat(1e6) },
        lead + piece.repeat(1e6),
      );
      expect((await logOf(thrown)).length).toBeLessThan(300_000);
    }
  },
);

it.each([
  [[new Error('first'), new RangeError('second')], /first[^]*RangeError: second/],
  [{ error: 'quota spent' }, /500 quota spent/],
  [{ reason: 'quota spent', token: SECRET }, /500 quota spent/],
  [{ error: new Error('inner') }, /Caused by Error: inner/],
  [[{ password: SECRET }], /An array of length 1/],
])('says what %j holds', async (thrown, expected) => {
  const log = await logOf(thrown);
  expect(log).toMatch(expected);
  expect(log).not.toMatch(LEAK);
});

it.each([
  [
    { response: { status: 409, headers: {} } },
    `Duplicate entry '${SECRET}' for key 'email'`,
    "for key 'email'",
  ],
  [
    { response: { status: 200, headers: {} } },
    `Unexpected token 's', "${SECRET}" is not valid JSON`,
    'not valid JSON',
  ],
  [{ name: 'AdapterError' }, `Unexpected token 's', "${SECRET}" is not valid JSON`, 'not valid JSON'],
  [{ type: 'entity.too.large' }, `Duplicate entry '${SECRET}' for key 'email'`, "for key 'email'"],
])('logs no value that an error with %j quotes from another library', async (members, message, kept) => {
  const log = await logOf(errorWith(members, message));
  expect(log).toContain(kept);
  expect(log).not.toMatch(LEAK);
});

it("logs the message of an adapter's error that wraps itself", async () => {
  const error = errorWith({ name: 'AdapterError' }, 'Adapter failed');
  expect(await logOf(Object.assign(error, { raw: error }))).toContain('500 Adapter failed');
});
