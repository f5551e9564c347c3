// A duplicate names its columns, and never a function or a part of a name.
import { describe, expect, it, onTestFinished } from 'vitest';
import { badFields, replyOf } from '../../support/presets.mjs';
import { available, createDatabase } from '../support/databases.mjs';
import { createMongoDatabase, newName, using } from '../support/mongo.mjs';
import { SQL_CLIENTS } from '../support/sql-clients.mjs';

const taken = (fields) => badFields(409, [fields, 'already_exists']);

const ROW = `insert into visits values ('a, b)', 'Ann', '2030-01-31', 7, '{"sku":"A1"}')`;
const INDEXES = [
  ['lower(trim(email))', ['email']],
  ["date_trunc('day', at)", ['at']],
  ['lower(email)', ['email']],
  ['team, lower("userName")', ['team', 'userName']],
  ['left(email, 3)', ['email']],
  ["coalesce(email, 'no, one'), team", ['email', 'team']],
  ['coalesce(team > 0, false)', ['team']],
  ["(data ->> 'sku')", ['data']],
  ['(at::date), (team::double precision)', ['at', 'team']],
  ['extract(year from at)', ['at']],
  ['(lower(email collate "C"))', ['email']],
  ['md5(email || "userName")', ['email', 'userName']],
];

for (const { library, open } of SQL_CLIENTS.filter(({ kind }) => kind === 'postgres'))
  it.skipIf(!available.postgres).each(library === 'pg' ? INDEXES : INDEXES.slice(0, 2))(
    `${library} names the columns of an index on %s`,
    async (index, fields) => {
      const at = await createDatabase('postgres', [
        'create table visits (email varchar(60), "userName" text, at timestamp, team int, data jsonb)',
        `create unique index once on visits (${index})`,
        ROW,
      ]);
      const client = await open(at);
      onTestFinished(() => client.close());
      const preset = /^(?:Sequelize|Prisma)/.exec(library)?.[0].toLowerCase() ?? 'sql';
      // Prisma reports only the index.
      expect(await replyOf(preset, () => client.run(ROW))).toEqual(taken(preset === 'prisma' ? [] : fields));
    },
  );

describe.skipIf(!available.mongodb)("MongoDB's insertMany", () => {
  it.each([
    [{ line_1: 1 }],
    [{ line_1: -1, line_2: 1 }],
    [{ team: 1, line_1_text: 1 }],
    [{ line: 1, text: -1 }],
    [{ user_name: 1 }],
    [{ line_10: 1 }],
  ])('names the fields of %j', async (key) => {
    const insertTwice = async ({ db }) => {
      const people = db.collection(newName());
      await people.createIndex(key, { unique: true });
      await people.insertMany([{}, {}]);
    };
    expect(
      await replyOf('mongoose', async () => using(await createMongoDatabase(), {}, insertTwice)),
    ).toEqual(taken(Object.keys(key)));
  });

  it.each([
    ['email_unique_1', { email: 'a@example.com' }],
    ['email_1', { login: 'a' }],
    ['by_team', { team: 7, nick: 'a, b: c', born: new Date(0) }],
    ['by_size', { size: '5" wide, kind: x' }],
  ])('names the fields of the index %s as the message does', async (name, row) => {
    const insertTwice = async ({ db }) => {
      const people = db.collection(newName());
      const key = Object.fromEntries(Object.keys(row).map((field) => [field, 1]));
      await people.createIndex(key, { unique: true, name });
      await people.insertMany([{ ...row }, { ...row }]);
    };
    expect(
      await replyOf('mongoose', async () => using(await createMongoDatabase(), {}, insertTwice)),
    ).toEqual(taken(Object.keys(row)));
  });
});
