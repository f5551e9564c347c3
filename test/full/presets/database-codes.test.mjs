// The tables of codes, against the servers' own lists and what they really raise.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { sql } from 'error-negotiator/presets';
import knex from 'knex';
import mongoose from 'mongoose';
import mysql from 'mysql2/promise';
import pg from 'pg';
import pgPromise from 'pg-promise';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { available, createDatabase, MYSQL_KINDS } from '../support/databases.mjs';
import { caught, replyTo, setUp } from '../../support/doubles.mjs';
import { LIBRARY_SET } from '../support/newest.mjs';
import { badFields, replyOf, says, stays500 } from '../../support/presets.mjs';

const UNAVAILABLE = says(503, 'service_unavailable');
const INVALID = badFields(422, [[], 'invalid_value']);
const BAD_ID = badFields(400, [[], 'invalid_format']);
const statusOf = async (error) => (await replyTo(setUp({ presets: [sql()] }).ErrorHandler, error)).status;

describe.skipIf(!available.postgres)('Postgres', () => {
  let at;
  beforeAll(async () => {
    at = await createDatabase('postgres', [
      'create table users (id uuid, user_name text unique, stay daterange)',
      "insert into users (user_name) values ('ann')",
    ]);
  });
  async function connect(options) {
    const client = new pg.Client({ ...at, ...options }).on('error', () => {});
    onTestFinished(() => client.end());
    await client.connect();
    return client;
  }
  const run = async (text, values, options) => (await connect(options)).query(text, values);

  it("answers these of the server's conditions by their code alone, and no others", async () => {
    const client = await connect();
    const { rows } = await client.query("select setting from pg_config where name = 'SHAREDIR'");
    const list = readFileSync(`${rows[0].setting}/errcodes.txt`, 'utf8');
    const answered = {};
    for (const [, code, name] of list.matchAll(/^(\w{5}) +E +\w+ +(\w+)$/gm)) {
      const status = await statusOf(
        await caught(() => client.query(`do $$ begin raise sqlstate '${code}'; end $$`)),
      );
      // Newer than the oldest server that this runs on.
      if (status !== 500 && code !== '25P04') (answered[status] ??= []).push(name);
    }
    expect(
      Object.fromEntries(Object.entries(answered).map(([status, names]) => [status, names.sort().join(' ')])),
    ).toMatchInlineSnapshot(`
      {
        "409": "exclusion_violation foreign_key_violation restrict_violation unique_violation",
        "422": "character_not_in_repertoire check_violation datetime_field_overflow interval_field_overflow invalid_datetime_format invalid_escape_sequence invalid_row_count_in_limit_clause invalid_row_count_in_result_offset_clause invalid_time_zone_displacement_value invalid_xml_content invalid_xml_document not_null_violation numeric_value_out_of_range string_data_length_mismatch string_data_right_truncation untranslatable_character",
        "503": "admin_shutdown cannot_connect_now configuration_limit_exceeded connection_does_not_exist connection_exception connection_failure crash_shutdown deadlock_detected disk_full idle_in_transaction_session_timeout idle_session_timeout insufficient_resources lock_not_available out_of_memory query_canceled read_only_sql_transaction serialization_failure sqlclient_unable_to_establish_sqlconnection sqlserver_rejected_establishment_of_sqlconnection too_many_connections transaction_resolution_unknown",
      }
    `);
  });

  it.each([
    ['set statement_timeout = 5; select pg_sleep(9)', UNAVAILABLE],
    ['begin read only; insert into users default values', UNAVAILABLE],
    ["select daterange('2020-02-01', '2020-01-01')", INVALID],
    ["select 'ab' like 'a\\'", INVALID],
  ])('%s', async (text, reply) => expect(await replyOf('sql', () => run(text))).toEqual(reply));

  it('a range that ends before it starts, as a parameter', async () => {
    expect(
      await replyOf('sql', () => run('insert into users (stay) values ($1)', ['[2020-02-01,2020-01-01)'])),
    ).toEqual(INVALID);
  });

  it.each(['set idle_session_timeout = 5', 'set idle_in_transaction_session_timeout = 5; begin'])(
    '%s',
    async (text) => {
      const client = await connect();
      const [[error]] = await Promise.all([once(client, 'error'), client.query(text)]);
      expect([error.code, await statusOf(error)]).toEqual([expect.stringMatching(/57P05|25P03/), 503]);
    },
  );

  it('a lock that is not granted, which has a position', async () => {
    await run('begin; lock users');
    expect(await replyOf('sql', () => run('set lock_timeout = 5; select * from users'))).toEqual(UNAVAILABLE);
  });

  it("pg's own timeout", async () => {
    expect(await replyOf('sql', () => run('select pg_sleep(1)', [], { query_timeout: 5 }))).toEqual(
      UNAVAILABLE,
    );
  });

  it.each([
    [{ userName: 'ann' }, 'userName'],
    [{ 'user-name': 'ann' }, 'user-name'],
    [{ userName: 'ann', user_name: 'ann' }, 'user_name'],
    [{ login: 'ann' }, 'user_name'],
  ])('names a duplicate in %j as %s', async (body, field) => {
    expect(await replyOf('sql', () => run("insert into users (user_name) values ('ann')"), { body })).toEqual(
      badFields(409, [field, 'already_exists']),
    );
  });

  it("takes a literal for the client's only if the request carried it, as after pg-format", async () => {
    const query = () => run(`select * from users where id = ${pg.escapeLiteral('abc')}`);
    expect(await replyOf('sql', query, { params: { id: 'abc' } })).toEqual(BAD_ID);
    expect(await replyOf('sql', query, { params: { id: 'other' } })).toEqual(stays500);
  });

  describe('behind pg-promise', () => {
    const pgp = pgPromise({ noWarnings: true });
    afterAll(() => pgp.end());
    it.each([
      ['select * from users where id = $1', 'abc', BAD_ID],
      ['insert into users (stay) values ($1)', 'abc', INVALID],
      ['insert into users (user_name) values ($1)', 'ann', badFields(409, ['user_name', 'already_exists'])],
      ['select * from users where user_name = $1', 'nobody', says(404, 'not_found')],
      ['select nope from users where id = $1', 'abc', stays500],
    ])('%s', async (text, value, reply) => {
      expect(await replyOf('sql', () => pgp(at).one(text, [value]))).toEqual(reply);
      if (reply.status !== 404)
        expect(await replyOf('postgres', () => pgp(at).one(text, [value]))).toEqual(reply);
    });
  });
});

