// `ErrorHandler.report` on the other frameworks, and the manual's recipes for workers with the real libraries.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Queue, UnrecoverableError, Worker } from 'bullmq';
import { createErrorHandler } from 'error-negotiator';
import { transformSync } from 'esbuild';
import Fastify from 'fastify';
import { Hono } from 'hono';
import Koa from 'koa';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { setUp } from '../../support/doubles.mjs';
import { trackerRecipe } from '../support/trackers.mjs';
import { listen, request } from '../../support/hosts.mjs';
import { start } from '../../support/manual.mjs';
import { available } from '../support/databases.mjs';

const failure = () => new Error('No login with hunter2');
const headers = { 'x-api-key': 'hunter2' };
const ENTRY = { method: 'GET', path: '/mail', err: { message: 'No login with [redacted]' } };

describe("with a framework's request", () => {
  it("writes to Fastify's logger", async () => {
    const lines = [];
    const ErrorHandler = createErrorHandler({ requestId: true });
    const app = Fastify({
      logger: { level: 'warn', stream: { write: (line) => lines.push(JSON.parse(line)) } },
    });
    app.get('/mail', async (req, reply) => {
      await ErrorHandler.report(failure(), {}, { req, level: 'warn' });
      return ErrorHandler.negotiate(req, reply)(new ErrorHandler(409));
    });
    const { requestId } = (await app.inject({ url: '/mail', headers })).json();
    expect(lines).toMatchObject([{ ...ENTRY, level: 40, reqId: requestId, requestId }]);
  });

  it.each(['ctx', 'request'])("has the reply's id with Koa's %s", async (name) => {
    const { ErrorHandler, records } = setUp({ requestId: true });
    const app = new Koa().use(async (ctx) => {
      await ErrorHandler.report(failure(), {}, { req: ctx[name] ?? ctx });
      await ErrorHandler.negotiate(ctx.request, ctx.response)(new ErrorHandler(409));
    });
    const { body } = await request(await listen(app.callback()), { path: '/mail', headers });
    expect(records[0]).toMatchObject({ ...ENTRY, requestId: body.requestId });
  });

  it.each([(c) => c, (c) => c.req, (c) => c.req.raw])("has the reply's id with Hono's %s", async (pick) => {
    const { ErrorHandler, records } = setUp({ requestId: true });
    const app = new Hono().get('/mail', async (c) => {
      await ErrorHandler.report(failure(), {}, { req: pick(c) });
      return ErrorHandler.toResponse(new ErrorHandler(409), c);
    });
    const { requestId } = await (await app.request('/mail', { headers })).json();
    expect(records[0]).toMatchObject({ ...ENTRY, requestId });
  });
});

it.skipIf(!available.redis).each([
  ['succeeds at its third attempt', ({ attemptsMade }) => attemptsMade < 2 && failure(), ['warn', 'warn']],
  ['never succeeds', failure, ['warn', 'warn', 'error']],
  ['cannot be tried again', () => new UnrecoverableError('No login with hunter2'), ['error']],
])("reports only the last failure of BullMQ's job that %s", async (_, errorOf, levels) => {
  const [name, options] = [randomUUID(), { connection: { host: '127.0.0.1', port: available.redis } }];
  const work = async (job) => {
    const error = errorOf(job);
    if (error) throw error;
  };
  const [queue, worker] = [new Queue(name, options), new Worker(name, work, options)];
  onTestFinished(() => Promise.all([queue.close(), worker.close()]));
  const report = vi.fn();
  const { ErrorHandler, records, printed } = setUp({ report });
  await start('queue worker', { worker, createErrorHandler: () => ErrorHandler });

  const job = await queue.add('mail', { password: 'hunter2' }, { attempts: 3 });
  await vi.waitFor(async () => expect(await job.getState()).toMatch(/completed|failed/), 60_000);
  await worker.close();
  expect(records.map(({ level, jobId }) => [level, jobId])).toEqual(levels.map((level) => [level, job.id]));
  expect(report).toHaveBeenCalledTimes(levels.includes('error') ? 1 : 0);
  expect(printed()).not.toContain('hunter2');
});

/** Runs the recipe that has `text` in a process of its own, with `edits` made to it. */
function runRecipe(text, edits) {
  const folder = mkdtempSync(join(tmpdir(), 'error-negotiator-'));
  const source = Object.entries(edits).reduce(
    (code, [was, is]) => (expect(code).toContain(was), code.replace(was, is)),
    trackerRecipe(text),
  );
  const { code } = transformSync(source, { loader: 'ts', format: 'cjs' });
  const child = spawn(process.execPath, [join(import.meta.dirname, 'recipe-process.js'), code], {
    cwd: folder,
    env: { ...process.env, SENTRY_DSN: 'http://key@127.0.0.1/1' },
    stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk));
  const closed = once(child, 'close');
  onTestFinished(() => (child.kill('SIGKILL'), closed.then(() => rmSync(folder, { recursive: true }))));

  const linesOf = (file) =>
    readFileSync(join(folder, file), 'utf8')
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line));
  return { child, linesOf, ended: async () => ({ code: (await closed)[0], output }) };
}

