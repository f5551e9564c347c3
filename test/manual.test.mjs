import * as crypto from 'node:crypto';
import { EventEmitter } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Writable } from 'node:stream';
import * as library from 'error-negotiator';
import { zod } from 'error-negotiator/presets';
import { sentences } from 'error-negotiator/sentences';
import express from 'express';
import pinoHttp from 'pino-http';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import winston from 'winston';
import { z } from 'zod';
import { en } from '../src/languages/en.ts';
import { codeBlocks, recipe } from './support/examples.mjs';
import { listen, throwing } from './support/hosts.mjs';
import { answer, mysqlDuplicate } from './support/logged.mjs';
import { check, QUICK_EXAMPLES, sectionsOf, serving, start, textOf } from './support/manual.mjs';
import { lift } from './support/sails.mjs';

it.each(QUICK_EXAMPLES)('$page: $heading', (example) => check(example));

describe('a recipe, in the cases that it only tells of', () => {
  it.each([
    [200, 200, '{"rate":2}'],
    [404, 404, 'No such currency'],
    [401, 502, 'upstream_error'],
    [503, 502, 'upstream_error'],
  ])("answers a service's %i with a %i", async (sent, status, text) => {
    const { send } = await start('with fetch', { serviceUrl: await serving(sent, { rate: 2 }) });
    expect(await send({ path: '/rates/EUR' })).toMatchObject({ status, text: expect.stringContaining(text) });
  });

  it("gives the log and the tracker the route's frame and the service's status", async () => {
    const tracked = [];
    const report = (thrown, { cleaned }) => tracked.push(cleaned);
    const { send } = await start('with fetch', {
      serviceUrl: await serving(503, {}),
      createErrorHandler: (config) => library.createErrorHandler({ ...config, logging: false, report }),
    });
    await send({ path: '/rates/EUR' });
    expect(tracked).toMatchObject([
      {
        stack: expect.stringMatching(/upstream_error\n +at /),
        upstream: { status: 503, url: expect.stringContaining('/rates/EUR') },
      },
    ]);
  });

  it('leaves no connection open after failed calls', async () => {
    const open = new Set();
    const serviceUrl = await listen((req, res) => {
      open.add(res.on('close', () => open.delete(res)));
      res.writeHead(503).write('a body that never ends');
    });
    const { send } = await start('with fetch', { serviceUrl });
    for (let call = 0; call < 40; call++) expect((await send({ path: '/rates/EUR' })).status).toBe(502);
    // Without the recipe's care, they would close only when its time limit of five seconds ends.
    expect(open.size).toBeLessThan(5);
  });

  it('streams a file, also an empty one', async () => {
    const exportsFolder = mkdtempSync(join(tmpdir(), 'error-negotiator-'));
    onTestFinished(() => rmSync(exportsFolder, { recursive: true }));
    const { send } = await start('Stream a reply', { exportsFolder });
    for (const text of ['', 'a,b\n'.repeat(100_000)]) {
      writeFileSync(join(exportsFolder, '2030.csv'), text);
      expect(await send({ path: '/exports/2030' })).toMatchObject({ status: 200, complete: true, text });
    }
  });

  it("keeps the token, the cookie and the query out of pino-http's line, and gives it our id", async () => {
    const lines = [];
    const stream = { write: (line) => lines.push(JSON.parse(line)) };
    const modules = { 'node:crypto': crypto, 'pino-http': (options) => pinoHttp(options, stream) };
    const { send } = await start("pino-http's own lines", {
      app: express().use((req, res, next) => next(void res.cookie('sid', 's3cret-new'))),
      require: (name) => modules[name],
      createErrorHandler: library.createErrorHandler,
    });
    const headers = { authorization: 'Bearer s3cret-token', cookie: 'sid=s3cret-cookie' };
    const { requestId } = (await send({ path: '/profile?code=s3cret-query', headers })).body;
    await vi.waitFor(() => expect(lines).toHaveLength(2), 60_000);
    expect(requestId).toHaveLength(36);
    expect(lines).toMatchObject([{ requestId }, { req: { id: requestId, path: '/profile' } }]);
    expect(JSON.stringify(lines)).not.toContain('s3cret');
  });

  it("hides a database's text in a plain object", async () => {
    const error = mysqlDuplicate();
    const { ErrorHandler } = await start('plain objects');
    expect(ErrorHandler.toReply({ status: 400, message: error.message, error }).body).toEqual({
      msg: 'bad_request',
    });
  });

  it("logs a worker's errors, without the job's password", async () => {
    const worker = new EventEmitter();
    const { entries } = await start('queue worker', { worker });
    worker.emit(
      'failed',
      { id: 7, finishedOn: 1, data: { password: 'hunter2' } },
      new Error('No login with hunter2'),
    );
    worker.emit('error', new Error('Stalled'));
    expect(entries).toMatchObject([
      { level: 50, msg: 'No login with [redacted]', jobId: 7, data: { password: '[redacted]' } },
      { level: 50, msg: 'Stalled' },
    ]);
  });
});

