// A token that a route takes from the path goes, wherever the error is answered. An id or a hash stays.
import { randomUUID } from 'node:crypto';
import { describe, expect, it, vi } from 'vitest';
import { setUp } from '../support/doubles.mjs';
import { expresses, listen, request } from '../support/hosts.mjs';
import { TOKEN } from '../support/logged.mjs';

const fail = (req) => {
  throw new Error(`No page at ${req.originalUrl}`);
};
const pass = (req, res, next) => next();

describe.each(expresses)('$name', ({ express, name }) => {
  async function answered(build, sent, config) {
    const { ErrorHandler, records } = setUp(config);
    const app = express();
    build(app, ErrorHandler);
    const origin = await listen(app.use(ErrorHandler.notFound(), ErrorHandler.middleware()));
    const reply = await request(origin, sent);
    expect(records).toHaveLength(1);
    return { ...records[0], reply };
  }
  const router = () => express.Router();
  const mounted = (app) => app.use('/a', express().get('/recover/:token', fail));

  it.each([
    ['the route', '/recover/*', (app) => app.get('/recover/:token', fail)],
    ['a route with a slash added', '/recover/*/', (app) => app.get('/recover/:resetToken', fail)],
    ['a route with an extension', '/feed/*.ics', (app) => app.get('/feed/:token.ics', fail)],
    ['a route with two paths', '/b/*', (app) => app.get(['/a/:id', '/b/:token'], fail)],
    [
      'a nested router',
      '/a/b/recover/*',
      (app) => app.use('/a', router().use('/b', router().get('/recover/:token', fail))),
    ],
    ["a router's own path", '/bot/*/send', (app) => app.use('/bot/:apiKey', router().get('/send', fail))],
    ['middleware before the route', '/recover/*', (app) => app.use(fail).get('/recover/:token', pass)],
    [
      'middleware before a router',
      '/a/recover/*',
      (app) => app.use(fail).use('/a', router().all('/recover/:token', pass)),
    ],
    ['app.param', '/recover/*', (app) => app.param('token', fail).get('/recover/:token', pass)],
    [
      'a route whose URL was rewritten',
      '/v1/recover/*',
      (app) =>
        app.use((req, res, next) => next(void (req.url = req.url.slice(3)))).get('/recover/:token', fail),
    ],
    ['the route of a mounted app', '/a/recover/*', mounted],
    [
      'a mounted app that answers its own errors',
      '/a/recover/*',
      (app, { middleware }) =>
        app.use('/a', express().use(fail).get('/recover/:token', pass).use(middleware())),
    ],
    [
      "a router's own error middleware",
      '/a/recover/*',
      (app, { middleware }) => app.use('/a', router().get('/recover/:token', fail).use(middleware())),
    ],
  ])('takes the token out when the error comes from %s', async (_, path, build) => {
    const entry = await answered(build, { path: path.replace('*', TOKEN) }, { debug: true });
    const logged = path.replace('*', '[redacted]');
    expect(entry).toMatchObject({ path: logged, err: { message: `No page at ${logged}` } });
    expect(entry.text).toContain(`GET ${logged} 500 No page at ${logged}`);
    expect(JSON.stringify([entry.text, entry.err, entry.reply.body])).not.toContain(TOKEN);
  });

  it.each([
    randomUUID(),
    'x9Kq%2B7Lm%2FZp3Rt8Vw1Yb5Nc%3D%3D',
    'eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiI3In0.q8Zk3xT1',
  ])('takes out the token %s', async (token) => {
    const entry = await answered((app) => app.get('/recover/:token', fail), { path: `/recover/${token}` });
    expect(entry).toMatchObject({
      path: '/recover/[redacted]',
      err: { message: 'No page at /recover/[redacted]' },
    });
  });

  it.each(['HEAD', 'POST'])('takes it out of a %s for a route that has only GET', async (method) => {
    const entry = await answered((app) => app.get('/recover/:token', fail), {
      method,
      path: `/recover/${TOKEN}`,
    });
    expect(entry.path).toBe('/recover/[redacted]');
  });

  it('takes it out of a body that cannot be parsed, and keeps the id beside it', async () => {
    const id = randomUUID();
    const entry = await answered((app) => app.use(express.json()).post('/users/:id/recover/:token', pass), {
      method: 'POST',
      path: `/users/${id}/recover/${TOKEN}`,
      headers: { 'content-type': 'application/json' },
      body: '{',
    });
    expect(entry).toMatchObject({ status: 400, path: `/users/${id}/recover/[redacted]` });
  });

  it.each([
    ['a hash', `/commits/${TOKEN}`, (app) => app.get('/commits/:sha', fail)],
    [
      'an id',
      `/orders/${randomUUID()}`,
      (app) => app.get('/orders/:orderId', fail).get('/recover/:token', pass),
    ],
    ...['apiKeyId', 'credentialID', 'token_id', 'secretUuid'].map((name) => [
      `:${name}`,
      `/keys/${TOKEN}`,
      (app) => app.get(`/keys/:${name}`, fail),
    ]),
    ["a card's id", `/cards/${TOKEN}`, (app) => app.get('/cards/:cardId', fail)],
    [
      "an id that another method's route calls a token",
      `/invites/${TOKEN}`,
      (app) => app.post('/invites/:token', pass).get('/invites/:id', fail),
    ],
    [
      'the fixed part of a route',
      '/recover/instructions-were-sent',
      (app) => app.get('/recover/instructions-were-sent', fail).get('/recover/:token', pass),
    ],
    [
      'an id before a token that is left out',
      `/users/${TOKEN}`,
      (app) => app.get(name === 'Express 4' ? '/users/:id/:token?' : '/users/:id{/:token}', fail),
    ],
    [
      'a wildcard',
      `/files/${TOKEN}`,
      (app) => app.get(name === 'Express 4' ? '/files/*' : '/files/*rest', fail),
    ],
  ])('keeps %s', async (_, path, build) => {
    expect(await answered(build, { path })).toMatchObject({ path, err: { message: `No page at ${path}` } });
  });

  it("keeps the token if a mounted app's middleware fails and its parent answers, as the manual says", async () => {
    const build = (app) => app.use('/a', express().use(fail).get('/recover/:token', pass));
    expect((await answered(build, { path: `/a/recover/${TOKEN}` })).path).toContain(TOKEN);
  });

  it('leaves the request as it is', async () => {
    const seen = [];
    const look = (error, req) => void seen.push([{ ...req.params }, req.url, req.baseUrl, req.route.path]);
    await answered(mounted, { path: `/a/recover/${TOKEN}` }, { logLevel: look, logFields: look });
    expect(seen).toEqual(Array(2).fill([{}, `/a/recover/${TOKEN}`, '', '/recover/:token']));
  });

  it.each([
    ['an error that is not logged', 404, TOKEN, 0],
    ['a path with no long segment', 500, 'abc', 0],
    ['a logged error with a long segment', 500, TOKEN, 1],
  ])('reads 1,000 routes only if it must: %s', async (_, status, token, reads) => {
    const { ErrorHandler } = setUp({ logging: { error() {} } });
    const app = express().get('/recover/:token', (req, res, next) => next(new ErrorHandler(status)));
    app.use(ErrorHandler.middleware());
    for (let index = 0; index < 1000; index++) app.get(`/page${index}/:id`, pass);
    const match = vi.spyOn((app._router ?? app.router).stack.at(-1), 'match');
    expect((await request(await listen(app), { path: `/recover/${token}` })).status).toBe(status);
    expect(match).toHaveBeenCalledTimes(reads);
  });
});
