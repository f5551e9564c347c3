// pino-http binds the request to `req.log`. Our entry keeps its id and the app's bindings, and nothing else of it.
import { createErrorHandler } from 'error-negotiator';
import express from 'express';
import pino from 'pino';
import pinoHttp from 'pino-http';
import { expect, it } from 'vitest';
import { listen, request, throwing } from '../support/hosts.mjs';

async function entriesWith(options, bind = (log) => log, configOf = () => ({})) {
  const lines = [];
  const logger = pino({ name: 'shop' }, { write: (line) => lines.push(line) });
  const ErrorHandler = createErrorHandler({ logFields: () => ({ email: 'ann' }), ...configOf(logger) });
  const app = express().use(
    pinoHttp({ logger, autoLogging: false, genReqId: () => 'r7', ...options }),
    (req, res, next) => next(void (req.log = bind(req.log))),
    (req, res, next) => next(void req.log.info('Own line')),
    throwing(new Error('A bug')),
    ErrorHandler.middleware(),
  );
  const headers = { authorization: 'Bearer s3cret', cookie: 'sid=s3cret', 'x-tenant': 'acme' };
  await request(await listen(app), { path: '/orders?code=s3cret', headers });
  return lines;
}

it.each([
  ['no options', {}, undefined, { req: { id: 'r7' } }],
  [
    'customProps',
    { customProps: (req) => ({ tenant: req.headers['x-tenant'] }) },
    undefined,
    { tenant: 'acme' },
  ],
  ["the app's own child", {}, (log) => log.child({ userId: 7 }), { req: { id: 'r7' }, userId: 7 }],
  [
    'a binding with headers',
    {},
    (log) => log.child({ call: { headers: { a: 1 } } }),
    { call: { headers: { a: 1 } } },
  ],
  ['setBindings', {}, (log) => (log.setBindings({ userId: 7 }), log), { userId: 7 }],
  ["a child's redaction", {}, (log) => log.child({}, { redact: ['email'] }), { email: '[Redacted]' }],
  [
    'a serializer',
    { serializers: { req: ({ id, url }) => ({ id, url: url.trim() }) } },
    undefined,
    { req: { id: 'r7' } },
  ],
  ['another key', { customAttributeKeys: { req: 'request' } }, undefined, { request: { id: 'r7' } }],
])('with %s', async (_, options, bind, kept) => {
  const [own, ours] = await entriesWith(options, bind);
  expect(own).toContain('s3cret');
  expect(ours).not.toContain('s3cret');
  expect(JSON.parse(ours)).toMatchObject({
    ...kept,
    name: 'shop',
    pid: process.pid,
    msg: 'GET /orders 500 A bug',
  });
  expect(JSON.parse(ours).err.stack).toContain('pino-http.test');
});

it('with quietReqLogger', async () => {
  const [, ours] = await entriesWith({ quietReqLogger: true });
  expect(JSON.parse(ours)).toMatchObject({ reqId: 'r7', msg: 'GET /orders 500 A bug' });
});

it('uses a logger that the app passes as it is', async () => {
  const configOf = (logger) => ({ logging: logger.child({ req: { id: 1, of: 'the app' } }) });
  const [, ours] = await entriesWith({}, undefined, configOf);
  expect(JSON.parse(ours).req).toEqual({ id: 1, of: 'the app' });
});
