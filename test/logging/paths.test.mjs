// The rule for the segments of a path, on Express. `sails/log.test.mjs` has Sails, and `full/hosts/` the other frameworks.
import { randomUUID } from 'node:crypto';
import { describe, expect, it, vi } from 'vitest';
import { errorWith, setUp } from '../support/doubles.mjs';
import { expresses, listen, request } from '../support/hosts.mjs';
import { answer, TOKEN } from '../support/logged.mjs';

const [GONE, END] = ['[redacted]', '…a3bf4f1b'];
const fail = (req) => {
  throw new Error(`No page at ${req.originalUrl}`);
};
const pass = (req, res, next) => next();

describe.each(expresses)('$name', ({ express, name }) => {
  async function answered(build, sent, config) {
    const tracked = [];
    const report = (thrown, { cleaned }) => tracked.push(cleaned.stack);
    const { ErrorHandler, records } = setUp({ report, ...config });
    const app = express();
    build(app, ErrorHandler);
    const origin = await listen(app.use(ErrorHandler.notFound(), ErrorHandler.middleware()));
    const reply = await request(origin, sent);
    expect(records).toHaveLength(1);
    return { ...records[0], reply, tracked };
  }
  const router = () => express.Router();
  const mounted = (app) => app.use('/a', express().get('/recover/:token', fail));
  const since5 = (older, newer) => (name === 'Express 4' ? older : newer);

  /** Each has a route's pattern, a path with `*` for the token, and what is logged in its place. */
  const ROUTES = [
    ...['token', 'resetToken', 'apiKey', 'secret'].map((each) => [`/a/:${each}`, '/a/*', GONE]),
    ...['id', 'orderId', 'apiKeyId', 'credentialID', 'token_id', 'secretUuid', 'GUID'].map((each) => [
      `/a/:${each}`,
      '/a/*',
      TOKEN,
    ]),
    ...['hash', 'code', 'sha', 'valid', 'ids'].map((each) => [`/a/:${each}`, '/a/*', END]),
    ['/a/:token', '/A/*/', GONE],
    ['/a/:token.ics', '/a/*.ics', GONE],
    ['/a/:id.:format', '/a/*.png', TOKEN],
    ['/a/order-:id', '/a/order-*', TOKEN],
    [['/a/:id', '/b/:token'], '/b/*', GONE],
    [['/a/:id', '/b/:token'], '/a/*', TOKEN],
    [since5('/a/:id/:token?', '/a/:id{/:token}'), '/a/*', TOKEN],
    [since5('/a/:id/:token?', '/a/:id{/:token}'), '/a/7/*', GONE],
    [since5('/a/:id([a-f0-9]+)', '/a/:id'), '/a/*', TOKEN],
    [since5('/a/*', '/a/*rest'), '/a/b/*/c', END],
    [since5('/a/:id/*', '/a/:id/*rest'), '/a/*/b/c', TOKEN],
    [since5('/a/:token/*', '/a/:token/*rest'), '/a/*/b/c', GONE],
    [/^\/a\/(\w+)$/, '/a/*', END],
    [/^\/a\/(?<id>\w+)$/, '/a/*', TOKEN],
    [/^\/a\/(?<token>\w+)$/, '/a/*', GONE],
  ];
  const negotiating = (ErrorHandler) => (req, res) =>
    (async () => fail(req))().catch(ErrorHandler.negotiate(req, res));

  it.each([
    ...ROUTES.flatMap(([pattern, path, shown]) => [
      [`${pattern}`, path, shown, (app) => app.get(pattern, fail)],
      [`${pattern} in a router`, `/v1${path}`, shown, (app) => app.use('/v1', router().get(pattern, fail))],
      [`${pattern} with negotiate`, path, shown, (app, E) => app.get(pattern, negotiating(E))],
    ]),
    [
      'a nested router',
      '/a/b/*',
      GONE,
      (app) => app.use('/a', router().use('/b', router().get('/:token', fail))),
    ],
    ["a router's own path", '/bot/*/send', END, (app) => app.use('/bot/:id', router().get('/send', fail))],
    ['middleware before the route', '/a/*', END, (app) => app.use(fail).get('/a/:id', pass)],
    ['app.param', '/a/*', GONE, (app) => app.param('token', fail).get('/a/:token', pass)],
    [
      'a route whose URL was rewritten',
      '/v1/a/*',
      GONE,
      (app) => app.use((req, res, next) => next(void (req.url = req.url.slice(3)))).get('/a/:token', fail),
    ],
    ['the route of a mounted app', '/a/recover/*', GONE, mounted],
    [
      "a mounted app's middleware",
      '/a/b/*',
      END,
      (app) => app.use('/a', express().use(fail).get('/b/:token', pass)),
    ],
    [
      "a router's own error middleware",
      '/a/b/*',
      GONE,
      (app, { middleware }) => app.use('/a', router().get('/b/:token', fail).use(middleware())),
    ],
    [
      "an id that another method's route calls a token",
      '/a/*',
      TOKEN,
      (app) => app.post('/a/:token', pass).get('/a/:id', fail),
    ],
  ])('%s, at %s, gives %s', async (_, path, shown, build) => {
    const entry = await answered(build, { path: path.replace('*', TOKEN) }, { debug: true });
    const logged = path.replace('*', shown);
    expect(entry).toMatchObject({ path: logged, err: { message: `No page at ${logged}` } });
    expect(entry.text).toContain(`GET ${logged} 500 No page at ${logged}`);
    expect(entry.tracked).toEqual([expect.stringContaining(`No page at ${logged}\n`)]);
    expect(JSON.stringify([entry.text, entry.err, entry.reply.body]).includes(TOKEN)).toBe(shown === TOKEN);
  });

  it('believes no id that another reading of the pattern calls something else', async () => {
    const build = (app) => app.use('/reset', router().get(since5('/:hash/:id?', '/:hash{/:id}'), fail));
    expect((await answered(build, { path: `/reset/${TOKEN}` })).path).toBe(`/reset/${END}`);
  });

  it.each([
    ['/a/:token', '7', GONE],
    ['/a/:pin', 'true', GONE],
    ['/a/:token', '%61bc%2f', GONE],
    ['/a/pin-:pin', 'pin-12', GONE],
    ['/a/:token', 'x9Kq%2B7Lm%2FZp3Rt8Vw1Yb5Nc%3D%3D', GONE],
    ['/a/:code', 'x9Kq%2B7Lm%2FZp3Rt8Vw1Yb5Nc%3D%3D', '…b5Nc=='],
    ['/a/:code', 'x9Kq7LmZp3Rt8Vw1', '…8Vw1'],
    ['/a/:code', 'eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiI3In0.q8Zk3xT1', '…q8Zk3xT1'],
    ['/a/:code', '0b9e1c52-7a41-4c0e-9d3f-5e6f708192a3', '…708192a3'],
  ])('%s logs %s as %s', async (pattern, segment, shown) => {
    expect(await answered((app) => app.get(pattern, fail), { path: `/a/${segment}` })).toMatchObject({
      path: `/a/${shown}`,
      err: { message: `No page at /a/${shown}` },
    });
  });

  it.each([
    ['/a/:code', 'x9Kq%2B7Lm%2FZp3Rt8Vw1Yb5Nc%3D%3D', '…b5Nc=='],
    ['/a/:code.ics', `${TOKEN}.ics`, END],
    ['/a/reset-:code', `reset-${TOKEN}`, END],
    ['/a/:otp', '481516', GONE],
  ])('hides the value of %s in a message that quotes only that', async (pattern, segment, shown) => {
    const quote = (req, res, next) => next(new Error(`No record "${Object.values(req.params)[0]}".`));
    const { err } = await answered((app) => app.get(pattern, quote), { path: `/a/${segment}` });
    expect(err.message).toBe(`No record "${shown}".`);
  });

  it('judges a segment with a bad escape as it was sent', async () => {
    const entry = await answered(
      (app) => app.get('/a/:token', pass),
      { path: `/a/%E0${TOKEN}` },
      { debug: true },
    );
    expect(entry).toMatchObject({ status: 400, path: `/a/${END}` });
    expect(entry.text + entry.reply.text).not.toContain(TOKEN);
  });

  it('shortens an id too if the request fails before its route, or has none', async () => {
    const build = (app) => app.use(express.json()).post('/users/:id', pass);
    const bad = { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{' };
    for (const sent of [bad, { method: 'PUT' }])
      expect((await answered(build, { ...sent, path: `/users/${TOKEN}` })).path).toBe(`/users/${END}`);
  });

  it('leaves alone what only has a short secret in it', async () => {
    const build = (app) => app.get('/v1/:pin/12', () => fail({ originalUrl: '/v1/1/12 after 1 try' }));
    expect((await answered(build, { path: '/v1/1/12' })).err.message).toBe(
      `No page at /v1/${GONE}/12 after 1 try`,
    );
  });

  it("redacts only a named secret in the app's fields", async () => {
    const [id, hook] = [randomUUID(), `https://hooks.example/${TOKEN}`];
    const logFields = (error, req) => ({ url: req.originalUrl, hook });
    const entry = await answered((app) => app.get('/:hash/:pin', fail), { path: `/${id}/12` }, { logFields });
    expect(entry).toMatchObject({ path: `/…${id.slice(-8)}/${GONE}`, url: `/${id}/${GONE}`, hook });
  });

  it("redacts an id that is one of the request's secrets", async () => {
    const sent = { path: `/a/${TOKEN}`, headers: { authorization: `Bearer ${TOKEN}` } };
    for (const pattern of ['/a/:id', '/a/:hash'])
      expect((await answered((app) => app.get(pattern, fail), sent)).path).toBe(`/a/${GONE}`);
  });

  it('leaves the request as it is', async () => {
    const seen = [];
    const look = (error, req) => void seen.push([{ ...req.params }, req.url, req.baseUrl, req.route.path]);
    await answered(mounted, { path: `/a/recover/${TOKEN}` }, { logLevel: look, logFields: look });
    expect(seen).toEqual(Array(2).fill([{}, `/a/recover/${TOKEN}`, '', '/recover/:token']));
  });

  it.each([404, 500])('reads no router for the entry of a %i', async (status) => {
    const { ErrorHandler, records } = setUp();
    const api = router().use((req, res, next) => next(new ErrorHandler(status)), ErrorHandler.middleware());
    api.use('/v1', api).use('/:tenant', api);
    const match = vi.spyOn(api.stack.at(-1), 'match');
    await request(await listen(express().use(api)), { path: `${'/v1'.repeat(30)}/${TOKEN}` });
    expect(records).toMatchObject([{ status, path: `${'/v1'.repeat(30)}/${END}` }]);
    expect(match).not.toHaveBeenCalled();
  });
});

const PLAIN_SEGMENTS = [
  'how-to-deploy-a-node-app-in-2030',
  'quarterly_report_final_v2.pdf',
  'IMG_20300101_123456.jpg',
  'Screenshot%202030-01-01%20at%2010.00.00.png',
  'getUserAccountSettings',
  'internationalization',
  '2030-01-01T10:00:00.000Z',
  '2030-01-01..2030-12-31',
  '1234567890123456789012',
  '52.520008,13.404954,15z',
  'error-negotiator-2.0.0.tgz',
  'INV-2030-000123456',
  encodeURIComponent('как-настроить-сервер-за-пять-минут'),
  encodeURIComponent('東京都の天気予報と週間の見通しについて'),
  encodeURIComponent('größenänderung-für-anfänger'),
];

it.each(PLAIN_SEGMENTS)("keeps %s, in our path and in another server's", (segment) => {
  const message = `No /a/${segment} at https://api.example/v1/${segment}.`;
  expect(answer(new Error(message), {}, { url: `/a/${segment}` })).toMatchObject({
    path: `/a/${segment}`,
    err: { message },
  });
});

it.each([
  [`Bad ${TOKEN.slice(0, 20)}...`, 'Bad …...'],
  [`Bad "${TOKEN.slice(0, 16)}"`, 'Bad "…"'],
  [`Not ${TOKEN.slice(0, 20)}ffff`, `Not ${TOKEN.slice(0, 20)}ffff`],
])('hides a token that a message has cut short, and no id that starts alike: %s', (message, logged) => {
  expect(answer(new Error(message), {}, { url: `/m/${TOKEN}` }).err.message).toBe(logged);
});

describe("another server's URL", () => {
  it.each([
    ['https://hooks.example/services/T01/B02/*', END],
    ['POST http://127.0.0.1:80/api/webhooks/123456789012345678/*?wait=1 failed', END],
    ['(see WSS://chat.example/*).', END],
    ['{"url":"ws://chat.example/*/send","by":"ann"}', END],
    ["Cannot reach 'https://a.example/*', so I stop", END],
    ['https://*.example/a', TOKEN],
    ['file:///srv/*/app.js', TOKEN],
    ['s3://bucket/*', TOKEN],
    ['Cannot read /srv/*', TOKEN],
  ])('in %s, gives %s', (text, shown) => {
    const { err } = answer(new Error(text.replace('*', TOKEN)));
    expect(err.message).toBe(text.replace('*', shown).replace('?wait=1', '?…'));
  });

  it('keeps an id that our own route has named', () => {
    const message = `GET https://api.example/orders/${TOKEN} failed`;
    expect(answer(new Error(message), {}, { url: `/a/${TOKEN}`, params: { id: TOKEN } }).err.message).toBe(
      message,
    );
  });

  it('stays in a stack frame', () => {
    const frames = `\n    at run (https://cdn.example/${TOKEN}/app.js:1:2)\n    at /srv/${TOKEN}/app.js:3:4`;
    const { err } = answer(
      errorWith({ stack: `Error: No ${TOKEN}${frames}` }, `No ${TOKEN}`),
      {},
      { url: `/${TOKEN}` },
    );
    expect(err.stack).toBe(`Error: No ${END}${frames}`);
  });
});

it('logs a message of 100,000 characters beside a path of 16 KB, without its tokens', () => {
  const tokens = Array.from({ length: 430 }, () => randomUUID());
  const message = `${tokens.join(' ')} ${'0a1b2c3d '.repeat(7500)}${tokens.join(' ')}`;
  const { path, err, all } = answer(new Error(message), {}, { url: `/${tokens.join('/')}` });
  expect(path).toBe(tokens.map((token) => `/…${token.slice(-8)}`).join(''));
  expect(err.message).toContain(`…${tokens[0].slice(-8)} …${tokens[1].slice(-8)}`);
  expect(tokens.filter((token) => all.includes(token))).toEqual([]);
});
