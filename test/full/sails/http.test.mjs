// `sails.helpers.http` in a lifted app, against a server that refuses the call.
import { createRequire } from 'node:module';
import { upstream } from 'error-negotiator/presets';
import createError from 'http-errors';
import { afterAll, beforeAll, beforeEach, expect, it } from 'vitest';
import { caught, setUp } from '../../support/doubles.mjs';
import { closedPort, listen } from '../../support/hosts.mjs';
import { lift } from '../../support/sails.mjs';

const require = createRequire(import.meta.url);
const refusing = () =>
  listen((req, res) => res.writeHead(403, { 'set-cookie': 'sid=their-cookie' }).end('{"why":"their-body"}'));

let app, http, action;
beforeAll(async () => {
  app = await lift({
    hooks: { organics: require('sails-hook-organics') },
    errorhandler: { presets: [upstream()] },
    routes: { '/call': async (req, res) => void (await action(res)), '/two': { action: 'two' } },
    controllers: { moduleDefinitions: { two: { fn: async () => await action() } } },
  });
  ({ http } = app.sails.helpers);
  const inputs = { url: { type: 'string' } };
  app.sails.hooks.helpers.furnishHelper('rates', { inputs, fn: async ({ url }) => await http.get(url) });
});
afterAll(() => app.lower());
beforeEach(() => void (app.lines.length = 0));

const rethrown = (wrap) => (url) => http.get(url).catch((error) => Promise.reject(wrap(error)));

it.each([
  ['get', 502, (url) => http.get(url)],
  ['post', 502, (url) => http.post(url, { a: 1 })],
  ['sendHttpRequest', 502, (url) => http.sendHttpRequest.with({ method: 'GET', url })],
  ['getStream', 502, (url) => http.getStream(url)],
  ['a call that was retried', 502, (url) => http.get(url).retry(undefined, [1])],
  ['a callback', 502, (url) => new Promise((resolve, reject) => http.get(url).exec(reject))],
  ["a helper of the app's", 502, (url) => app.sails.helpers.rates(url)],
  ['an intercept', 500, (url) => http.get(url).intercept((cause) => new Error('No rates', { cause }))],
  ['a cause', 500, rethrown((cause) => new Error('No rates', { cause }))],
  ['a quoted cause', 500, rethrown((cause) => new Error(`No rates: ${cause.message}`, { cause }))],
  ['a prefix', 502, rethrown((error) => Object.assign(error, { message: `No rates: ${error.message}` }))],
  ['a new message', 502, rethrown((error) => Object.assign(error, { message: 'No rates' }))],
  ["the app's status", 503, rethrown((error) => createError(503, error))],
])("logs the status, and not the other server's body or cookie, for %s", async (_, status, call) => {
  const url = await refusing();
  action = () => call(url);
  for (const path of ['/call', '/two']) {
    const reply = await app.http('GET', path);
    // actions2 passes on the first error and not the awaited copy, so it drops a status that the app has put on that.
    expect(reply.status, path).toBe(path === '/two' && status === 503 ? 502 : status);
    expect(app.lines.at(-1)[1]).toContain('upstream: { status: 403 }');
    expect(JSON.stringify([app.lines, reply.body])).not.toContain('their-');
  }
});

it('answers a refused connection with a 502, and warns of one behind a 4xx', async () => {
  const url = `http://127.0.0.1:${await closedPort()}`;
  action = () => http.get(url);
  for (const path of ['/call', '/two'])
    expect((await app.http('GET', path)).body.message).toBe('upstream_error');
  expect(app.printed('error')).toContain('ECONNREFUSED');
  action = (res) => http.get(url).catch(res.badRequest);
  expect((await app.http('GET', '/call')).status).toBe(400);
  expect(app.printed('warn')).toContain('an outage stands behind it');
});

it('is a 500 without the preset, and sends nothing of the response with a 4xx', async () => {
  const error = await caught(async () => http.get(await refusing()));
  const { toReply } = setUp().ErrorHandler;
  expect(toReply(error).status).toBe(500);
  expect(toReply(createError(400, error))).toMatchObject({ status: 400, body: { message: 'bad_request' } });
});

it("leaves alone another helper's exit, and an app's error with the same code", async () => {
  action = () => app.sails.helpers.fail({ statusCode: 403, headers: {} });
  expect((await app.http('GET', '/call')).status).toBe(500);
  action = () => Promise.reject(createError(409, 'Try again', { code: 'requestFailed' }));
  expect((await app.http('GET', '/call')).body.message).toBe('Try again');
});

it.each([
  ['in a catch', (url, own) => rethrown((error) => Object.assign(error, own))(url)],
  ['in an intercept', (url, own) => http.get(url).intercept((error) => Object.assign(error, own))],
  ['with flaverr', (url, own) => rethrown((error) => require('flaverr')(own, error))(url)],
  [
    "behind a helper of the app's",
    (url, own) => app.sails.helpers.rates(url).catch((error) => Promise.reject(Object.assign(error, own))),
  ],
])('sends the status and the words that the app has put on the error %s', async (_, call) => {
  const url = await refusing();
  // The other server has sent a 403 too.
  for (const status of [403, 422]) {
    action = () => call(url, { status, message: 'No such repo' });
    const reply = await app.http('GET', '/call');
    expect([reply.status, reply.body]).toEqual([status, { errors: [], message: 'No such repo' }]);
    action = () => call(url, { status });
    expect(await app.http('GET', '/call')).toMatchObject({
      status,
      text: expect.not.stringMatching(/their-|failed|Internal/),
    });
    await globalThis.ErrorHandler.report(await caught(() => call(url, { status, message: 'No such repo' })));
    expect(JSON.stringify(app.lines)).not.toContain('their-');
  }
});

it.each([
  ['card_declined', { code: 'card_declined' }],
  ['payment_required', {}],
])('sends the code %s for an error that an intercept has given %j', async (code, own) => {
  const url = await refusing();
  const declined = (error) => Object.assign(error, { status: 402, message: 'Declined' }, own);
  const error = await caught(() => http.get(url).intercept('non200Response', declined));
  expect(setUp({ codes: true }).ErrorHandler.toReply(error).body).toMatchObject({
    code,
    message: 'Declined',
  });
});

it('leaves a time limit a 500, because its error is that of any helper or query', async () => {
  const url = await listen(() => {});
  action = () => http.get(url).timeout(20);
  expect((await app.http('GET', '/call')).status).toBe(500);
  expect(app.printed('error')).toContain('timeout of 20ms exceeded');
});
