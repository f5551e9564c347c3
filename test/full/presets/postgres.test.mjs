// Sequelize and pg, against real Postgres.
import { randomBytes } from 'node:crypto';
import { PGlite } from '@electric-sql/pglite';
import { PGLiteSocketServer } from '@electric-sql/pglite-socket';
import pg from 'pg';
import { DataTypes, Sequelize } from 'sequelize';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { closedPort } from '../../support/hosts.mjs';
import { badFields, replyOf, says, stays500 } from '../../support/presets.mjs';

const urlOf = (address) => `postgres://postgres@${address}/postgres`;
let db, server;
beforeAll(async () => {
  db = await PGlite.create();
  await db.exec(`
    create type mood as enum ('fine');
    create table teams (id int primary key);
    create table people (
      id uuid, email text unique, "nickName" varchar(5), team int references teams, age int check (age > 0),
      born date, mood mood, name text not null default '', unique (team, "nickName")
    );
    create unique index on people (lower(name), age);
    insert into teams values (1);
    insert into people (email, team, "nickName", name, age) values ('s3cret', 1, 'a)=(b', 'Ann', 9);
  `);
  server = new PGLiteSocketServer({ db, host: '127.0.0.1', port: 0, maxConnections: 4 });
  await server.start();
});
afterAll(async () => {
  await server.stop();
  await db.close();
});

const insert = (columns, values) => `insert into people (${columns}) values (${values})`;
const raise = (condition) => `do $$ begin raise ${condition}; end $$`;
const STATEMENTS = [
  [insert('email', "'s3cret'"), badFields(409, ['email', 'already_exists'])],
  [insert('team, "nickName"', "1, 'a)=(b'"), badFields(409, [['team', 'nickName'], 'already_exists'])],
  [insert('name, age', "'ANN', 9"), badFields(409, [['name', 'age'], 'already_exists'])],
  [insert('team', '2'), says(409, 'foreign_key_violation')],
  ['delete from teams', says(409, 'foreign_key_violation')],
  [insert('name', 'null'), badFields(422, ['name', 'required'])],
  [insert('age', '-1'), badFields(422, [[], 'invalid_value'])],
  [insert('"nickName"', "'s3cret'"), badFields(422, [[], 'invalid_value'])],
  ["select 1 where 1 = 'abc'", stays500],
  ['select email::int from people', stays500],
  ['select 1 / 0', stays500],
  // PGlite has one session, so it cannot deadlock by itself.
  [raise('deadlock_detected'), says(503, 'service_unavailable')],
  [raise('protocol_violation'), stays500],
  ['select nope from people', stays500],
];

/** Statements with one value of the client's. */
const VALUES = [
  [insert('mood', '$1'), 's3cret', badFields(422, [[], 'invalid_value'])],
  [insert('born', '$1'), 's3cret', badFields(422, [[], 'invalid_format'])],
  ['select from people where id = $1', 's3cret', badFields(400, [[], 'invalid_format'])],
  ['select from teams where id = $1', 's3cret', badFields(400, [[], 'invalid_format'])],
  ['select from teams offset $1', -1, badFields(422, [[], 'invalid_value'])],
  ['select from teams limit $1', -1, badFields(422, [[], 'invalid_value'])],
  ['select $1::jsonb', '"\\u0000"', badFields(422, [[], 'invalid_value'])],
  ['select now() at time zone $1', 'No/Where', badFields(422, [[], 'invalid_value'])],
  [insert('email', '$1'), randomBytes(3000).toString('hex'), badFields(422, [[], 'invalid_value'])],
  [insert('email', '$1'), randomBytes(9000).toString('hex'), badFields(422, [[], 'invalid_value'])],
];

describe('pg', () => {
  let client;
  beforeAll(() => (client = new pg.Client(urlOf(server.getServerConn()))).connect());
  afterAll(() => client.end());

  it.each(STATEMENTS)('%s', async (sql, reply) => {
    expect(await replyOf('postgres', () => client.query(sql))).toEqual(reply);
  });

  it.each(VALUES)('%s', async (sql, value, reply) => {
    expect(await replyOf('postgres', () => client.query(sql, [value]))).toEqual(reply);
  });

  it("takes a literal for the app's own", async () => {
    expect(await replyOf('postgres', () => client.query("select from teams where id = 'a'"))).toEqual(
      stays500,
    );
  });

  it('is unreachable', async () => {
    const pool = new pg.Pool({ connectionString: urlOf(`127.0.0.1:${await closedPort()}`) });
    for (const action of [() => pool.query('select 1'), () => pool.connect()]) {
      expect(await replyOf('postgres', action)).toEqual(says(503, 'service_unavailable'));
    }
  });
});