it("prints the stack with the manual's format for winston", async () => {
  const { format } = await recipe('docs/logging.md', 'winston.format');
  const lines = [];
  const stream = new Writable({ write: (chunk, encoding, done) => done(void lines.push(String(chunk))) });
  const logging = winston.createLogger({ format, transports: [new winston.transports.Stream({ stream })] });
  library.createErrorHandler({ logging }).toReply(new TypeError('A bug'));
  expect(lines).toEqual([expect.stringMatching(/^error: 500 A bug\nTypeError: A bug\n {4}at /)]);
});

/** Runs the page's JavaScript block that has `text`, and gives its class. */
function classIn(page, text, more) {
  const code = codeBlocks(page, 'js').find((block) => block.includes(text));
  const create = (config) => library.createErrorHandler({ ...config, logging: false, ...more });
  return new Function('createErrorHandler', 'require', `${code}; return ErrorHandler;`)(
    create,
    createRequire(import.meta.url),
  );
}

it("gives the tracker a warning, and no other 4xx, with the manual's logLevel", () => {
  const report = vi.fn();
  const ErrorHandler = classIn('docs/trackers.md', 'usual', { report });
  for (const cause of [undefined, new TypeError('x is not a function')])
    ErrorHandler.toReply(new ErrorHandler(422, 'no', { cause }));
  expect(report.mock.calls).toMatchObject([[{ cause: { name: 'TypeError' } }, { status: 422 }]]);
});

it("gives a built-in error a type with the manual's format", () => {
  const { toReply } = classIn('docs/formats.md', 'bad-fields', { presets: [zod()], codes: true });
  expect([toReply(z.string().safeParse(7).error), toReply(new Error())]).toMatchObject([
    {
      body: {
        type: 'https://example.com/problems/bad-fields',
        status: 422,
        errors: [{ code: 'invalid_type' }],
      },
    },
    {
      body: { type: 'about:blank', title: 'Internal Server Error', status: 500 },
      headers: { 'content-type': expect.stringContaining('problem') },
    },
  ]);
});

it("logs the manual's own fields", async () => {
  const { tryLater, ShippingError } = await recipe('docs/logging.md', 'ShippingError');
  expect([answer(tryLater(7)).orderId, answer(new ShippingError()).carrier]).toEqual([7, 'post']);
});

it("names the field in one line, with the manual's render for any validator", async () => {
  const { render } = await recipe('docs/own-handler.md', 'entry.fields');
  const { toReply } = library.createErrorHandler({
    presets: [zod({ messages: 'library' })],
    formats: [{ type: 'application/json', render }],
  });
  expect(toReply(z.object({ email: z.email() }).safeParse({ email: 'x' }).error).body).toEqual({
    code: 422,
    message: 'email: Invalid email address',
  });
  expect(render({ errors: [{ field: 'a', message: 'Taken' }] }, { statusCode: 422 }).message).toBe('Taken');
});

it("hands over to the hook with the manual's line for an app's own serverError.js", async () => {
  const responses = mkdtempSync(join(tmpdir(), 'error-negotiator-'));
  onTestFinished(() => rmSync(responses, { recursive: true }));
  const [, line] = /`(if \(.*this\.res\.negotiate.*)`/.exec(textOf('docs/sails.md'));
  writeFileSync(
    join(responses, 'serverError.js'),
    `module.exports = function (err) { ${line} return this.res.status(500).json('own'); };`,
  );
  const gone = () => new globalThis.ErrorHandler(410);
  const app = await lift({
    paths: { responses },
    routes: {
      'GET /thrown': () => throwing(gone())(),
      'GET /intercepted': async (req) => void (await req._sails.models.user.create({}).intercept(gone)),
      'GET /bug': throwing(new Error()),
      'GET /around': (req, res) => res.badRequest({ err: new TypeError('private text') }),
    },
  });
  onTestFinished(app.lower);
  const replies = await Promise.all(
    ['/thrown', '/intercepted', '/bug', '/around'].map((path) => app.http('GET', path)),
  );
  expect(replies).toMatchObject([
    { status: 410 },
    { status: 410 },
    { status: 500, body: 'own' },
    { body: { err: { name: 'TypeError' } } },
  ]);
});

