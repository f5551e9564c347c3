import { Writable } from 'node:stream';
import { inspect } from 'node:util';
import pino from 'pino';
import { describe, expect, it, onTestFinished } from 'vitest';
import winston from 'winston';
import { caught } from '../support/doubles.mjs';
import { request } from '../support/hosts.mjs';
import { TOKEN } from '../support/logged.mjs';
import { lift } from '../support/sails.mjs';

async function lifted(config) {
  const app = await lift(config);
  onTestFinished(app.lower);
  return app;
}
const routes = {
  '/bug': (req, res) => res.serverError(new Error('Disk is full')),
  '/token': (req, res) => res.forbidden('Invalid token'),
};

it('gives the stack to a winston logger behind sails.log', async () => {
  let printed = '';
  const stream = new Writable({ write: (chunk, _, done) => done(void (printed += chunk)) });
  const custom = winston.createLogger({
    format: winston.format.printf(({ level, message, stack }) => `${level}: ${message}\n${stack}`),
    transports: [new winston.transports.Stream({ stream })],
  });
  await (await lifted({ routes, log: { custom, inspect: false, noShip: true } })).http('GET', '/bug');
  expect(printed).toMatch(/error: GET \/bug 500 Disk is full\nError: Disk is full\n +at .*log\.test/);
});

describe.each(['/bug', '/shop/caf%c3%a9'])('a winston format behind sails.log, at %s,', (path) => {
  async function printedWith(format) {
    let printed = '';
    const stream = new Writable({ write: (chunk, _, done) => done(void (printed += chunk)) });
    const custom = winston.createLogger({ format, transports: [new winston.transports.Stream({ stream })] });
    const cause = new Error('No space');
    const app = await lifted({
      routes: { '/*': (req, res) => res.serverError(new Error('Disk is full', { cause })) },
      log: { custom, inspect: false, noShip: true },
      errorhandler: { requestId: true, logFields: () => ({ tenant: 'acme' }) },
    });
    await app.http('GET', path, undefined, { 'x-request-id': 'r1' });
    return printed;
  }
  const { combine, json, printf, simple, splat } = winston.format;
  // The format on Sails' own page about `sails.config.log` prints no more than this one.
  const messageAndSplat = printf(
    ({ message, [Symbol.for('splat')]: rest = [] }) =>
      `${message} ${rest.map((each) => JSON.stringify(each))}`,
  );

  it('does not get back a field that an earlier format has taken out', async () => {
    const withoutTenant = winston.format((info) => (delete info.tenant, info));
    expect(await printedWith(combine(withoutTenant(), splat(), json()))).not.toContain('acme');
  });

  it.each([
    ['the message and the splat', messageAndSplat],
    [
      'the splat with inspect',
      printf(
        ({ message, [Symbol.for('splat')]: rest = [] }) =>
          message +
          rest
            .map((each) => inspect(each))
            .join()
            .replaceAll("'", '"'),
      ),
    ],
    ['JSON', json()],
    ['JSON after splat()', combine(splat(), json())],
    ['simple() after splat()', combine(splat(), simple())],
  ])('has the whole entry if it prints %s', async (_, format) => {
    const printed = await printedWith(format);
    for (const part of [`GET ${path} 500 Disk is full`, 'log.test', 'No space', '"r1"', '"acme"'])
      expect(printed).toContain(part);
  });
});

describe('an input that breaks its rule', () => {
  const inputs = {
    ssn: { type: 'string', regex: /^x$/, minLength: 40 },
    age: { type: 'number', max: 3 },
    rows: { type: 'json', custom: () => false },
    name: { type: 'string', required: true },
  };
  const sent = { ssn: "078-05-1120') was\n  · 1120", age: 77_777, rows: Array(40).fill({ a: '1120' }) };

  it.each(['action', 'helper', 'copy'])("is logged by its name and its rule, for an %s's", async (way) => {
    const call = (req) => req._sails.helpers.check.with(req.body);
    const app = await lifted({
      controllers: { moduleDefinitions: { check: { inputs, fn() {} } } },
      routes: {
        '/action': { action: 'check' },
        '/helper': async (req) => void (await call(req)),
        '/copy': async (req) =>
          void (await call(req).catch((error) => Promise.reject(new Error(error.message)))),
      },
    });
    app.sails.hooks.helpers.furnishHelper('check', { inputs, fn: async () => {} });
    await app.http('POST', `/${way}`, sent);
    const [, entry] = app.lines.at(-1);
    expect(entry).toMatch(
      /Invalid "ssn":[\s|]+· Value \(\?\) was shorter than the configured minimum length \(40\)/,
    );
    expect(entry).toContain('Value (?) did not match the configured regular expression');
    expect(entry).toContain('Value (?) failed custom validation');
    expect(entry).toContain('"name" is required');
    expect(entry).not.toMatch(/1120|77777/);
  });
});

it("prints the stack once with Sails' own logger", async () => {
  const app = await lifted({ routes });
  await app.http('GET', '/bug');
  expect(app.printed('error').match(/Error: Disk is full/g)).toHaveLength(1);
});

