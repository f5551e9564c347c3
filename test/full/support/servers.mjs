// Vitest's global set-up: the database servers, on loopback and in a temporary folder.
import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  chownSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { MongoClient } from 'mongodb';
import { freePort } from '../../support/ports.mjs';

const DEBIAN = '/usr/lib/postgresql';
const FOLDERS = [
  ...process.env.PATH.split(delimiter),
  '/usr/sbin',
  ...(existsSync(DEBIAN) ? readdirSync(DEBIAN).map((version) => join(DEBIAN, version, 'bin')) : []),
];
/** MariaDB installs itself as `mysqld` too. */
const isWanted = (file) =>
  existsSync(file) && !(file.endsWith('mysqld') && /MariaDB/.test(execFileSync(file, ['--version'])));
const find = (name) => FOLDERS.map((folder) => join(folder, name)).find(isWanted);

const MYSQL_SETUP = `create user root@'127.0.0.1';
grant all on *.* to root@'127.0.0.1' with grant option;
set global init_connect = "set lock_wait_timeout = if(user() like 'hasty%', 1, 60)";
`;

const mongod = (data, port, more) => ({
  start: [
    'mongod',
    '--dbpath',
    data,
    '--bind_ip',
    '127.0.0.1',
    '--port',
    port,
    '--nounixsocket',
    '--wiredTigerCacheSizeGB',
    '0.25',
    '--setParameter',
    'diagnosticDataCollectionEnabled=false',
    '--quiet',
    ...more,
  ],
  ready: 'Waiting for connections',
  stop: 'SIGKILL',
});

const SERVERS = {
  postgres: (data, port) => ({
    create: ['initdb', '-D', data, '-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--no-locale', '--no-sync'],
    start: ['postgres', '-D', data, '-h', '127.0.0.1', '-p', port, '-k', '', '-F', '--deadlock_timeout=50ms'],
    ready: 'ready to accept connections',
    stop: 'SIGQUIT',
  }),
  mariadb: (data, port) => ({
    create: [
      'mariadb-install-db',
      '--no-defaults',
      `--datadir=${data}`,
      '--auth-root-authentication-method=normal',
    ],
    start: [
      'mariadbd',
      '--no-defaults',
      `--datadir=${data}`,
      `--socket=${data}/socket`,
      '--bind-address=127.0.0.1',
      `--port=${port}`,
    ],
    ready: 'ready for connections',
    stop: 'SIGKILL',
  }),
  mysql: (data, port) => ({
    create: ['mysqld', '--no-defaults', `--datadir=${data}`, '--initialize-insecure'],
    files: { 'setup.sql': MYSQL_SETUP },
    start: [
      ...[
        'mysqld',
        '--no-defaults',
        `--datadir=${data}`,
        `--socket=${data}/socket`,
        `--init-file=${data}/setup.sql`,
      ],
      ...[
        '--bind-address=127.0.0.1',
        `--port=${port}`,
        '--skip-name-resolve',
        '--mysqlx=OFF',
        '--max-connections=500',
      ],
      // sails-mysql has no other way to log in.
      ...['--mysql-native-password=ON', '--authentication-policy=mysql_native_password'],
      ...[
        '--skip-log-bin',
        '--innodb-flush-log-at-trx-commit=0',
        '--innodb-doublewrite=OFF',
        '--innodb-file-per-table=OFF',
      ],
    ],
    ready: 'ready for connections',
    stop: 'SIGKILL',
  }),
  // A replica set with one member has transactions, and its key file turns access control on.
  mongodb: (data, port) => ({
    ...mongod(data, port, [
      '--replSet',
      'tests',
      '--keyFile',
      `${data}/key`,
      '--setParameter',
      'enableTestCommands=1',
    ]),
    files: { key: 'fortestsonly' },
    prepare: (admin) => admin.command({ createUser: 'root', pwd: 'root', roles: ['root'] }),
  }),
  steppedDown: (data, port) => ({
    ...mongod(data, port, ['--replSet', 'tests']),
    prepare: (admin) => admin.command({ replSetStepDown: 86_400, force: true }),
  }),
  // sails-mongo refuses `directConnection`, so a relay can stand only before a server that is in no replica set.
  standalone: (data, port) => mongod(data, port, []),
  redis: (data, port) => ({
    start: ['redis-server', '--bind', '127.0.0.1', '--port', port, '--dir', data, '--save', ''],
    ready: 'Ready to accept connections',
    stop: 'SIGKILL',
  }),
};