for (const kind of MYSQL_KINDS)
  describe.skipIf(!available[kind])(kind, () => {
    let at;
    beforeAll(async () => {
      const { kind: _kind, ...address } = await createDatabase(kind);
      at = address;
    });
    async function connect(options) {
      const connection = await mysql.createConnection({ ...at, ...options });
      onTestFinished(() => connection.destroy());
      return connection;
    }
    const run = async (query) => (await connect({ multipleStatements: true })).query(query);

    // `perror` gives MariaDB's names. Below 2000, the two servers' numbers mean the same.
    if (kind === 'mariadb')
      it("answers these of the server's errors by their number alone, and no others", async () => {
        const connection = await connect();
        const answered = {};
        for (let errno = 1000; errno < 2000; errno++) {
          const error = await caught(() =>
            connection.query(`signal sqlstate '45000' set mysql_errno = ${errno}`),
          );
          const status = await statusOf(error);
          if (status !== 500)
            (answered[status] ??= []).push(
              /MariaDB error code \d+ \((\w+)\)/.exec(execFileSync('perror', [String(errno)]))[1],
            );
        }
        expect(
          Object.fromEntries(
            Object.entries(answered).map(([status, names]) => [status, names.sort().join(' ')]),
          ),
        ).toMatchInlineSnapshot(`
      {
        "409": "ER_DUP_ENTRY ER_DUP_ENTRY_WITH_KEY_NAME ER_NO_REFERENCED_ROW ER_NO_REFERENCED_ROW_2 ER_ROW_IS_REFERENCED ER_ROW_IS_REFERENCED_2",
        "422": "ER_BAD_NULL_ERROR ER_DATA_TOO_LONG ER_NO_DEFAULT_FOR_FIELD ER_TRUNCATED_WRONG_VALUE_FOR_FIELD ER_WARN_DATA_OUT_OF_RANGE WARN_DATA_TRUNCATED",
        "503": "ER_CANT_EXECUTE_IN_READ_ONLY_TRANSACTION ER_CHECKREAD ER_CONNECTION_KILLED ER_CON_COUNT_ERROR ER_DISK_FULL ER_LOCK_DEADLOCK ER_LOCK_WAIT_TIMEOUT ER_OUT_OF_RESOURCES ER_QUERY_INTERRUPTED ER_READ_ONLY_MODE ER_RECORD_FILE_FULL ER_SERVER_SHUTDOWN ER_STATEMENT_TIMEOUT ER_TOO_MANY_USER_CONNECTIONS ER_USER_LIMIT_REACHED",
      }
    `);
      });

    it.each([
      [
        kind === 'mysql'
          ? 'set max_execution_time = 10; select * from teams where sleep(1) = 0'
          : 'set max_statement_time = 0.01; select count(*) from seq_1_to_9999999999 where seq % 7 = 8',
        UNAVAILABLE,
      ],
      ['start transaction read only; delete from people', UNAVAILABLE],
      [
        "signal sqlstate 'HY000' set mysql_errno = 1290, message_text = 'The MariaDB server is running with the --read-only option'",
        UNAVAILABLE,
      ],
      [
        "signal sqlstate 'HY000' set mysql_errno = 1290, message_text = 'The MariaDB server is running with the --secure-file-priv option'",
        stays500,
      ],
      [{ sql: 'select sleep(1)', timeout: 5 }, UNAVAILABLE],
    ])('%j', async (query, reply) => expect(await replyOf('sql', () => run(query))).toEqual(reply));

    it('an emoji for a utf8mb3 column', async () => {
      await run('create table notes (text varchar(9) character set utf8mb3)');
      const connection = await connect();
      for (const method of ['query', 'execute'])
        expect(
          (await replyOf('sql', () => connection[method]('insert into notes values (?)', ['😀']))).status,
        ).toBe(422);
    });

    it('an idle connection that the server has dropped', async () => {
      const connection = await connect();
      const dropped = once(connection, 'error');
      await connection.query('set wait_timeout = 1');
      expect(await statusOf((await dropped)[0])).toBe(503);
    });

    it("Knex's own timeout", async () => {
      const db = knex({ client: 'mysql2', connection: at });
      onTestFinished(() => db.destroy());
      expect(await replyOf('sql', () => db.raw('select sleep(1)').timeout(20))).toEqual(UNAVAILABLE);
    });

    it("a user's limit", async () => {
      // The run with the newest libraries shares the server, so each run has a user of its own.
      const user = `limited_${LIBRARY_SET}`;
      await run(`create user ${user}@'127.0.0.1' with max_queries_per_hour 1`);
      const connection = await connect({ user, database: undefined });
      // MySQL's `init_connect` has made the one query already.
      if (kind === 'mariadb') await connection.query('select 1');
      const error = await caught(() => connection.query('select 1'));
      expect([error.errno, await statusOf(error)]).toEqual([1226, 503]);
    });

    it('a closed connection', async () => {
      const connection = await connect();
      await connection.end();
      expect(await replyOf('sql', () => connection.query('select 1'))).toEqual(UNAVAILABLE);
    });

    it.each([{ queueLimit: 1 }, { waitForConnections: false }])('a full pool with %j', async (options) => {
      const pool = mysql.createPool({ ...at, connectionLimit: 1, ...options });
      const queries = [1, 2, 3].map(() => pool.query('select sleep(0.05)'));
      expect(await replyOf('sql', () => Promise.all(queries))).toEqual(UNAVAILABLE);
      await Promise.allSettled(queries);
      await pool.end();
    });
  });

it.skipIf(!available.sqlite)('SQLite: text as an integer key', async () => {
  const db = (await import('better-sqlite3'))
    .default(':memory:')
    .exec('create table a (id integer primary key)');
  expect(await replyOf('sql', () => db.prepare('insert into a values (?)').run('abc'))).toEqual(INVALID);
});

it.each([
  () => new mongoose.Types.ObjectId('abc'),
  () => mongoose.Types.ObjectId.createFromHexString('abc'),
  () => new mongoose.Types.UUID('abc'),
])('MongoDB: %s', async (make) => expect(await replyOf('mongoose', make)).toEqual(BAD_ID));