describe("the manual's options for an existing Sails app", () => {
  async function lifted(option) {
    const app = await lift({
      level: 'info',
      routes: { '/give': (req, res) => res[req.body.method](req.body.value) },
      errorhandler: new Function('sentences', `return { ${option} }`)(sentences),
    });
    onTestFinished(app.lower);
    return app;
  }

  it('keep the bodies empty', async () => {
    const app = await lifted(codeBlocks('docs/sails.md', 'js').find((block) => block.includes("() => ''")));
    expect(await app.http('GET', '/nowhere')).toMatchObject({ status: 404, text: '' });
    expect((await app.socket('GET', '/nowhere')).body ?? '').toBe('');
  });

  it('send what was given to badRequest, and nothing that stock Sails hides', async () => {
    const app = await lifted(
      codeBlocks('docs/sails.md', 'js').find((block) => block.includes('Array.isArray')),
    );
    const bodyOf = async (method, value) => (await app.http('POST', '/give', { method, value })).body;
    for (const value of [{ ok: false, errors: { email: 'Taken' } }, ['Taken']])
      expect(await bodyOf('badRequest', value)).toEqual(value);
    expect(await bodyOf('serverError', { status: 400, own: 1 })).toEqual({
      errors: [],
      message: 'bad_request',
    });
    expect(await bodyOf('forbidden', { id: 7 })).toEqual({ errors: [], message: 'forbidden' });
  });

  it('send the message of a 5xx only on purpose', async () => {
    const [, call] = /`(res\.serverError\(new .*)`/.exec(textOf('docs/sails.md'));
    const plain = (req, res) => res.serverError({ message: 'The export failed' });
    const app = await lift({ routes: { '/meant': new Function('req', 'res', call), '/plain': plain } });
    onTestFinished(app.lower);
    const replies = [await app.http('GET', '/meant'), await app.http('GET', '/plain')];
    expect(replies.map(({ body }) => body.message)).toEqual(['The export failed', 'unexpected_error']);
  });

  it('print an invalid record, and no 404', async () => {
    const app = await lifted(/`(logLevel: .*)`/.exec(textOf('docs/sails.md'))[1]);
    await Promise.all([app.http('POST', '/user', {}), app.http('GET', '/nowhere')]);
    expect(app.lines).toEqual([['warn', expect.stringContaining('POST /user 422')]]);
  });
});

describe('the reference', () => {
  const { config, ...statics } = library.createErrorHandler();
  const words = (text) => text.replace(/^\s*\/?\*+\/?/gm, '').replace(/\s+/g, ' ');

  it.each([
    ...Object.keys(config).map((name) => [name, 'docs/reference.md', 'src/types/config.ts', 'Default']),
    ...[...Object.keys(statics), 'config'].map((name) => [
      name in config ? `ErrorHandler.${name}` : name,
      'docs/reference.md',
      'src/types/error.ts',
      'Type',
    ]),
    ...['global', 'exits', 'views'].map((name) => [name, 'docs/sails.md', 'sails-hooks/types.ts', 'Default']),
  ])('has a heading for %s, and its type has the same words', (name, page, file, line) => {
    const [, type, said, example] = sectionsOf(page)
      .find(({ heading }) => heading === name)
      .text.split('\n\n');
    expect(type).toMatch(new RegExp(`^Type: .*${line === 'Default' ? 'Default: ' : ''}`, 's'));
    expect(example).toMatch(/^```js/);
    expect(words(textOf(file))).toContain(words(`${said} ${/Default: .*/s.exec(type)?.[0] ?? ''}`));
  });
});

it('lists every built-in key with its sentence', () => {
  const rows = [...textOf('docs/keys.md').matchAll(/^\| (?!key |format |-)(.*) \|$/gm)].map(([, row]) =>
    row.split('|').map((cell) => cell.trim().replaceAll('`', '')),
  );
  const ErrorHandler = library.createErrorHandler({ codes: true, logging: false });
  const codeOf = (key) => ErrorHandler.toReply(new ErrorHandler(400, key)).body.code;
  expect(rows).toEqual([
    ...[en.messages, en.fields, en.bounds, en.dates].flatMap(Object.entries),
    ...Object.entries(en.formats),
    ...Object.entries(en.statuses).map(([status, [, sentence]]) => {
      const { message } = new ErrorHandler(status);
      return [message, status, sentence];
    }),
  ]);

  // Each key in the first column has the code that the page says, and can be reworded.
  for (const [key] of rows.filter(([, sentence]) => !Object.values(en.formats).includes(sentence))) {
    expect(codeOf(key)).toBe(key.replace(' %s', ''));
    expect(sentences({ texts: { en: { [key]: 'Mine' } } })(key, [1], { headers: {} })).toBe('Mine');
  }
});