describe('Sequelize', () => {
  const connect = (address) =>
    new Sequelize(urlOf(address), { logging: false, pool: { max: 1 }, databaseVersion: '17.0.0' });
  const check = (action) => replyOf('sequelize', action);
  let sequelize, User;

  beforeAll(async () => {
    sequelize = connect(server.getServerConn());
    const text = (validate) => ({ type: DataTypes.STRING, validate });
    const refuse = (make) => text({ own: (value) => value && Promise.reject(make(value)) });
    User = sequelize.define(
      'User',
      {
        mainEmail: { ...text({ isEmail: true }), allowNull: false, unique: true },
        password: text({ len: [8, 12] }),
        age: { type: DataTypes.INTEGER, validate: { min: 18 } },
        role: text({ isIn: [['admin']] }),
        site: text({ isUrl: { msg: 'Not a link' } }),
        worded: refuse(() => new Error('Choose another')),
        quoting: refuse((value) => new Error(`${value} is bad`)),
        buggy: refuse(() => new TypeError('private text')),
      },
      {
        underscored: true,
        version: true,
        validate: {
          notTooOld() {
            if (this.age > 200) throw new Error('Too old');
          },
        },
      },
    );
    await User.sync();
    await User.create({ mainEmail: 'a@example.com' });
  });
  afterAll(() => sequelize.close());

  it.each(STATEMENTS)('%s', async (sql, reply) =>
    expect(await check(() => sequelize.query(sql))).toEqual(reply),
  );

  it.each(VALUES)('%s', async (sql, value, reply) => {
    expect(await check(() => sequelize.query(sql, { bind: [value] }))).toEqual(reply);
    expect(await check(() => sequelize.query(sql.replace('$1', ' ? '), { replacements: [value] }))).toEqual(
      reply,
    );
  });

  it.each([
    ['mainEmail', null, 'required'],
    ['mainEmail', 's3cret', 'invalid_format'],
    ['password', 's3cret', ['min_len %s', 8]],
    ['password', 's3cret'.repeat(3), ['max_len %s', 12]],
    ['age', 3, ['min %s', 18]],
    ['role', 's3cret', 'invalid_value'],
    ['site', 's3cret', 'Not a link'],
    ['worded', 's3cret', 'Choose another'],
    ['quoting', 's3cret', 'invalid_value'],
  ])('validates %s %j', async (field, value, message) => {
    const values = { mainEmail: 'b@example.com', [field]: value };
    for (const action of [() => User.create(values), () => User.bulkCreate([values], { validate: true })]) {
      expect(await check(action)).toEqual(badFields(422, [field, message]));
    }
  });

  it('leaves a bug in a validator a 500', async () => {
    const values = { mainEmail: 'b@example.com', buggy: 's3cret' };
    for (const action of [() => User.create(values), () => User.bulkCreate([values], { validate: true })])
      expect(await check(action)).toEqual(stays500);
  });

  it("gives a model's own validator no field", async () => {
    expect(await check(() => User.create({ mainEmail: 'b@example.com', age: 201 }))).toEqual(
      badFields(422, [[], 'Too old']),
    );
  });

  it("names a duplicate's attribute, not its column", async () => {
    expect(await check(() => User.create({ mainEmail: 'a@example.com' }))).toEqual(
      badFields(409, ['mainEmail', 'already_exists']),
    );
  });

  it('finds no record', async () => {
    expect(await check(() => User.findByPk(99, { rejectOnEmpty: true }))).toEqual(says(404, 'not_found'));
  });

  it('loses an optimistic lock', async () => {
    const [first, second] = [await User.findOne(), await User.findOne()];
    await first.update({ age: 20 });
    expect(await check(() => second.update({ age: 21 }))).toEqual(says(409, 'optimistic_locking'));
  });

  it('is unreachable', async () => {
    const down = connect(`127.0.0.1:${await closedPort()}`);
    expect(await check(() => down.authenticate())).toEqual(says(503, 'service_unavailable'));
  });
});
