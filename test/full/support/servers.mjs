// Vitest's global set-up: Postgres, MariaDB and Redis, on loopback and in a temporary folder.
import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, chownSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { freePort } from '../../support/ports.mjs';

const DEBIAN = '/usr/lib/postgresql';
const FOLDERS = [
  ...process.env.PATH.split(delimiter),
  '/usr/sbin',
  ...(existsSync(DEBIAN) ? readdirSync(DEBIAN).map((version) => join(DEBIAN, version, 'bin')) : []),
];
const find = (name) => FOLDERS.map((folder) => join(folder, name)).find(existsSync);

const SERVERS = {
  postgres: (data, port) => ({
    create: ['initdb', '-D', data, '-U', 'postgres', '-A', 'trust', '-E', 'UTF8', '--no-locale', '--no-sync'],
    start: ['postgres', '-D', data, '-h', '127.0.0.1', '-p', port, '-k', '', '-F', '--deadlock_timeout=50ms'],
    ready: 'ready to accept connections',
    stop: 'SIGQUIT',
  }),
  mysql: (data, port) => ({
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

async function start(name, temp, stops) {
  const [data, port] = [join(temp, name), await freePort()];
  const { create, start, ready, stop } = SERVERS[name](data, String(port));
  if ((create && !find(create[0])) || !find(start[0])) return undefined;

  const options = { ...user(), cwd: data };
  mkdirSync(data, 0o700);
  if (options.uid) chownSync(data, options.uid, options.gid);
  if (create) await promisify(execFile)(find(create[0]), create.slice(1), options);

  const server = spawn(find(start[0]), start.slice(1), { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  const exited = once(server, 'exit');
  stops.push(() => (server.kill(stop), exited));
  return new Promise((resolve, reject) => {
    let printed = '';
    for (const output of [server.stdout, server.stderr])
      output.on(
        'data',
        (chunk) => (printed.includes(ready) || (printed += chunk).includes(ready)) && resolve(port),
      );
    exited.then(() => reject(new Error(`${name} ended:\n${printed}`)));
  });
}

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
    const [postgres, mysql, redis] = await Promise.all(
      Object.keys(SERVERS).map((name) => start(name, temp, stops)),
    );
    const sqlite = await hasSqlite();
    provide('databases', { postgres, mysql, redis, sqlite, temp });

    const missing = [
      !postgres && 'Postgres (apt-get install postgresql)',
      !mysql && 'MariaDB (apt-get install mariadb-server)',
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
