// Each library, on each database that it supports, meets the same failures.
import { once } from 'node:events';
import { connect } from 'node:net';
import { Kysely, PostgresDialect } from 'kysely';
import knex from 'knex';
import { Model } from 'objection';
import pg from 'pg';
import { DataTypes, Sequelize } from 'sequelize';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import {
  available,
  createDatabase,
  loseDeadlock,
  MYSQL_KINDS,
  SECRET,
  urlOf,
} from '../support/databases.mjs';
import { closedPort } from '../../support/ports.mjs';
import { newest } from '../support/newest.mjs';
import { badFields, replyOf, says, stays500 } from '../../support/presets.mjs';
import { prismaOn, SQL_CLIENTS } from '../support/sql-clients.mjs';

const UNAVAILABLE = says(503, 'service_unavailable');
const FOREIGN_KEY = says(409, 'foreign_key_violation');
const taken = (...fields) => badFields(409, [fields, 'already_exists']);
const invalid = (...fields) => badFields(422, [fields, 'invalid_value']);

/** They pass on Node's bare error, which only the standard port tells from any other refusal. */
const BARE_REFUSAL = ['Knex', 'Objection', 'TypeORM'];

for (const { library, kind, open, isMissing } of SQL_CLIENTS) {
  describe.skipIf(isMissing)(`${library} on ${kind}`, () => {
    const preset = /^(?:Sequelize|Prisma)/.exec(library)?.[0].toLowerCase() ?? 'sql';
    const check = (action) => replyOf(preset, action);
    const row = (more) => ({ email: `${SECRET}@b.example`, name: SECRET, ...more });
    // MySQL names only the index, which a Sequelize model knows. Prisma reports only the index too.
    const knowsIndex = (!MYSQL_KINDS.includes(kind) || preset === 'sequelize') && preset !== 'prisma';
    let at, client;
    beforeAll(async () => (client = await open((at = await createDatabase(kind)))));
    afterAll(() => client.close());

    it.each([
      ['duplicate', { email: `${SECRET}@a.example` }, taken('email')],
      ['duplicate pair', { team: 1, nick: SECRET }, knowsIndex ? taken('team', 'nick') : taken()],
      ['missing value', { name: null }, badFields(422, ['name', 'required'])],
      ['check', { age: 3 }, invalid()],
      ['foreign key', { team: 9 }, FOREIGN_KEY],
      ...(kind === 'sqlite'
        ? []
        : [['long text', { nick: SECRET.repeat(3) }, kind === 'postgres' ? invalid() : invalid('nick')]]),
    ])('%s', async (_, more, reply) => expect(await check(() => client.insert(row(more)))).toEqual(reply));

    it.each([
      ['delete from teams', FOREIGN_KEY],
      ["insert into people (email) values ('c')", badFields(422, ['name', 'required'])],
      ['select nope from people', stays500],
      ['select * from nope', stays500],
      ['selec 1', stays500],
      // MikroORM 7 drops the query, so nothing shows that it compares two constants.
      ...(kind === 'postgres'
        ? [
            [
              "select 1 where 1 = 'abc'",
              newest && library === 'MikroORM' ? badFields(400, [[], 'invalid_format']) : stays500,
            ],
          ]
        : []),
    ])('%s', async (sql, reply) => expect(await check(() => client.run(sql))).toEqual(reply));

    it('deadlock', async () => expect(await check(() => loseDeadlock(at, client.run))).toEqual(UNAVAILABLE));

    if (/TypeORM|MikroORM/.test(library)) {
      it('no such row', async () =>
        expect(await check(() => client.find({ email: SECRET }))).toEqual(says(404, 'not_found')));
    }

    if (kind === 'sqlite') return;
    const elsewhere = async (changes) => {
      const other = await open({ ...at, ...changes });
      onTestFinished(() => other.close());
      return check(() => other.insert(row()));
    };
    it('server down', async () => {
      const isBare = kind === 'postgres' && BARE_REFUSAL.includes(library);
      expect(await elsewhere({ port: await closedPort() })).toEqual(isBare ? stays500 : UNAVAILABLE);
    });
    it('no such database', async () => expect(await elsewhere({ database: 'nope' })).toEqual(stays500));
    it('no such user', async () => expect(await elsewhere({ user: 'nope' })).toEqual(stays500));
  });
}

for (const kind of MYSQL_KINDS)
  describe.skipIf(!available[kind])(kind, () => {
    let db;
    beforeAll(async () => {
      const at = await createDatabase(kind, [
        `create table cars (id int primary key, make_id int, plate varchar(9), vin varchar(9), seats tinyint check (seats > 0),
        sold date, fuel enum('gas'), unique cars_make_id_plate_unique (make_id, plate), unique cars (vin))`,
        "insert into cars (id, make_id, plate, vin) values (1, 1, 'a', 'cars')",
      ]);
      db = knex({ client: 'mysql2', connection: urlOf(at) });
      await db('cars').insert({ id: 5 });
    });
    afterAll(() => db.destroy());

    it.each([
      [{ id: 1 }, taken()],
      [{ make_id: 1, plate: 'a' }, taken('make_id', 'plate')],
      [{ vin: 'cars' }, taken()],
      // MySQL names no column when a check fails.
      [{ seats: 0 }, kind === 'mysql' ? invalid() : invalid('seats')],
      [{ seats: 999 }, invalid('seats')],
      [{ seats: `x' for column 'nope' at row 1` }, invalid('seats')],
      [{ fuel: SECRET }, invalid('fuel')],
      [{ sold: SECRET }, badFields(422, ['sold', 'invalid_format'])],
    ])('refuses %j', async (values, reply) => {
      expect(await replyOf('sql', () => db('cars').insert({ id: 2, ...values }))).toEqual(reply);
      expect(await replyOf('sql', () => db('cars').where({ id: 5 }).update(values))).toEqual(reply);
    });

    it("leaves a bad comparison the app's fault", async () =>
      expect(await replyOf('sql', () => db.raw('update cars set seats = 1 where vin = 1'))).toEqual(
        stays500,
      ));
  });

