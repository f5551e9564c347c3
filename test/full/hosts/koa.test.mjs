import { Readable } from 'node:stream';
import { gunzipSync } from 'node:zlib';
import cors from '@koa/cors';
import Koa from 'koa';
import compress from 'koa-compress';
import { expect, it } from 'vitest';
import { setUp, UNEXPECTED } from '../../support/doubles.mjs';
import { recipe } from '../../support/examples.mjs';
import { listen, request, throwing } from '../../support/hosts.mjs';
import { says } from '../../support/presets.mjs';

const visit = async (app, options) => request(await listen(app.callback()), options);
const catching =
  ({ negotiate }) =>
  (ctx, next) =>
    next().catch(negotiate(ctx.request, ctx.response));

it.each([
  [(ctx) => ctx.throw(403, 'Not yours'), says(403, 'Not yours')],
  [(ctx) => ctx.throw(503, 'private text'), says(503, 'service_unavailable')],
  [
    (ctx) => ctx.assert(false, 401, 'who', { headers: { 'WWW-Authenticate': 'Basic' } }),
    { status: 401, headers: { 'www-authenticate': 'Basic' } },
  ],
  [(ctx) => ((ctx.body = Readable.from(['stale'])), ctx.no.such), { status: 500, body: UNEXPECTED }],
  [(ctx) => ((ctx.respond = false), ctx.throw(410)), says(410, 'Gone')],
  [(ctx, next) => next(), says(404, 'route_not_found')],
  [(ctx, next) => ((ctx.body = 'kept'), next()), { status: 200, text: 'kept' }],
  [(ctx, next) => ((ctx.status = 204), next()), { status: 204 }],
])("the manual's set-up answers route %#", async (route, reply) => {
  const { koa } = await recipe('docs/frameworks.md', 'new Koa()');
  koa.middleware.splice(1, 0, route);
  expect(await visit(koa)).toMatchObject(reply);
});

it('goes through the outer middleware', async () => {
  const { ErrorHandler } = setUp();
  const seen = [];
  const app = new Koa().use((ctx, next) => next().then(() => seen.push(ctx.status)));
  app
    .use(cors())
    .use(compress({ threshold: 1 }))
    .use(catching(ErrorHandler))
    .use(throwing(new ErrorHandler(409, 'taken')));
  const { status, headers, bytes } = await visit(app, {
    headers: { origin: 'https://a.example', 'accept-encoding': 'gzip' },
  });
  expect({ status, body: JSON.parse(gunzipSync(bytes)) }).toEqual(says(409, 'taken'));
  expect([headers['access-control-allow-origin'], seen]).toEqual(['*', [409]]);
});

it('lets a later error replace a reply that has not gone out', async () => {
  const { ErrorHandler } = setUp();
  const app = new Koa()
    .use(catching(ErrorHandler))
    .use((ctx, next) => next().then(throwing(new Error('private text'))));
  expect(await visit(app.use(ErrorHandler.notFound()))).toMatchObject({ status: 500, body: UNEXPECTED });
});

it("leaves a hook's own redirect", async () => {
  const { ErrorHandler } = setUp({ beforeResponse: (error, body, req, res) => res.redirect('/login') });
  const app = new Koa().use(catching(ErrorHandler)).use((ctx) => ctx.throw(401));
  expect(await visit(app)).toMatchObject({ status: 302, headers: { location: '/login' } });
});

it.each([(ctx) => [ctx, ctx], (ctx) => [ctx], (ctx) => [ctx.request, ctx], (ctx) => [ctx.req, ctx.res]])(
  'takes %s',
  async (argumentsOf) => {
    const { ErrorHandler } = setUp();
    const app = new Koa().use((ctx) => ErrorHandler.negotiate(...argumentsOf(ctx))(new ErrorHandler(410)));
    expect(await visit(app)).toMatchObject(says(410, 'gone'));
  },
);
