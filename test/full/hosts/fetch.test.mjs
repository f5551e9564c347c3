import { Hono } from 'hono';
import { bearerAuth } from 'hono/bearer-auth';
import { cors } from 'hono/cors';
import { HTTPException } from 'hono/http-exception';
import { expect, it, vi } from 'vitest';
import { ODD_VALUES, setUp, UNEXPECTED } from '../../support/doubles.mjs';
import { recipe } from '../../support/examples.mjs';
import { throwing } from '../../support/hosts.mjs';
import { says } from '../../support/presets.mjs';

const replyOf = async (pending) => {
  const response = await pending;
  const { status, headers } = response;
  return {
    status,
    headers: { ...Object.fromEntries(headers), cookies: headers.getSetCookie() },
    body: await response.json(),
  };
};
const withHeaders = (...headers) => ({ res: new Response('stale text', { headers }) });

it.each([
  [throwing(new HTTPException(403, { message: 'Not yours' })), says(403, 'Not yours')],
  [throwing(new HTTPException(503, { message: 'private text' })), says(503, 'service_unavailable')],
  [
    bearerAuth({ token: 'x' }),
    { ...says(401, 'unauthorized'), headers: { 'www-authenticate': expect.stringMatching(/^Bearer/) } },
  ],
  [
    throwing(new HTTPException(400, withHeaders(['set-cookie', 'a=1'], ['set-cookie', 'b=2']))),
    { headers: { cookies: ['a=1', 'b=2'] } },
  ],
  [
    throwing(new HTTPException(302, withHeaders(['location', '/login']))),
    { status: 302, headers: { location: '/login' } },
  ],
  [throwing(new Error('private text')), { status: 500, body: UNEXPECTED }],
  [(c, next) => next(), says(404, 'route_not_found')],
])("the manual's set-up answers route %#", async (route, reply) => {
  const { hono } = await recipe('docs/frameworks.md', 'new Hono()');
  expect(await replyOf(hono.use(cors()).get('/', route).request('/'))).toMatchObject(reply);
});

it("sends the body of an exception's own response only in the manual's second set-up", async () => {
  const { keepsBodies } = await recipe('docs/frameworks.md', 'keepsBodies');
  keepsBodies.get('/own', throwing(new HTTPException(402, { res: Response.json({ due: 5 }) })));
  keepsBodies.get('/', throwing(new HTTPException(403, { message: 'Not yours' })));
  expect(await replyOf(keepsBodies.request('/own'))).toMatchObject({ status: 402, body: { due: 5 } });
  expect(await replyOf(keepsBodies.request('/'))).toMatchObject(says(403, 'Not yours'));
});

it.each([
  [(c) => c, true, [['a=1'], undefined]],
  [(c) => c, false, [['a=1'], undefined]],
  [(c) => c.req.raw, true, [['a=1'], 'max-age=60']],
  [(c) => c.req.raw, false, [[], undefined]],
])("has the route's headers as the manual says, given %s and cors %s", async (pick, hasCors, expected) => {
  const app = new Hono().onError((error, c) => setUp().ErrorHandler.toResponse(error, pick(c)));
  if (hasCors) app.use(cors());
  app.get('/', (c) => {
    c.header('Set-Cookie', 'a=1');
    c.header('Cache-Control', 'max-age=60');
    throw new Error();
  });
  const { headers } = await replyOf(app.request('/'));
  expect([headers.cookies, headers['cache-control']]).toEqual(expected);
});

it('runs a hook written for Express', async () => {
  const beforeResponse = (error, body, req, res) =>
    res.setHeader('X-Seen', [req.method, req.url, req.headers['x-a'], req.raw.method]);
  const request = new Request('http://127.0.0.1/a?b', { method: 'PUT', headers: { 'X-A': 'c' } });
  expect((await setUp({ beforeResponse }).ErrorHandler.toResponse(1, request)).headers.get('x-seen')).toBe(
    'PUT, /a?b, c, PUT',
  );
});

it.each(ODD_VALUES)('never rejects, given $name as the request', async ({ get }) => {
  const { ErrorHandler } = setUp({ formats: ['json', 'html'] });
  expect(await replyOf(ErrorHandler.toResponse(new ErrorHandler(410), get()))).toMatchObject(
    says(410, 'gone'),
  );
});

it('sends a status that a Response cannot have as 500', async () => {
  const { ErrorHandler } = setUp();
  expect(await replyOf(ErrorHandler.toResponse(new ErrorHandler(799, 'odd')))).toMatchObject(
    says(500, 'odd'),
  );
});

it('tells a client that has left from a bug', async () => {
  const report = vi.fn();
  const { ErrorHandler, records } = setUp({ report });
  const request = new Request('http://127.0.0.1/', { signal: AbortSignal.abort() });
  for (const thrown of [request.signal.reason, new TypeError('bug')])
    await ErrorHandler.toResponse(thrown, request);
  expect([records.map(({ level }) => level), report.mock.calls.length]).toEqual([['debug', 'error'], 1]);
});

it.each([(c) => [c.req, c], (c) => [c, c.res], (c) => [c]])(
  'negotiate works, given %s',
  async (argumentsOf) => {
    const { ErrorHandler } = setUp();
    const app = new Hono().onError((error, c) => ErrorHandler.negotiate(...argumentsOf(c))(error));
    expect(await replyOf(app.get('/', throwing(new ErrorHandler(410))).request('/'))).toMatchObject(
      says(410, 'gone'),
    );
  },
);

it.each([new Response(), new Request('http://127.0.0.1/'), {}, undefined, () => {}])(
  'negotiate logs the right call, given %s',
  async (res) => {
    const { ErrorHandler, printed } = setUp();
    await ErrorHandler.negotiate({}, res)(new ErrorHandler(404, 'the_original'));
    expect(printed('error')).toMatch(/no response.*toResponse\(error, request\)[^]*the_original/);
  },
);
