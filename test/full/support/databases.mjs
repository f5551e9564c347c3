// A fresh database with the same tables on each server.
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import mysql from 'mysql2/promise';
import pg from 'pg';
import { inject } from 'vitest';
import { caught } from '../../support/doubles.mjs';

export const available = inject('databases');
export const SECRET = 's3cret';

/** The two servers that speak MySQL's dialect. Each case runs on both. */
export const MYSQL_KINDS = ['mariadb', 'mysql'];
export const dialectOf = (kind) => (kind === 'mariadb' ? 'mysql' : kind);

const TABLES = [
  'create table teams (id int primary key, wins int)',
  `create table people (
    email varchar(60) unique, nick varchar(8), name varchar(60) not null, password varchar(60), pin int,
    age int, team int, constraint grown_up check (age > 17),
    constraint in_team foreign key (team) references teams (id), constraint one_nick unique (team, nick)
  )`,
  'insert into teams values (1, 0), (2, 0), (3, 0)',
  `insert into people (email, name, team, nick) values ('${SECRET}@a.example', 'Ann', 1, '${SECRET}')`,
];

/** Gives `{ kind, host, port, user, database }`, which for SQLite is a file. */
export async function createDatabase(kind, tables = TABLES) {
  const name = `d${randomUUID().replaceAll('-', '')}`;
  const at = {
    kind,
    host: '127.0.0.1',
    port: available[kind],
    user: kind === 'postgres' ? 'postgres' : 'root',
  };
  if (kind !== 'sqlite') {
    const admin = await connect({ ...at, database: dialectOf(kind) });
    await admin.query(`create database ${name}`);
    await admin.end();
  }
  at.database = kind === 'sqlite' ? join(available.temp, name) : name;
  const client = await connect(at);
  for (const sql of tables) await client.query(sql);
  await client.end();
  return at;
}

export const urlOf = ({ kind, scheme = dialectOf(kind), user, host, port, database, options }) =>
  `${scheme}://${user}@${host}:${port}/${database}${options ? `?${new URLSearchParams(options)}` : ''}`;

export async function connect({ kind, ...at }) {
  if (dialectOf(kind) === 'mysql') return mysql.createConnection(at);
  if (kind === 'postgres') return new pg.Client(at).connect();
  // Within one process, each driver's copy of SQLite sees only its own locks.
  const db = (await import('better-sqlite3')).default(at.database);
  const other = new (await import('sqlite3')).default.Database(at.database);
  const query = (sql) => (db.exec(sql), sql === 'begin exclusive' && promisify(other.exec.bind(other))(sql));
  return { query, end: () => (db.close(), promisify(other.close.bind(other))()) };
}

/** Rejects with what `run(sql)` throws as the loser of a real deadlock, or in SQLite of a lock. */
export async function loseDeadlock(at, run) {
  const [rival, gate] = [await connect(at), await connect(at)];
  const update = (where) => `update teams set wins = wins + 1 where ${where}`;
  const queued = async (count) => {
    const sql =
      at.kind === 'postgres'
        ? "select 1 from pg_stat_activity where wait_event_type = 'Lock' and datname = current_database()"
        : at.kind === 'mysql'
          ? "select 1 from performance_schema.data_locks where object_schema = database() and lock_status = 'WAITING'"
          : "select 1 from information_schema.processlist where db = database() and info like 'update teams%' and time_ms > 30";
    const watcher = await connect(at);
    for (let rows = []; rows.length < count; await sleep(10)) {
      const result = await watcher.query(sql);
      rows = result.rows ?? result[0];
    }
    await watcher.end();
  };

  try {
    if (at.kind === 'sqlite') {
      await rival.query('begin exclusive');
      return await run(update('id = 1'));
    }
    // Postgres stops whoever first looks for a deadlock, and MariaDB whoever has written less.
    const ballast = Array.from({ length: 50 }, (_, index) => `(${100 + index}, 0)`);
    await rival.query('begin');
    await rival.query(
      at.kind === 'postgres' ? "set deadlock_timeout = '60s'" : `insert into teams values ${ballast}`,
    );
    await rival.query(update('id = 3'));
    await gate.query('begin');
    await gate.query(update('id = 2'));

    const lost = caught(() => run(update('id in (1, 2, 3)')));
    await queued(1);
    const won = rival.query(update('id = 1'));
    await queued(2);
    await gate.query('rollback');
    await won;
    throw await lost;
  } finally {
    await Promise.all([rival.end(), gate.end()]);
  }
}
