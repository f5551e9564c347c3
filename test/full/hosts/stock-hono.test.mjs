import { getRequestListener } from '@hono/node-server';
import { serveStatic } from '@hono/node-server/serve-static';
import { it, onTestFinished, vi } from 'vitest';
import { compare, FAILURES, file, from, json, sending } from '../support/differential.mjs';
import { throwing } from '../../support/hosts.mjs';

class Moved extends Error {
  getResponse() {
    return new Response('Gone', { status: 410, headers: { Link: '</new>' } });
  }
}

async function shop(load, ErrorHandler) {
  const names = [
    '',
    '/cors',
    '/basic-auth',
    '/bearer-auth',
    '/jwt',
    '/body-limit',
    '/csrf',
    '/timeout',
    '/validator',
    '/http-exception',
    '/cookie',
    '/secure-headers',
  ];
  const hono = Object.assign({}, ...(await Promise.all(names.map((name) => load(`hono${name}`)))));
  const app = new hono.Hono();
  if (ErrorHandler) {
    app.onError((error, c) => ErrorHandler.toResponse(error, c));
    app.notFound((c) => ErrorHandler.toResponse(new ErrorHandler(404, 'route_not_found'), c));
  }
  const sku = hono.validator('json', (value, c) => (value.sku ? value : c.json({ own: true }, 422)));
  app
    .use('/orders/*', hono.cors(), hono.secureHeaders())
    .use('/docs/*', serveStatic({ root: '.' }))
    .get('/orders', (c) => c.json([{ sku: 'a' }]))
    .post('/orders', hono.bodyLimit({ maxSize: 100 }), sku, (c) => c.json(c.req.valid('json'), 201))
    .post(
      '/upload',
      hono.validator('form', (form) => form),
      (c) => c.json({ size: c.req.valid('form').file.size }),
    )
    .post('/form', hono.csrf())
    .get('/basic', hono.basicAuth({ username: 'a', password: 'b' }))
    .get('/bearer', hono.bearerAuth({ token: 't' }))
    .get('/token', hono.jwt({ secret: 'k', alg: 'HS256' }))
    .get('/slow', hono.timeout(5), () => new Promise(() => {}))
    .get('/limited', (c) => {
      c.header('Retry-After', '5');
      hono.setCookie(c, 'a', '1');
      hono.setCookie(c, 'b', '2');
      throw new hono.HTTPException(429, { message: 'Slow down' });
    })
    .get('/thrown', (c) => throwing(new hono.HTTPException(302, { res: c.redirect('/orders') }))())
    .get('/own', throwing(new Moved('private text')))
    .get('/fail/:how', (c) => FAILURES[c.req.param('how')]());
  return getRequestListener(app.fetch, { overrideGlobalObjects: false });
}

it.each([
  ['Hono 4', from.usual],
  ['Hono 5', from.others],
])('%s', async (_, load) => {
  const printed = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => printed.mockRestore());
  await compare(
    (ErrorHandler) => shop(load, ErrorHandler),
    [
      ['GET /orders', 200, sending({ origin: 'http://shop.example' })],
      ['HEAD /orders', 200],
      ['OPTIONS /orders', 204],
      ['POST /orders', 201, json('{"sku":"a"}')],
      ['GET /docs/sails.md', 200],
      ['POST /upload', 200, file('small')],

      ['GET /orders/none', 404, {}, { message: 'route_not_found' }],
      ['GET /docs/none', 404],
      ['POST /orders', 422, json('{}'), { own: true }],
      ['POST /orders', 400, json('{"sku":s3cret}'), { message: 'invalid_json' }],
      ['POST /orders', 413, json(`["${'x'.repeat(200)}"]`)],
      ['POST /upload', 400, { ...file('a'), body: 'cut' }],
      ['POST /form', 403, file('a')],
      ['GET /basic', 401],
      ['GET /bearer', 401],
      ['GET /bearer', 400, sending({ authorization: 'x' })],
      ['GET /token', 401, sending({ host: 'shop.example', authorization: 'Bearer x' })],
      ['GET /slow', 504],
      ['GET /limited', 429, {}, { message: 'Slow down' }],
      ['GET /thrown', 302, {}, { message: 'found' }],
      ['GET /own', 410, {}, { message: 'gone' }],
      ['GET /fail/bug', 500],
      ['GET /fail/refused', [500, 403]],
      ['GET /fail/boom', [500, 409]],
      ['GET /fail/upstream', 500],
    ],
  );
});
