import { Writable } from 'node:stream';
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

it("prints the stack once with Sails' own logger", async () => {
  const app = await lifted({ routes });
  await app.http('GET', '/bug');
  expect(app.printed('error').match(/Error: Disk is full/g)).toHaveLength(1);
});

it('gives no cause to a refusal in words', async () => {
  const app = await lifted({ routes });
  await app.http('GET', '/token');
  expect(app.printed('verbose')).toContain('/token 403 Invalid token');
  expect(app.printed('verbose')).not.toContain('NonError');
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
    const entries = await entriesOf(name, '/token', { debug: true });
    expect(entries).toMatchObject([{ message: 'GET /token 403 Invalid token' }]);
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
  };

  it.each(['http', 'socket', 'virtual'])('goes over %s, and a hash stays', async (way) => {
    const app = await lifted({ routes: tokenRoutes });
    for (const name of ['thrown', 'passed', 'guarded']) {
      await app[way]('GET', `/${name}/${TOKEN}`);
      expect(app.lines.at(-1)[1]).toContain(`GET /${name}/[redacted] `);
      expect(app.lines.at(-1)[1]).not.toContain(TOKEN);
    }
    expect(app.printed('error')).toContain('No page at /thrown/[redacted]');
    await app[way]('GET', `/commits/${TOKEN}`);
    expect(app.printed('error')).toContain(`GET /commits/${TOKEN} 500`);
  });

  it('goes if the body parser or the check for CSRF fails before the action', async () => {
    const app = await lifted({ routes: tokenRoutes });
    const sent = { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{' };
    await request(app.origin, { ...sent, path: `/thrown/${TOKEN}` });
    await app.http('POST', `/checked/${TOKEN}`, {});
    expect(app.printed('verbose')).toMatch(
      /POST \/thrown\/\[redacted\] 400[^]*POST \/checked\/\[redacted\] 403/,
    );
  });
});
