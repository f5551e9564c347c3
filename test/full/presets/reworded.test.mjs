// What a client gets when the app has put a message of its own on a database's error.
import { mongoose, sql } from 'error-negotiator/presets';
import { request as gaxios } from 'gaxios';
import createError from 'http-errors';
import { describe, expect, it, onTestFinished } from 'vitest';
import { caught } from '../../support/doubles.mjs';
import { closedPort } from '../../support/hosts.mjs';
import { answer } from '../../support/logged.mjs';
import { available, connect, createDatabase, MYSQL_KINDS, SECRET } from '../support/databases.mjs';
import { createMongoDatabase, newName, using } from '../support/mongo.mjs';

const TAKEN = { status: 409, message: 'Email is taken' };
const bodyOf = (error, members, presets = []) =>
  answer(Object.assign(error, members), { codes: true, presets }).body;

/** Checks the codes for a duplicate. `fail` gives a new one each time. */
function checkCodes(fail, preset) {
  it("keeps the preset's code beside the app's sentence", async () => {
    expect(bodyOf(await fail(), TAKEN, [preset()])).toMatchObject({
      code: 'bad_fields',
      message: TAKEN.message,
    });
    expect(bodyOf(await fail(), { ...TAKEN, message: 'email_taken' }, [preset()]).code).toBe('email_taken');
  });

  it.each([
    [{}, 'conflict'],
    [{ code: 'EMAIL_TAKEN' }, 'EMAIL_TAKEN'],
    [{ code: 'ERR_EMAIL' }, 'ERR_EMAIL'],
    [{ code: 4091 }, 4091],
  ])('with no preset and %j, sends the code %s', async (own, code) => {
    expect(bodyOf(await fail(), { ...TAKEN, ...own })).toMatchObject({ code, message: TAKEN.message });
  });
}

for (const kind of MYSQL_KINDS)
  describe.skipIf(!available[kind])(`mysql2 on ${kind}`, () => {
    async function failure(query, values) {
      const client = await connect(await createDatabase(kind));
      onTestFinished(() => client.end());
      return caught(() => client.query(query, values));
    }
    const email = `${SECRET}@a.example`;
    const duplicate = () => failure('INSERT INTO people SET ?', { name: 'Bo', email });

    checkCodes(duplicate, sql);

    it("sends no code of the driver's for a missing table or a refused login", async () => {
      const denied = await caught(() =>
        connect({ kind, host: '127.0.0.1', port: available[kind], user: 'root', password: 'wrong' }),
      );
      for (const error of [await failure('select * from nope'), denied])
        expect(bodyOf(error, { status: 400, message: 'Try again' }, [sql()]).code).toBe('bad_request');
    });

    it.each([
      ['INSERT INTO nope SET ?', { email }],
      ['INSERT INTO nope VALUES (?, ?)', [email, 7]],
      ['CALL nope(?)', [email]],
      ['\n  REPLACE INTO nope\n  VALUES (?)', [email]],
    ])('sends and logs no value of %j if the app quotes it', async (query, values) => {
      const error = await failure(query, values);
      const wrapper = createError(400, `Query failed: ${error.sql}`, { cause: error });
      expect(answer(wrapper).body.message).toBe('bad_request');
      for (const message of [`Query failed: ${error.sql}`, `${error.sql.slice(0, 60)}…`]) {
        const { body, err, all } = answer(createError(400, Object.assign(error, { message })), {
          logLevel: () => 'warn',
        });
        expect([body.message, err.reason]).toEqual(['bad_request', expect.stringContaining('nope')]);
        expect(all).not.toContain(SECRET);
      }
    });

    it.each([`The address '${email}' is taken`, 'Could not insert into people', 'Could not commit'])(
      "sends the app's sentence %j",
      async (message) => {
        for (const error of [await duplicate(), Object.assign(await duplicate(), { sql: 'commit' })])
          expect(bodyOf(error, { status: 409, message }).message).toBe(message);
      },
    );
  });

describe.skipIf(!available.mongodb).each([
  ['insertOne', (people) => people.insertOne({ _id: 1 })],
  ['insertMany', (people) => people.insertMany([{ _id: 1 }])],
])("MongoDB's %s", (_, insert) => {
  checkCodes(
    async () =>
      caught(async () =>
        using(await createMongoDatabase(), {}, async ({ db }) => {
          const people = db.collection(newName());
          await insert(people);
          await insert(people);
        }),
      ),
    mongoose,
  );
});

it("sends no code of the system's for a call that got no response", async () => {
  const error = await caught(async () =>
    gaxios({ url: `http://127.0.0.1:${await closedPort()}`, noProxy: ['127.0.0.1'] }),
  );
  void error.stack;
  const own = { status: 424, message: 'No rates today' };
  expect(bodyOf(error, own)).toMatchObject({ code: 'failed_dependency', message: own.message });
  expect(bodyOf(error, { code: 'NO_RATES' }).code).toBe('NO_RATES');
});
