import { Writable } from 'node:stream';
import session from 'express-session';
import pino from 'pino';
import { expect, it, onTestFinished } from 'vitest';
import { UNEXPECTED } from '../support/doubles.mjs';
import { codeBlocks } from '../support/examples.mjs';
import { request, throwing } from '../support/hosts.mjs';
import { fixture, lift } from '../support/sails.mjs';

async function start(overrides) {
  const app = await lift(overrides);
  onTestFinished(app.lower);
  return app;
}

const postBadJson = (app) =>
  request(app.origin, {
    method: 'POST',
    path: '/user',
    body: '{',
    headers: { 'content-type': 'application/json' },
  });
const ourWarnings = (app) =>
  app.lines.filter(([level, text]) => level === 'warn' && text.includes('error-negotiator'));

it('publishes the class on sails and as a global, without a warning', async () => {
  const app = await start();
  expect(new app.sails.ErrorHandler('gone').statusCode).toBe(410);
  expect(globalThis.ErrorHandler).toBe(app.sails.ErrorHandler);
  expect(ourWarnings(app)).toEqual([]);
});

it.each([{ errorhandler: { global: false } }, { globals: false }])(
  'defines no global with %j',
  async (config) => {
    const { sails } = await start(config);
    expect([typeof sails.ErrorHandler, globalThis.ErrorHandler]).toEqual(['function', undefined]);
  },
);

it("replaces its defaults with the app's configuration", async () => {
  const records = [];
  const logging = pino(
    new Writable({ write: (line, encoding, done) => done(void records.push(JSON.parse(line))) }),
  );
  const app = await start({
    errorhandler: {
      logging,
      presets: [],
      constructors: { E_MISSING_OR_INVALID_PARAMS: (err, req, ErrorHandler) => new ErrorHandler(422, 'own') },
      customizeBody: async (error, body) => (body.status = error.statusCode),
    },
  });
  expect((await app.socket('GET', '/classic/duplicate')).body).toEqual({ ...UNEXPECTED, status: 500 });
  expect(records).toMatchObject([{ method: 'GET', path: '/classic/duplicate', err: { code: 'E_UNIQUE' } }]);
  expect((await app.http('POST', '/inputs', {})).body).toEqual({ errors: [], message: 'own', status: 422 });
  expect((await app.http('GET', '/user?where={')).status).toBe(400);
});

it('refuses to lift with a misspelt key', async () => {
  await expect(lift({ errorhandler: { globals: false } })).rejects.toThrow(
    /"globals" in sails\.config\.errorhandler.*"global"/,
  );
});

it.each(['errorHandler', 'error-handler', 'errorNegotiator'])('names the right key for %s', async (key) => {
  expect(ourWarnings(await start({ [key]: { debug: true } }))).toEqual([
    ['warn', expect.stringMatching(`sails.config.${key} is ignored.*module.exports.errorhandler`)],
  ]);
});

it("can put Sails' own code back, as the manual shows", async () => {
  const hook = codeBlocks('docs/sails.md', 'js').find((block) => block.startsWith('customizeBody'));
  const app = await start({ errorhandler: new Function(`return {${hook}}`)() });
  expect((await app.http('POST', '/user', { email: 'taken@example.com' })).body.code).toBe('E_UNIQUE');
  const { body } = await app.http('POST', '/inputs', {});
  expect(body.code).toBe('E_MISSING_OR_INVALID_PARAMS');
  expect(body.problems).toContainEqual(expect.stringContaining('is required'));
});

it('answers a CSRF mismatch', async () => {
  const app = await start({ security: { csrf: true } });
  for (const send of [app.http, app.socket]) {
    expect(await send('POST', '/csrf', {})).toMatchObject({
      status: 403,
      body: { errors: [], message: 'invalid_csrf_token' },
    });
  }
});

it('answers a failing session store', async () => {
  const store = new session.MemoryStore();
  const app = await start({
    session: {
      secret: 'x',
      adapter: () =>
        function Store() {
          return store;
        },
    },
  });
  const cookie = (await app.http('GET', '/user')).headers['set-cookie'];
  store.get = (id, done) => done(new Error('private text'));
  expect(await app.http('GET', '/user', undefined, { cookie })).toMatchObject({
    status: 500,
    body: UNEXPECTED,
  });
});

it("lets the app's own responses win, and steps in when one fails", async () => {
  const app = await start({ paths: { responses: fixture('own-responses') } });
  expect((await app.http('GET', '/nowhere')).body).toEqual({ own: 'notFound' });
  expect((await app.socket('GET', '/classic/bug')).body).toEqual({ own: 'serverError' });
  expect((await app.http('GET', '/closed')).body.message).toBe('forbidden');
  expect((await postBadJson(app)).body.message).toBe('invalid_json');
  expect((await app.http('GET', '/classic/ours')).status).toBe(410);
  expect(app.printed('error')).toContain('broken response');
  expect(ourWarnings(app)).toEqual([]);
  expect(app.printed('info')).toMatch(
    /error-negotiator: .*serverError\.js.*notFound\.js: the app's own, and not rewired\.$/m,
  );
});

const ownParser = (req, res) => res.status(418).json({ own: 'parser' });
it.each([
  [{ middleware: { bodyParser: ownParser } }, 418],

  [{ bodyParser: false }, 422],
])("lets the app's own body parser win: %o", async (http, status) => {
  expect((await postBadJson(await start({ http }))).status).toBe(status);
});

it('warns once and still answers when the responses hook is off', async () => {
  const app = await start({ hooks: { responses: false } });
  expect(ourWarnings(app)).toEqual([['warn', expect.stringContaining('responses hook')]]);
  expect((await app.http('GET', '/nowhere')).body.message).toBe('route_not_found');
  expect((await app.http('GET', '/classic/ours')).status).toBe(410);
});

it("warns once and still lifts when the router's handlers have moved", async () => {
  // Hides them from the hooks, and puts them back in time for the router's own use.
  const mover = (sails) => ({
    configure() {
      const { defaultHandlers } = sails.router;
      delete sails.router.defaultHandlers;
      sails.on('router:before', () => Object.assign(sails.router, { defaultHandlers }));
    },
  });
  const app = await start({ hooks: { mover } });
  expect(ourWarnings(app)).toEqual([['warn', expect.stringContaining('default handlers')]]);
  expect((await app.http('GET', '/classic/ours')).status).toBe(410);
});

it('works without the hook, from a global and three response files', async () => {
  const app = await start({
    appPath: fixture('manual'),
    routes: {
      'GET /bug': throwing(new Error('private text')),
      'GET /ours': (req, res) => Promise.reject(new globalThis.ErrorHandler('gone')).catch(res.negotiate),
    },
  });
  expect(app.sails.ErrorHandler).toBeUndefined();
  for (const send of [app.http, app.socket, app.virtual]) {
    expect(await send('GET', '/bug')).toMatchObject({ status: 500, body: UNEXPECTED });
    expect(await send('GET', '/ours')).toMatchObject({ status: 410, body: { message: 'gone' } });
    expect(await send('GET', '/nowhere')).toMatchObject({
      status: 404,
      body: { message: 'route_not_found' },
    });
  }
  expect(app.printed('verbose')).toContain('GET /ours 410');
});