for (const kind of ['postgres', ...MYSQL_KINDS, 'sqlite']) {
  it.skipIf(!available[kind])(`keeps Sequelize's unique message on ${kind}`, async () => {
    const at = await createDatabase(kind, []);
    const options = { logging: false, ...(kind === 'sqlite' && { dialect: kind, storage: at.database }) };
    const sequelize = kind === 'sqlite' ? new Sequelize(options) : new Sequelize(urlOf(at), options);
    onTestFinished(() => sequelize.close());
    const Car = sequelize.define(
      'Car',
      { plateNumber: { type: DataTypes.STRING, unique: { name: 'one_plate', msg: 'Already registered' } } },
      { underscored: true },
    );
    await Car.sync();
    const create = () => Car.create({ plateNumber: SECRET });
    await create();
    expect(await replyOf('sequelize', create)).toEqual(badFields(409, ['plateNumber', 'Already registered']));
  });
}

describe.skipIf(!available.postgres)('on Postgres', () => {
  let at, prisma;
  beforeAll(async () => {
    prisma = prismaOn((at = await createDatabase('postgres')));
    await prisma.$executeRawUnsafe('alter table teams  add extra int unique deferrable initially deferred');
  });
  afterAll(() => prisma.$disconnect());
  const check = (action) => replyOf('prisma', action);

  it('Kysely and Objection find no row', async () => {
    const kysely = new Kysely({ dialect: new PostgresDialect({ pool: new pg.Pool(at) }) });
    const db = knex({ client: 'pg', connection: urlOf(at) });
    onTestFinished(() => Promise.all([kysely.destroy(), db.destroy()]));
    class Team extends Model {
      static tableName = 'teams';
    }
    for (const action of [
      () => kysely.selectFrom('teams').selectAll().where('id', '=', 9).executeTakeFirstOrThrow(),
      () => Team.query(db).findById(9).throwIfNotFound(),
    ])
      expect(await replyOf('sql', action)).toEqual(says(404, 'not_found'));
  });

  it("Knex's pool is exhausted", async () => {
    const db = knex({
      client: 'pg',
      connection: urlOf(at),
      pool: { min: 0, max: 1 },
      acquireConnectionTimeout: 1000,
      log: { warn() {} },
    });
    onTestFinished(() => db.destroy());
    expect(await replyOf('sql', () => db.transaction(() => db.raw('select 1')))).toEqual(UNAVAILABLE);
  });

  it('Prisma finds no row to update or connect', async () => {
    const connect = { people: { connect: { email: SECRET } } };
    for (const args of [
      { where: { id: 9 }, data: { wins: 1 } },
      { where: { id: 1 }, data: connect },
    ])
      expect(await check(() => prisma.team.update(args))).toEqual(says(404, 'not_found'));
  });

  it('Prisma tells a transaction that ran out of time from one used after its end', async () => {
    const slow = async (tx) => {
      await new Promise((resolve) => setTimeout(resolve, 100));
      await tx.team.count();
    };
    expect(await check(() => prisma.$transaction(slow, { timeout: 10 }))).toEqual(UNAVAILABLE);
    let kept;
    await prisma.$transaction(async (tx) => void (kept = tx));
    expect(await check(() => kept.team.count())).toEqual(stays500);
  });

  it('Prisma fails at commit', async () => {
    const deferred = (tx) => tx.$executeRawUnsafe('update teams set extra = 1');
    expect(await check(() => prisma.$transaction(deferred))).toEqual(taken('extra'));

    // Each reads what the other writes, and the rival commits first.
    const rival = await new pg.Client(at).connect();
    onTestFinished(() => rival.end());
    const skewed = async (tx) => {
      await tx.team.findMany();
      await rival.query(
        'begin isolation level serializable; select * from teams; update teams set wins = 5 where id = 2',
      );
      await tx.team.update({ where: { id: 3 }, data: { wins: 5 } });
      await rival.query('commit');
    };
    expect(await check(() => prisma.$transaction(skewed, { isolationLevel: 'Serializable' }))).toEqual(
      UNAVAILABLE,
    );
  });
});

it('knows a refused connection by the standard port', async () => {
  const [refusal] = await once(connect(await closedPort(), '127.0.0.1'), 'error');
  for (const port of [5432, 3306])
    expect(await replyOf('sql', () => Promise.reject(Object.assign(refusal, { port })))).toEqual(UNAVAILABLE);
});
