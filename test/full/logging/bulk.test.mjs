// A bulk insert whose message is too large to search still has the database's reason.
import { randomUUID } from 'node:crypto';
import { describe, expect, it, onTestFinished } from 'vitest';
import { caught } from '../../support/doubles.mjs';
import { answer } from '../../support/logged.mjs';
import { available, createDatabase, SECRET } from '../support/databases.mjs';
import { SQL_CLIENTS } from '../support/sql-clients.mjs';

const LEFT_OUT = '[left out: too much to search]';
const COOKIES = Array.from(
  { length: 14 },
  (_, index) => `c${index}=s%3A${randomUUID()}.${randomUUID()}`,
).join('; ');

async function failedInsert(kind, count, last) {
  const client = await SQL_CLIENTS.find((each) => each.library === 'Knex' && each.kind === kind).open(
    await createDatabase(kind),
  );
  onTestFinished(() => client.close());
  const row = (index) => ({ email: `${index}@b.example`, name: SECRET, password: SECRET, pin: 1, age: 30 });
  const rows = Array.from({ length: count }, (_, index) => row(index));
  return caught(() => client.insert([...rows, { ...row('last'), ...last }]));
}

describe.skipIf(!available.postgres)('Knex on Postgres', () => {
  it.each([
    [8000, '', { age: SECRET }, 'invalid input syntax for type integer: ?'],
    [5000, COOKIES, { age: SECRET }, 'invalid input syntax for type integer: ?'],
    [8000, '', { age: `año - ${SECRET} - error ${SECRET}` }, 'invalid input syntax for type integer: ?'],
    [8000, COOKIES, { age: 3 }, 'new row for relation "people" violates check constraint "grown_up"'],
  ])('gives the reason for %i rows (%#)', async (count, cookie, last, reason) => {
    const error = await failedInsert('postgres', count, last);
    for (const thrown of [error, new Error('No import', { cause: error })]) {
      const { err, all } = answer(thrown, {}, { headers: { cookie } });
      expect([(err.cause ?? err).message, err.reason]).toEqual([LEFT_OUT, reason]);
      expect(all).not.toContain(SECRET);
    }
  });

  it('gives no reason if the message is logged, or if the app has added to its end', async () => {
    expect(answer(await failedInsert('postgres', 1, { age: SECRET })).err).not.toHaveProperty('reason');
    const error = await failedInsert('postgres', 8000, { age: SECRET });
    error.message += ` - for ${SECRET}`;
    expect(answer(error).err).not.toHaveProperty('reason');
  });
});

it.skipIf(!available.mysql)("gives MySQL's reason beside many cookies too", async () => {
  const { err } = answer(
    await failedInsert('mysql', 6000, { age: SECRET }),
    {},
    { headers: { cookie: COOKIES } },
  );
  expect([err.message, err.reason]).toEqual([
    LEFT_OUT,
    expect.stringMatching(/^Incorrect integer value: \? for column/),
  ]);
});
