import { gunzipSync } from 'node:zlib';
import { setTimeout as sleep } from 'node:timers/promises';
import compress from '@fastify/compress';
import cors from '@fastify/cors';
import { createErrorHandler } from 'error-negotiator';
import Fastify from 'fastify';
import { expect, it } from 'vitest';
import { setUp, UNEXPECTED } from '../../support/doubles.mjs';
import { recipe } from '../../support/examples.mjs';
import { listenerOf } from '../support/frameworks.mjs';
import { listen, request, throwing } from '../../support/hosts.mjs';
import { badFields, says } from '../../support/presets.mjs';

function appWith({ ErrorHandler }, options) {
  const handler = (error, request, reply) => ErrorHandler.negotiate(request, reply)(error);
  return Fastify({ frameworkErrors: handler, ...options }).setErrorHandler(handler);
}
const visit = async (app, options) => request(await listen(await listenerOf(app)), options);
const json = (body, type = 'application/json') => ({
  method: 'POST',
  body,
  headers: { 'content-type': type },
});

const schema = {
  body: {
    type: 'object',
    required: ['pw'],
    properties: { pw: { type: 'string', minLength: 8, pattern: '^a' } },
  },
  querystring: { type: 'object', properties: { page: { type: 'integer' } } },
  response: { '4xx': { type: 'object', properties: { other: { type: 'string' } } } },
};

it.each([
  [json('{}'), badFields(400, ['pw', 'required'])],
  [json('{"pw":"s3cret"}'), badFields(400, ['pw', ['min_len %s', 8]])],
  [json('{"pw":"s3cret-s3cret"}'), badFields(400, ['pw', 'invalid_format'])],
  [{ ...json('{"pw":"aaaaaaaa"}'), path: '/?page=x' }, badFields(400, ['page', 'invalid_type'])],
  [json('{"pw":s3cret}'), says(400, 'invalid_json')],
  [json(''), says(400, 'invalid_json')],
  [json(JSON.stringify('x'.repeat(2e6))), says(413, 'body_too_large')],
  [json('x', 'x/s3cret'), says(415, 'Unsupported Media Type')],
  [{ path: '/nowhere' }, says(404, 'route_not_found')],
  [json('{"pw":"aaaaaaaa"}'), { status: 500, body: UNEXPECTED }],
])("the manual's set-up answers request %#", async (options, reply) => {
  const { fastify } = await recipe('docs/frameworks.md', 'Fastify()');
  fastify.post('/', { schema }, throwing(new Error('private text')));
  expect(await visit(fastify, options)).toMatchObject(reply);
});

it('answers an undecodable URL through frameworkErrors', async () => {
  const app = appWith(setUp()).get('/:id', () => '');
  expect(await visit(app, { path: '/%E0%A4%A' })).toMatchObject(says(400, 'invalid_url'));
});

it("goes through the plugins, and past the route's headers and serialiser", async () => {
  const context = setUp({
    customizeBody: () => sleep(1),
    beforeResponse: (error, body, req, res) => res.header('X-Own', req.url),
  });
  const app = appWith(context);
  await app.register(cors, { origin: true }).register(compress, { threshold: 1 });
  app.addHook('onSend', async (request, reply) => void reply.header('set-cookie', 'c=3'));
  app.get('/', (request, reply) => {
    reply
      .headers({ 'set-cookie': 'a=1', 'cache-control': 'max-age=60', 'content-disposition': 'attachment' })
      .serializer(() => 'forged');
    throw new context.ErrorHandler(409, 'taken', { headers: { 'Set-Cookie': 'b=2' } });
  });
  const { status, headers, bytes } = await visit(app, {
    headers: { origin: 'https://a.example', 'accept-encoding': 'gzip' },
  });
  expect({ status, body: JSON.parse(gunzipSync(bytes)) }).toEqual(says(409, 'taken'));
  expect(headers).toMatchObject({
    'access-control-allow-origin': 'https://a.example',
    'set-cookie': ['a=1', 'b=2', 'c=3'],
    'x-own': '/',
  });
  expect([headers['cache-control'], headers['content-disposition']]).toEqual([undefined, undefined]);
});

it('answers when an onSend hook fails on a reply that the route negotiated', async () => {
  const context = setUp();
  let calls = 0;
  const app = appWith(context).addHook('onSend', async () => {
    if (calls++ === 0) throw new Error('private text');
  });
  app.get('/', (request, reply) =>
    context.ErrorHandler.negotiate(request, reply)(new context.ErrorHandler(404)),
  );
  expect(await visit(app)).toMatchObject({ status: 500, body: UNEXPECTED });
});

it('answers once behind a slow onSend hook', async () => {
  const context = setUp();
  const payloads = [];
  const app = appWith(context).addHook('onSend', (request, reply, payload) =>
    sleep(20, void payloads.push(payload)),
  );
  app.get('/', (request, reply) =>
    Promise.all(
      [404, 409].map((status) =>
        context.ErrorHandler.negotiate(request, reply)(new context.ErrorHandler(status)),
      ),
    ).then(() => {}),
  );
  expect([(await visit(app)).status, payloads.length]).toEqual([404, 1]);
});

it("leaves a hook's own redirect", async () => {
  const context = setUp({ beforeResponse: (error, body, req, res) => void res.redirect('/login') });
  const app = appWith(context)
    .addHook('onSend', () => sleep(5))
    .get('/', throwing(new Error()));
  expect(await visit(app)).toMatchObject({ status: 302, text: '', headers: { location: '/login' } });
});

it('answers a hijacked reply, an unusual status, and inject', async () => {
  const context = setUp();
  const { ErrorHandler } = context;
  const app = appWith(context)
    .addHook('onSend', () => sleep(1))
    .get('/', throwing(new ErrorHandler(799, 'odd')));
  app.get('/raw', (request, reply) => ErrorHandler.negotiate(request, reply.hijack())(new ErrorHandler(410)));
  expect(await visit(app, { path: '/raw' })).toMatchObject(says(410, 'gone'));
  const injected = await app.inject('/');
  expect({ status: injected.statusCode, body: injected.json() }).toEqual(says(799, 'odd'));
});

it("logs to Fastify's logger, under its id", async () => {
  const lines = [];
  const logger = { level: 'error', stream: { write: (line) => lines.push(JSON.parse(line)) } };
  const app = appWith({ ErrorHandler: createErrorHandler({ requestId: true }) }, { logger });
  const { body } = await visit(
    app.get('/', throwing(Object.assign(new Error('bug'), { config: 's3cret' }))),
    { path: '/?s3cret' },
  );
  expect(lines).toMatchObject([{ reqId: body.requestId, path: '/', err: { message: 'bug' } }]);
  expect(JSON.stringify(lines)).not.toContain('s3cret');
});

it("answers 500, as Fastify does, when a route's own 404 fails its schema", async () => {
  const { ErrorHandler } = setUp();
  const schema = {
    response: { 404: { type: 'object', required: ['id'], properties: { id: { type: 'number' } } } },
  };
  const ours = Fastify().setErrorHandler((error, request, reply) =>
    ErrorHandler.negotiate(request, reply)(error),
  );
  for (const app of [Fastify(), ours]) {
    app.get('/', { schema }, (request, reply) => reply.code(404).send({}));
    expect((await app.inject('/')).statusCode).toBe(500);
  }
});

it("answers as Fastify's handler, uncalled", async () => {
  const { ErrorHandler } = setUp();
  const app = Fastify().setErrorHandler(ErrorHandler.negotiate).get('/', throwing(new Error()));
  expect((await app.inject('/')).json()).toEqual(UNEXPECTED);
});
