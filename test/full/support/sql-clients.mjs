// Every SQL library, on each database that it supports, behind `{ insert(row), run(sql), close() }`.
// A query builder also has `builder()`, which gives its own interface.
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { available, dialectOf, MYSQL_KINDS, urlOf } from './databases.mjs';
import { newest } from './newest.mjs';

const require = createRequire(import.meta.url);
const load = (name) => import(name);
const COLUMNS = {
  email: 'string',
  nick: 'string',
  name: 'string',
  password: 'string',
  pin: 'integer',
  age: 'integer',
  team: 'integer',
};
const columns = (make) =>
  Object.fromEntries(Object.entries(COLUMNS).map(([name, type]) => [name, make(type, name)]));
const server = ({ host, port, user, database, options }) => ({ host, port, user, database, ...options });
const sqliteFile = ({ database }) => require('better-sqlite3')(database, { timeout: 0 });

function driver(query, close, mark = () => '?') {
  const insert = (row) => {
    const names = Object.keys(row);
    return query(`insert into people (${names}) values (${names.map(mark)})`, Object.values(row));
  };
  return { insert, run: (sql) => query(sql, []), close };
}
const numbered = (name, index) => `$${index + 1}`;

function knexOn(at) {
  const client = { postgres: 'pg', mysql: 'mysql2', sqlite: 'better-sqlite3' }[dialectOf(at.kind)];
  const connection = at.kind === 'sqlite' ? { filename: at.database } : server(at);
  const afterCreate = (db, done) => done(void db.pragma?.('busy_timeout = 0'), db);
  return require('knex')({
    client,
    connection,
    useNullAsDefault: true,
    // Without this, Knex asks Postgres for its version, and a short time limit could end that query instead.
    version: at.kind === 'postgres' ? '15' : undefined,
    pool: { afterCreate },
    log: { warn() {} },
  });
}

/** A real Prisma 7 client. It needs no engine, and so is generated offline. */
export function prismaOn(at) {
  const folder = join(available.temp, `prisma-${process.env.VITEST_POOL_ID}`);
  if (!existsSync(folder)) {
    mkdirSync(folder);
    symlinkSync(join(import.meta.dirname, '../node_modules'), join(folder, 'node_modules'), 'junction');
    copyFileSync(join(import.meta.dirname, 'schema.prisma'), join(folder, 'schema.prisma'));
    const env = { ...process.env, CHECKPOINT_DISABLE: '1', PRISMA_SCHEMA_ENGINE_BINARY: process.execPath };
    execFileSync(process.execPath, [require.resolve('prisma/build/index.js'), 'generate'], {
      cwd: folder,
      env,
      stdio: 'pipe',
    });
  }
  const adapter = new (require('@prisma/adapter-pg').PrismaPg)(server(at));
  return new (require(join(folder, 'client')).PrismaClient)({ adapter });
}

const ALL = ['postgres', ...MYSQL_KINDS, 'sqlite'];

