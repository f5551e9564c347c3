import { resolve } from 'node:path';
import { validatorCompiler } from 'fastify-type-provider-zod';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { compare, FAILURES, file, from, json, sending } from '../support/differential.mjs';
import { setUp } from '../../support/doubles.mjs';
import { listenerOf } from '../support/frameworks.mjs';
import { listen, request, throwing } from '../../support/hosts.mjs';

async function shop(load, ErrorHandler) {
  const app = (await load('fastify')).default({ bodyLimit: 100 });
  if (ErrorHandler) {
    app.setErrorHandler((error, request, reply) => ErrorHandler.negotiate(request, reply)(error));
    app.setNotFoundHandler(ErrorHandler.notFound());
  }
  const plugins = {
    cors: { origin: 'http://shop.example' },
    auth: {},
    jwt: { secret: 'k' },
    sensible: {},
    'rate-limit': { global: false },
    static: { root: resolve('docs'), prefix: '/static/' },
    multipart: { limits: { fileSize: 10 } },
  };
  for (const [name, options] of Object.entries(plugins))
    await app.register((await load(`@fastify/${name}`)).default, options);

  const body = { type: 'object', required: ['sku'], properties: { sku: { type: 'string' } } };
  const zodBody = z.object({ pw: z.string().min(8), email: z.email(), age: z.number('Your age, please') });
  app.get('/orders', () => [{ sku: 'a' }]);
  app.post('/orders', { schema: { body } }, (request, reply) => reply.code(201).send(request.body));
  app.post('/zod', { schema: { body: zodBody }, validatorCompiler }, () => 'ok');
  app.get('/typed', { schema: { response: { 200: body } } }, () => ({}));
  app.get('/private', { preHandler: app.auth([async () => throwing(new Error('No key'))()]) }, () => 'in');
  app.get('/token', (request) => request.jwtVerify());
  app.get('/limited', { config: { rateLimit: { max: 1, timeWindow: 3_600_000 } } }, () => 'once');
  app.post('/upload', async (request) => ({ size: (await (await request.file()).toBuffer()).length }));
  app.get('/sensible', (request, reply) =>
    reply.header('Retry-After', 5).header('Set-Cookie', 'a=1').serviceUnavailable(),
  );
  app.get('/moved', (request, reply) => reply.redirect('/orders'));
  app.get('/fail/:how', async (request) => FAILURES[request.params.how]());
  app.get('/japan', (request, reply) => reply.redirect('/日本'));
  app.get('/named', async (request, reply) => (reply.header('a b', '1'), 'text'));
  return listenerOf(app);
}

it('runs on the versions that it names', async () => {
  const versionOf = async (load) => (await load('fastify')).default().version.split('.')[0];
  expect([await versionOf(from.older), await versionOf(from.usual)]).toEqual(['4', '5']);
});

it.each([
  ['Fastify 4', from.older],
  ['Fastify 5', from.usual],
])('%s', async (_, load) => {
  const fields = (...entries) => ({
    errors: entries.map(([field, message]) => ({ fields: [field], message })),
  });
  await compare(
    (ErrorHandler) => shop(load, ErrorHandler),
    [
      ['GET /orders', 200, sending({ origin: 'http://shop.example' })],
      ['HEAD /orders', 200],
      [
        'OPTIONS /orders',
        204,
        sending({ origin: 'http://shop.example', 'access-control-request-method': 'POST' }),
      ],
      ['POST /orders', 201, json('{"sku":"a"}')],
      ['GET /static/sails.md', 200],
      ['GET /static/sails.md', 206, sending({ range: 'bytes=0-9' })],
      ['GET /moved', 302],
      ['GET /limited', 200],
      ['POST /upload', 200, file('small')],

      ['GET /nowhere', 404, sending({ origin: 'http://shop.example' }), { message: 'route_not_found' }],
      ['POST /orders', 400, json('{"sku":s3cret}'), { message: 'invalid_json' }],
      ['POST /orders', 400, json(''), { message: 'invalid_json' }],
      ['POST /orders', 400, json('{}'), fields(['sku', 'required'])],
      ['POST /orders', 413, json(`"${'x'.repeat(200)}"`), { message: 'body_too_large' }],
      ['POST /orders', 415, { body: 'a', headers: { 'content-type': 'a/b' } }],
      [
        'POST /zod',
        400,
        json('{"pw":"a","email":"a"}'),
        fields(['pw', ['min_len %s', 8]], ['email', 'invalid_format'], ['age', 'Your age, please']),
      ],
      ['GET /typed', 500],
      ['GET /private', 401, {}, { message: 'unauthorized' }],
      ['GET /token', 401],
      ['GET /token', 401, sending({ authorization: 'Bearer x' })],
      ['GET /limited', 429],
      ['POST /upload', 413, file('x'.repeat(99)), { message: 'file_too_large' }],
      ['POST /upload', 406, json('{}')],
      ['GET /static/none', 404],
      ['GET /static/sails.md', 416, sending({ range: 'bytes=999999-' })],
      ['GET /sensible', 503],
      ['GET /fail/bug', 500],
      ['GET /fail/refused', 403, {}, { message: 'Not yours' }],
      ['GET /fail/boom', [500, 409]],
      ['GET /fail/upstream', [401, 500]],
    ],
  );
});

it.each([
  ['Fastify 4', from.older],
  ['Fastify 5', from.usual],
])('%s answers when Node refuses a header', async (_, load) => {
  const { ErrorHandler, records } = setUp();
  const origin = await listen(await shop(load, ErrorHandler));
  for (const path of ['/japan', '/named']) {
    const { status, body, reason } = await request(origin, { path, signal: AbortSignal.timeout(60_000) });
    expect([status, reason, body?.message], path).toEqual([500, 'Internal Server Error', 'unexpected_error']);
  }
  expect(records.map(({ err }) => err.code)).toEqual(['ERR_INVALID_CHAR', 'ERR_INVALID_HTTP_TOKEN']);
});
