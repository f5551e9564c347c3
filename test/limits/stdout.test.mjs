// The default log never stops a real server, whatever its stdout is.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  closeSync,
  constants,
  existsSync,
  mkdtempSync,
  openSync,
  readFileSync,
  rmSync,
  truncateSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { request } from '../support/hosts.mjs';

/** `shell` runs before the server, and may redirect its stdout. */
async function start(stdout, shell = ':') {
  const command = `${shell}; exec "$0" --expose-gc test/limits/logging-server.js`;
  const child = spawn('sh', ['-c', command, process.execPath], {
    stdio: ['ignore', stdout, 'ignore', 'ipc'],
  });
  const [exited, closed] = [once(child, 'exit'), once(child, 'close')];
  onTestFinished(() => (child.kill('SIGKILL'), child.stdout?.destroy(), exited));
  const [port] = await once(child, 'message');
  let printed = '';
  return {
    child,
    closed,
    get: (path) => request(`http://127.0.0.1:${port}`, { path }),
    end: async (how) => (child.send(how), (await exited)[0]),
    read: () => child.stdout.setEncoding('utf8').on('data', (chunk) => (printed += chunk)),
    printed: () => printed,
  };
}

const entriesIn = (text) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

async function keepsAnswering({ get }) {
  for (let count = 0; count < 5; count++) expect((await get('/fail')).status).toBe(500);
}

async function growthAfterFlood({ get }) {
  const before = (await get('/memory')).body;
  await get('/many?count=3000&size=10000');
  await get('/memory');
  return (await get('/memory')).body - before;
}

describe.skipIf(process.platform === 'win32')('with stdout', () => {
  it.skipIf(!existsSync('/dev/full')).each(['/fail', '/capture'])(
    'on a full disk, after %s',
    async (first) => {
      const server = await start('ignore', 'exec >/dev/full');
      await server.get(first);
      await keepsAnswering(server);
      expect(await growthAfterFlood(server)).toBeLessThan(5e6);
      expect(await server.end({ end: 'exit' })).toBe(3);
    },
  );

  it('on a file at its size limit, and then emptied', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'error-negotiator-'));
    const file = join(folder, 'log');
    const fd = openSync(file, 'a');
    onTestFinished(() => (closeSync(fd), rmSync(folder, { recursive: true })));
    const server = await start(fd, 'ulimit -f 16');
    await server.get('/many?count=45');
    await keepsAnswering(server);
    const written = readFileSync(file, 'utf8').split('\n').length - 1;
    expect(written).toBeLessThan(45);

    truncateSync(file);
    for (const name of ['first', 'second']) await server.get(`/fail?name=${name}`);
    // The line that the limit broke off is ended first.
    const entries = entriesIn(readFileSync(file, 'utf8').trimStart());
    expect(entries.map(({ err, lostEntries }) => [err.message, lostEntries])).toEqual([
      ['first', 50 - written],
      ['second', undefined],
    ]);
  });

  it.each(['/fail', '/capture'])('on a closed pipe, after %s', async (first) => {
    const server = await start('pipe');
    server.child.stdout.destroy();
    await server.get(first);
    await keepsAnswering(server);
    expect(await server.end({ end: 'exit' })).toBe(3);
  });

  it('on a pipe that nobody reads, and then is read', async () => {
    const server = await start('pipe');
    await server.get('/fail');
    // Starting a child process makes the pipe that it shares blocking.
    await server.get('/child');
    expect(await growthAfterFlood(server)).toBeLessThan(20e6);
    await keepsAnswering(server);

    server.read();
    await vi.waitFor(() => expect(server.printed().length).toBeGreaterThan(5e6), 60_000);
    expect(await server.end({ name: 'last' })).toBe(0);
    await server.closed;
    const entries = entriesIn(server.printed());
    const lost = entries.reduce((sum, { lostEntries = 0 }) => sum + lostEntries, 0);
    expect([lost > 2000, entries.length + lost, entries.at(-1).err.message]).toEqual([true, 3007, 'last 0 ']);
  });

  const ENDS = [
    ['exit', 3],
    ['throw', 1],
    ['close', 0],
  ];

  it.each(ENDS)('on a pipe that nobody reads, ends by %s', async (end, code) => {
    const server = await start('pipe');
    expect(await server.end({ end, count: 100, size: 10_000 })).toBe(code);
  });

  it.each([
    ['its entries when it has finished', { end: 'close', count: 300, size: 10_000 }, 300],
    ["the app's own lines, if the app has made it blocking", { end: 'exit', ownLines: 5000 }, 5001],
  ])('on a pipe that is read late, keeps %s', async (_, how, count) => {
    const server = await start('pipe');
    const ended = server.end(how);
    await setTimeout(3000);
    server.read();
    await Promise.all([ended, server.closed]);
    expect(entriesIn(server.printed())).toHaveLength(count);
  });

  it.each(ENDS)('on a pipe that is read, loses nothing by %s', async (end, code) => {
    const server = await start('pipe');
    server.read();
    expect(await server.end({ end, count: 300, size: 10_000 })).toBe(code);
    await server.closed;
    const numbers = entriesIn(server.printed()).map(({ err }) => Number(err.message.split(' ')[1]));
    expect(numbers).toEqual(Array.from({ length: 300 }, (_, index) => index));
  });
});

describe.skipIf(process.platform !== 'linux')('with a stdout that is shared, and that nobody reads', () => {
  /** Opens a real pipe. What Node calls a `pipe` is a socket. */
  function unreadPipe() {
    const folder = mkdtempSync(join(tmpdir(), 'error-negotiator-'));
    const path = join(folder, 'pipe');
    execFileSync('mkfifo', [path]);
    const ends = [openSync(path, constants.O_RDONLY | constants.O_NONBLOCK), openSync(path, 'w')];
    onTestFinished(() => (ends.forEach((fd) => closeSync(fd)), rmSync(folder, { recursive: true })));
    return ends[1];
  }

  async function startSharing(stdout, how, count) {
    const child = spawn(process.execPath, ['test/limits/sharing-servers.js', how], {
      stdio: ['ignore', stdout, 'ignore', 'ipc'],
    });
    const exited = once(child, 'exit');
    onTestFinished(() => (child.disconnect(), child.stdout?.destroy(), exited));
    const ports = [];
    child.on('message', (port) => ports.push(port));
    await vi.waitFor(() => expect(ports).toHaveLength(count), 60_000);
    const servers = ports.map((port) => ({ get: (path) => request(`http://127.0.0.1:${port}`, { path }) }));
    for (const { get } of servers) await get('/many?count=100&size=10000');
    return servers;
  }

  async function goOnAnswering(servers) {
    for (let round = 0; round < 40; round++) await Promise.all(servers.map(keepsAnswering));
  }

  it.each([
    ['pipe', unreadPipe],
    ['socket', () => 'pipe'],
  ])('processes on a %s go on answering after one has started a child, and has exited', async (_, open) => {
    const [first, ...others] = await startSharing(open(), 'processes', 3);
    await first.get('/child');
    await goOnAnswering([first, ...others]);
    await first.get('/exit');
    // The process waits for the reader before it gives up and exits.
    await setTimeout(2500);
    await goOnAnswering(others);
  });

  it('a worker thread on a pipe goes on answering after it has started a child', async () => {
    const servers = await startSharing(unreadPipe(), 'thread', 1);
    await servers[0].get('/child');
    await goOnAnswering(servers);
  });
});
