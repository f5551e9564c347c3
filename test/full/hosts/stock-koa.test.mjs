import cors from '@koa/cors';
import Router from '@koa/router';
import { koaBody } from 'koa-body';
import koaJwt from 'koa-jwt';
import ratelimit from 'koa-ratelimit';
import serve from 'koa-static';
import { expect, it } from 'vitest';
import { compare, FAILURES, file, from, json, sending } from '../support/differential.mjs';
import { available } from '../support/databases.mjs';
import { setUp } from '../../support/doubles.mjs';
import { listen, request } from '../../support/hosts.mjs';

async function shop(load, ErrorHandler) {
  const app = new (await load('koa')).default().on('error', () => {});
  const limit = (options) =>
    ratelimit({
      driver: 'memory',
      db: new Map(),
      max: 1,
      duration: 3_600_000,
      disableHeader: true,
      ...options,
    });
  const router = new Router()
    .get('/orders', (ctx) => (ctx.body = [{ sku: 'a' }]))
    .post('/orders', koaBody({ jsonLimit: 100 }), (ctx) => (ctx.body = ctx.request.body))
    .post(
      '/upload',
      koaBody({ multipart: true, formidable: { maxFileSize: 10, uploadDir: available.temp } }),
      (ctx) => (ctx.status = 204),
    )
    .get('/token', koaJwt({ secret: 'k' }))
    .get('/limited', limit({ errorMessage: 'Slow down' }), (ctx) => (ctx.body = 'once'))
    .get('/moved', (ctx) => ctx.redirect('/orders'))
    .get('/thrown', (ctx) => ctx.throw(302, 'Found', { headers: { Location: '/orders' } }))
    .get('/help', (ctx) => ctx.throw(400, 'x', { moreInfo: '/help', response: { status: 400 } }))
    .get('/basic', (ctx) => ctx.assert(false, 401, 'Who?', { headers: { 'WWW-Authenticate': 'Basic' } }))
    .get('/fail/:how', async (ctx) => FAILURES[ctx.params.how]());

  if (ErrorHandler) app.use((ctx, next) => next().catch(ErrorHandler.negotiate(ctx.request, ctx.response)));
  app
    .use(cors())
    .use(serve('docs', { defer: true }))
    .use(router.routes())
    .use(router.allowedMethods());
  if (ErrorHandler) app.use(ErrorHandler.notFound());
  return app.callback();
}

it.each([
  ['Koa 2', from.older],
  ['Koa 3', from.usual],
])('%s', async (_, load) => {
  const origin = sending({ origin: 'http://shop.example' });
  await compare(
    (ErrorHandler) => shop(load, ErrorHandler),
    [
      ['GET /orders', 200, origin],
      ['HEAD /orders', 200],
      ['OPTIONS /orders', 200],
      ['POST /orders', 200, json('{"sku":"a"}')],
      ['GET /sails.md', 200],
      ['GET /moved', 302],
      ['GET /limited', 200],
      ['POST /upload', 204, file('small')],

      ['GET /nowhere', 404, origin, { message: 'route_not_found' }],
      ['HEAD /nowhere', 404],
      ['DELETE /orders', 405, {}, { message: 'method_not_allowed' }],
      ['SEARCH /orders', 501, {}, { message: 'not_implemented' }],
      ['GET /%E0', 400],
      ['POST /orders', 400, json('{"sku":s3cret}'), { message: 'invalid_json' }],
      ['POST /orders', 400, json('7'), { message: 'invalid_json' }],
      ['POST /orders', 413, json(`["${'x'.repeat(200)}"]`), { message: 'body_too_large' }],
      [
        'POST /orders',
        415,
        { body: '{}', headers: { 'content-type': 'application/json', 'content-encoding': 'x' } },
        { message: 'unsupported_encoding' },
      ],
      ['POST /upload', 500, file('x'.repeat(99))],
      ['GET /token', 401, origin],
      ['GET /token', 401, sending({ authorization: 'Bearer x' })],
      ['GET /thrown', 302, {}, { message: 'Found' }],
      ['GET /help', 400, {}, { message: 'x' }],
      ['GET /basic', 401],
      ['GET /fail/bug', 500, origin],
      ['GET /fail/refused', 403, {}, { message: 'Not yours' }],
      ['GET /fail/boom', [500, 409]],
      ['GET /fail/upstream', [401, 500]],
    ],
  );
});

it.each([
  [{ customizeBody: async (error, body) => (body.late = true) }, { status: 404, body: { late: true } }],
  [
    { beforeResponse: (error, body, req, res) => res.redirect('/home') },
    { status: 302, headers: { location: '/home' }, complete: true },
  ],
])('runs hooks for a request that no middleware has answered: %#', async (config, reply) => {
  expect(await request(await listen(await shop(from.usual, setUp(config).ErrorHandler)))).toMatchObject(
    reply,
  );
});