/** No server runs as root. */
function user() {
  const id = (flag) => Number(execFileSync('id', [flag, 'nobody']));
  return process.getuid?.() === 0 ? { uid: id('-u'), gid: id('-g') } : {};
}

/** Starts one server in `temp`, gives its port, and adds the function that stops it to `stops`. */
export async function start(name, temp, stops) {
  const [data, port] = [join(temp, name), await freePort()];
  const { create, files = {}, start, ready, prepare, stop } = SERVERS[name](data, String(port));
  if ((create && !find(create[0])) || !find(start[0])) return undefined;

  const options = { ...user(), cwd: data };
  mkdirSync(data, 0o700);
  if (options.uid) chownSync(data, options.uid, options.gid);
  if (create) await promisify(execFile)(find(create[0]), create.slice(1), options);
  for (const [file, text] of Object.entries(files)) {
    writeFileSync(join(data, file), text, { mode: 0o600 });
    if (options.uid) chownSync(join(data, file), options.uid, options.gid);
  }

  const server = spawn(find(start[0]), start.slice(1), { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  const exited = once(server, 'exit');
  stops.push(() => (server.kill(stop), exited));
  await new Promise((resolve, reject) => {
    let printed = '';
    for (const output of [server.stdout, server.stderr])
      output.on(
        'data',
        (chunk) => (printed.includes(ready) || (printed += chunk).includes(ready)) && resolve(),
      );
    exited.then(() => reject(new Error(`${name} ended:\n${printed}`)));
  });
  if (prepare) await asPrimary(port, prepare);
  return port;
}

/** Makes a new `mongod` the primary of its replica set, and then runs `prepare` on it. */
async function asPrimary(port, prepare) {
  const client = new MongoClient(`mongodb://127.0.0.1:${port}/?directConnection=true`);
  try {
    const admin = client.db('admin');
    await admin.command({
      replSetInitiate: { _id: 'tests', members: [{ _id: 0, host: `127.0.0.1:${port}` }] },
    });
    while (!(await admin.command({ hello: 1 })).isWritablePrimary) await sleep(100);
    await prepare(admin);
  } finally {
    await client.close();
  }
}

const fromCondaForge = (name) =>
  `micromamba create -p <folder> -c conda-forge ${name}, and put <folder>/bin at the end of PATH`;

async function hasSqlite() {
  try {
    await import('sqlite3');
    return Boolean((await import('better-sqlite3')).default(':memory:').close());
  } catch {
    return false;
  }
}

export default async function setUp({ provide }) {
  const temp = mkdtempSync(join(tmpdir(), 'error-negotiator-'));
  chmodSync(temp, 0o711);
  const stops = [];
  const tearDown = async () => {
    await Promise.all(stops.map((stop) => stop()));
    rmSync(temp, { recursive: true, force: true });
  };

  try {
    const [postgres, mariadb, mysql, mongodb, steppedDown, standalone, redis] = await Promise.all(
      Object.keys(SERVERS).map((name) => start(name, temp, stops)),
    );
    const sqlite = await hasSqlite();
    provide('databases', { postgres, mariadb, mysql, mongodb, steppedDown, standalone, redis, sqlite, temp });

    const missing = [
      !postgres && 'Postgres (apt-get install postgresql)',
      !mariadb && 'MariaDB (apt-get install mariadb-server)',
      !mysql && `MySQL (${fromCondaForge('mysql-server=8.4')})`,
      !mongodb && `MongoDB (${fromCondaForge('mongodb')})`,
      !redis && 'Redis (apt-get install redis-server)',
      !sqlite && 'SQLite (it did not compile; delete test/full/node_modules/.compiled to try again)',
    ].filter(Boolean);
    if (missing.length > 0) {
      if (process.env.SKIP_NOTHING) throw new Error(`Missing: ${missing.join(', ')}`);
      console.log(`Skipping the tests on ${missing.join(' and ')}.`);
    }
    return tearDown;
  } catch (failure) {
    await tearDown();
    throw failure;
  }
}