it('says what a refusal in words said, in a sample and after it, with no NonError', async () => {
  const app = await lifted({ routes });
  for (const level of ['debug', 'verbose']) {
    await app.http('GET', '/token');
    expect(app.lines.at(-1)).toEqual([
      level,
      expect.stringContaining('/token 403 forbidden: Invalid token {'),
    ]);
    expect(app.printed(level)).not.toContain('NonError');
  }
});

it.each([
  ['info', 'debug', ['debug']],
  ['info', 'info', ['info']],
  ['debug', 'info', ['warn']],
  ['warn', 'info', []],
  ['info', 'warn', []],
])('with Sails at %s and winston at %s, prints a sample at %j', async (level, ofWinston, levels) => {
  const entries = [];
  const stream = new Writable({ write: (line, _, done) => done(void entries.push(JSON.parse(line))) });
  const custom = winston.createLogger({
    level: ofWinston,
    transports: [new winston.transports.Stream({ stream })],
  });
  const app = await lifted({ routes, log: { custom, level, inspect: false, noShip: true } });
  entries.length = 0;
  await app.http('GET', '/token');
  expect(entries.map((entry) => entry.level)).toEqual(levels);
});

it('names the attribute of a duplicate that is reported', async () => {
  const app = await lifted();
  await globalThis.ErrorHandler.report(
    await caught(() => app.sails.models.user.create({ email: 'taken@example.com' })),
  );
  expect(app.printed('error')).toContain('fields: email');
  expect(app.printed('error')).not.toContain('taken@');
});

describe('a custom logger with inspect: false', () => {
  const CUSTOM = {
    // Sails refuses a logger that has no method `log`.
    pino: (stream) => Object.assign(pino({ level: 'debug', messageKey: 'message' }, stream), { log() {} }),
    winston: (stream) =>
      winston.createLogger({ level: 'debug', transports: [new winston.transports.Stream({ stream })] }),
  };

  async function entriesOf(name, path, errorhandler) {
    const entries = [];
    const stream = new Writable({ write: (line, _, done) => done(void entries.push(JSON.parse(line))) });
    const log = { custom: CUSTOM[name](stream), inspect: false, noShip: true };
    const app = await lifted({ routes: { ...routes, '/shop/:name': routes['/bug'] }, log, errorhandler });
    entries.length = 0;
    await app.http('GET', path);
    return entries;
  }

  it.each(Object.keys(CUSTOM).flatMap((name) => ['/bug', '/shop/caf%c3%a9'].map((path) => [name, path])))(
    '%s gets the stack and the fields for %s',
    async (name, path) => {
      expect(await entriesOf(name, path)).toMatchObject([
        {
          message: `GET ${path} 500 Disk is full`,
          path,
          status: 500,
          err: { stack: expect.stringMatching(/Disk is full\n +at /) },
        },
      ]);
    },
  );

  it.each(Object.keys(CUSTOM))('%s gets a 4xx as one line with debug', async (name) => {
    const entries = await entriesOf(name, '/token', { debug: true, sample4xx: false });
    expect(entries).toMatchObject([{ message: 'GET /token 403 forbidden: Invalid token' }]);
  });
});

describe('a token in the path', () => {
  const fail = (req) => Promise.reject(new Error(`No page at ${req.url}`));
  const tokenRoutes = {
    '/thrown/:token': async (req) => fail(req),
    '/passed/:token': (req, res, next) => fail(req).catch(next),
    '/guarded/:token': { action: 'classic/guarded' },
    '/checked/:token': { action: 'classic/respond', csrf: true },
    '/commits/:sha': (req, res, next) => fail(req).catch(next),
    '/orders/:id': async (req) => fail(req),
  };

  it.each(['http', 'socket', 'virtual'])(
    'goes over %s, a hash is shortened, and an id stays',
    async (way) => {
      const app = await lifted({ routes: tokenRoutes });
      for (const name of ['thrown', 'passed', 'guarded']) {
        await app[way]('GET', `/${name}/${TOKEN}`);
        expect(app.lines.at(-1)[1]).toContain(`GET /${name}/[redacted] `);
        expect(app.lines.at(-1)[1]).not.toContain(TOKEN);
      }
      expect(app.printed('error')).toContain('No page at /thrown/[redacted]');
      await app[way]('GET', `/commits/${TOKEN}`);
      expect(app.printed('error')).toContain('GET /commits/…a3bf4f1b 500 No page at /commits/…a3bf4f1b');
      await app[way]('GET', `/orders/${TOKEN}`);
      expect(app.printed('error')).toContain(`GET /orders/${TOKEN} 500 No page at /orders/${TOKEN}`);
      await app[way]('GET', '/thrown/7');
      expect(app.lines.at(-1)[1]).toContain('GET /thrown/[redacted] 500 No page at /thrown/[redacted]');
    },
  );

  it('goes if the body parser or the check for CSRF fails before the action', async () => {
    const app = await lifted({ routes: tokenRoutes });
    const sent = { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{' };
    await request(app.origin, { ...sent, path: `/thrown/${TOKEN}` });
    await app.http('POST', `/checked/${TOKEN}`, {});
    expect(app.lines.join()).toMatch(/POST \/thrown\/…a3bf4f1b 400[^]*POST \/checked\/…a3bf4f1b 403/);
  });
});