const LIBRARIES = {
  pg: [
    ['postgres'],
    (at) => {
      const pool = new (require('pg').Pool)(server(at));
      return driver(
        (sql, values) => pool.query(sql, values),
        () => pool.end(),
        numbered,
      );
    },
  ],
  'postgres.js': [
    ['postgres'],
    async (at) => {
      const sql = (await import('postgres')).default(server(at));
      return driver(
        (text, values) => sql.unsafe(text, values),
        () => sql.end(),
        numbered,
      );
    },
  ],
  mysql2: [
    MYSQL_KINDS,
    (at) => {
      const pool = require('mysql2/promise').createPool(server(at));
      return driver(
        (sql, values) => pool.query(sql, values),
        () => pool.end().catch(() => {}),
      );
    },
  ],
  mariadb: [
    MYSQL_KINDS,
    async (at) => {
      const { createConnection } = await import('mariadb');
      const query = async (sql, values) => {
        const connection = await createConnection(server(at));
        return connection.query(sql, values).finally(() => connection.end());
      };
      return driver(query, () => {});
    },
  ],
  'better-sqlite3': [
    ['sqlite'],
    (at) => {
      const db = sqliteFile(at);
      return driver(
        (sql, values) => db.prepare(sql).run(values),
        () => db.close(),
      );
    },
  ],
  sqlite3: [
    ['sqlite'],
    async (at) => {
      const db = new (require('sqlite3').Database)(at.database);
      const query = promisify(db.run.bind(db));
      for (const pragma of ['foreign_keys = on', 'busy_timeout = 0']) await query(`pragma ${pragma}`);
      return driver(query, () => db.close());
    },
  ],

  Knex: [
    ALL,
    (at) => {
      const knex = knexOn(at);
      return {
        insert: (row) => knex('people').insert(row),
        run: (sql) => knex.raw(sql),
        builder: () => ({ knex }),
        close: () => knex.destroy(),
      };
    },
  ],
  Objection: [
    ALL,
    async (at) => {
      const knex = knexOn(at);
      class Person extends (await import('objection')).Model {
        static tableName = 'people';
        static idColumn = 'email';
      }
      // It has no raw statements, and wraps what any hook of a query throws.
      const run = (sql) => Person.query(knex).runBefore(() => knex.raw(sql));
      return {
        insert: (row) => Person.query(knex).insert(row),
        run,
        builder: () => ({ knex, Person }),
        close: () => knex.destroy(),
      };
    },
  ],
  Drizzle: [
    ALL,
    (at) => {
      const [adapter, core, table] = {
        postgres: ['node-postgres', 'pg-core', 'pgTable'],
        mysql: ['mysql2', 'mysql-core', 'mysqlTable'],
        sqlite: ['better-sqlite3', 'sqlite-core', 'sqliteTable'],
      }[dialectOf(at.kind)];
      const types = require(`drizzle-orm/${core}`);
      const people = types[table](
        'people',
        columns((type) => (type === 'string' ? types.text : (types.int ?? types.integer))()),
      );
      const db = require(`drizzle-orm/${adapter}`).drizzle(at.kind === 'sqlite' ? sqliteFile(at) : urlOf(at));
      return {
        insert: (row) => db.insert(people).values(row),
        run: (sql) => (db.execute ?? db.run).call(db, sql),
        builder: () => ({ db, table: types[table], text: types.text, ...require('drizzle-orm') }),
        close: () => (at.kind === 'sqlite' ? db.$client.close() : db.$client.end(() => {})),
      };
    },
  ],
  Kysely: [
    ALL,
    async (at) => {
      const kysely = await import('kysely');
      const dialect = {
        postgres: () => new kysely.PostgresDialect({ pool: new (require('pg').Pool)(server(at)) }),
        mysql: () => new kysely.MysqlDialect({ pool: require('mysql2').createPool(server(at)) }),
        sqlite: () => new kysely.SqliteDialect({ database: sqliteFile(at) }),
      }[dialectOf(at.kind)]();
      const db = new kysely.Kysely({ dialect });
      return {
        insert: (row) => db.insertInto('people').values(row).execute(),
        run: (sql) => kysely.sql.raw(sql).execute(db),
        builder: () => ({ db, sql: kysely.sql }),
        close: () => db.destroy().catch(() => {}),
      };
    },
  ],
  TypeORM: [
    ALL,
    (at) => {
      const { DataSource, EntitySchema } = require('typeorm');
      const Person = new EntitySchema({
        name: 'people',
        columns: columns((type, name) => ({
          type: type === 'string' ? 'varchar' : 'int',
          primary: name === 'email',
        })),
      });
      const type = at.kind === 'sqlite' ? 'better-sqlite3' : at.kind;
      const source = new DataSource({
        ...server(at),
        username: at.user,
        type,
        timeout: 0,
        entities: [Person],
      });
      const ready = async () => (source.isInitialized ? source : source.initialize());
      return {
        insert: async (row) => (await ready()).manager.insert(Person, row),
        run: async (sql) => (await ready()).query(sql),
        builder: async () => ({ source: await ready() }),
        find: async (where) => (await ready()).manager.findOneByOrFail(Person, where),
        close: () => source.isInitialized && source.destroy(),
      };
    },
  ],
  MikroORM: [
    ALL,
    async (at) => {
      const adapter = { postgres: 'postgresql', mysql: 'mysql', sqlite: newest ? 'sqlite' : 'better-sqlite' }[
        dialectOf(at.kind)
      ];
      const { MikroORM, EntitySchema, raw } = await load(`@mikro-orm/${adapter}`);
      const Person = new EntitySchema({
        name: 'Person',
        tableName: 'people',
        properties: columns((type, name) => ({ type, primary: name === 'email', nullable: true })),
      });
      const Gone = new EntitySchema({
        name: 'Gone',
        tableName: 'gone',
        properties: { email: { type: 'string', primary: true } },
      });
      const { database: dbName, ...address } = server(at);
      const orm = await MikroORM.init({
        ...(at.kind !== 'sqlite' && address),
        dbName,
        entities: [Person, Gone],
        connect: false,
        ensureDatabase: false,
      });
      if (at.kind === 'sqlite') await orm.em.fork().execute('pragma busy_timeout = 0');
      return {
        insert: (row) => orm.em.fork().insert(Person, row),
        run: (sql) => orm.em.fork().execute(sql),
        builder: () => ({ em: orm.em.fork(), Gone, raw }),
        find: (where) => orm.em.fork().findOneOrFail(Person, where),
        close: () => orm.close(),
      };
    },
  ],

  Sequelize: [
    ALL,
    async (at) => {
      const { Sequelize, DataTypes, Op } = require('sequelize');
      const options = { logging: false, retry: { max: 0 } };
      const sequelize =
        at.kind === 'sqlite'
          ? new Sequelize({ ...options, dialect: 'sqlite', storage: at.database })
          : new Sequelize(urlOf(at), options);
      const attributes = columns((type, name) => ({
        type: DataTypes[type.toUpperCase()],
        primaryKey: name === 'email',
      }));
      const indexes = [{ name: 'one_nick', unique: true, fields: ['team', 'nick'] }];
      const Person = sequelize.define('Person', attributes, {
        tableName: 'people',
        timestamps: false,
        indexes,
      });
      if (at.kind === 'sqlite') await sequelize.query('pragma busy_timeout = 0');
      return {
        insert: (row) => Person.create(row),
        run: (sql) => sequelize.query(sql),
        builder: () => ({ sequelize, DataTypes, Op }),
        close: () => sequelize.close(),
      };
    },
  ],
  'Sequelize with mariadb': [MYSQL_KINDS, (at) => LIBRARIES.Sequelize[1]({ ...at, scheme: 'mariadb' })],
  Prisma: [
    ['postgres'],
    (at) => {
      const prisma = prismaOn(at);
      return {
        insert: (data) => prisma.person.create({ data }),
        run: (sql) => prisma.$executeRawUnsafe(sql),
        close: () => prisma.$disconnect(),
      };
    },
  ],
};

export const SQL_CLIENTS = Object.entries(LIBRARIES).flatMap(([library, [kinds, open]]) =>
  kinds.map((kind) => ({ library, kind, open, isMissing: !available[kind] })),
);