const LEAKY = "new Error('No postgres://app:hunter2@db/app')";
const CLEANED = 'No postgres://…@db/app';

describe('the recipe for a last error and a shutdown', () => {
  async function serving() {
    const running = runRecipe('SIGTERM', {
      '// Your routes go here.': `app
        .get('/throw', (req, res) => res.end(() => setImmediate(() => { throw ${LEAKY}; })))
        .get('/reject', (req, res) => res.end(() => void Promise.reject(${LEAKY})))
        .get('/stuck', () => setImmediate(() => { throw ${LEAKY}; }))
        .get('/slow', async () => { process.send('begun'); await once(process, 'message'); throw ${LEAKY}; });`,
      'listen(3000)': "listen(0, '127.0.0.1', () => process.send(server.address().port))",
    });
    const [port] = await once(running.child, 'message');
    return { ...running, get: (path) => request(`http://127.0.0.1:${port}`, { path }) };
  }

  async function endsWith(code, message, { ended, linesOf }) {
    expect(await ended()).toEqual({ code, output: '' });
    expect(linesOf('app.log')).toMatchObject([{ level: 'error', message }]);
    expect(linesOf('events.log')).toEqual([{ status: 500, message: CLEANED }]);
  }

  it.each(['/throw', '/reject', '/stuck'])(
    'writes the entry and sends the event once, after %s',
    async (path) => {
      const server = await serving();
      server.get(path).catch(() => {});
      await endsWith(1, CLEANED, server);
    },
  );

  it('takes no new request after SIGTERM, and finishes the one that is running', async () => {
    const server = await serving();
    const slow = server.get('/slow');
    await once(server.child, 'message');
    server.child.kill('SIGTERM');
    await vi.waitFor(() => expect(server.get('/nowhere')).resolves.toEqual({ complete: false }), 60_000);
    server.child.send('go on');
    expect((await slow).status).toBe(500);
    await endsWith(0, `GET /slow 500 ${CLEANED}`, server);
  });
});

it.each([
  ['has sent the event', {}, [{ message: 'No login with [redacted]' }]],
  [
    'has sent the event of a form in Base64',
    {},
    [{ message: 'No login with [redacted]' }],
    { body: btoa('password=hunter2'), isBase64Encoded: true },
  ],
  ['would lose the event without its flush', { 'await Sentry.flush(2000);': '' }, []],
])('the recipe for Lambda %s when the handler returns', async (_, edits, events, more = {}) => {
  const { ended, linesOf } = runRecipe('withErrors', {
    ...edits,
    // The exit stands for the freezing of the process.
    'export const withErrors': `setImmediate(() =>
      withErrors(() => Promise.reject(new Error('No login with hunter2')))(
        { httpMethod: 'POST', path: '/login', headers: {}, body: '{"password":"hunter2"}', ...${JSON.stringify(more)} })
        .then(({ statusCode }) => process.exit(statusCode === 500 ? 0 : 1)));
      const withErrors`,
  });
  const { code, output } = await ended();
  expect([code, JSON.parse(output).msg, linesOf('events.log')]).toEqual([
    0,
    'POST /login 500 No login with [redacted]',
    events,
  ]);
  expect(output).not.toContain('hunter2');
});

const [COOKIES, elb] = [['a=1', 'b=2'], { requestContext: { elb: {} }, httpMethod: 'GET' }];
const inLists = {
  multiValueHeaders: expect.objectContaining({ 'retry-after': ['5'], 'set-cookie': COOKIES }),
};
const inTexts = (more) => ({
  headers: {
    'content-type': expect.any(String),
    'x-content-type-options': 'nosniff',
    'retry-after': '5',
    ...more,
  },
});

it.each([
  ['an HTTP API', { version: '2.0', rawPath: '/', headers: {} }, { ...inTexts(), cookies: COOKIES }],
  ['a REST API', { httpMethod: 'GET', headers: {}, multiValueHeaders: {} }, inLists],
  ['a load balancer with lists', { ...elb, multiValueHeaders: {} }, inLists],
  ['a load balancer without', { ...elb, headers: {} }, inTexts({ 'set-cookie': 'b=2' })],
])('the recipe for Lambda gives %s its headers where it reads them', async (_, event, headers) => {
  const { ended } = runRecipe('withErrors', {
    'export const withErrors': `setImmediate(() =>
      withErrors(() => Promise.reject(new ErrorHandler(429, 'Slow', { headers: { 'Set-Cookie': ['a=1', 'b=2'], 'Retry-After': 5 } })))(
        ${JSON.stringify(event)}).then((reply) => process.exit(console.log(JSON.stringify(reply)))));
      const withErrors`,
  });
  const reply = JSON.parse((await ended()).output.trim().split('\n').at(-1));
  expect(reply).toEqual({
    statusCode: 429,
    ...headers,
    isBase64Encoded: false,
    body: '{"errors":[],"message":"Slow"}',
  });
});
