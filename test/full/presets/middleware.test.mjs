// Middleware that wraps a library with a preset, or parses an upload.
import { generateKeyPairSync } from 'node:crypto';
import { celebrate, Joi } from 'celebrate';
import express from 'express';
import { expressjwt } from 'express-jwt';
import * as openApi from 'express-openapi-validator';
import formidable from 'formidable';
import httpProxy from 'http-proxy';
import jsonwebtoken from 'jsonwebtoken';
import { expect, it } from 'vitest';
import { available } from '../support/databases.mjs';
import { closedPort, listen } from '../../support/hosts.mjs';
import { badFields, replyOf, says } from '../../support/presets.mjs';

/** The preset's reply to what the middleware passes on. */
async function through(preset, middleware, options, path = '/a') {
  let failed;
  const keep = (err, req, res, _next) => ((failed = { err, req }), res.end());
  const origin = await listen(express().use(middleware).use(keep));
  await fetch(origin + path, { method: 'POST', ...options });
  return replyOf(preset, () => Promise.reject(failed.err), failed.req);
}
const json = (body) => ({ body: JSON.stringify(body), headers: { 'content-type': 'application/json' } });

it('celebrate, under joi()', async () => {
  const schema = { query: { page: Joi.number() }, body: { pw: Joi.string().min(8) } };
  expect(
    await through(
      'joi',
      [express.json(), celebrate(schema, {}, { mode: 'full' })],
      json({ pw: 's3cret' }),
      '/a?page=x',
    ),
  ).toEqual(badFields(422, ['page', 'invalid_type'], ['pw', ['min_len %s', 8]]));
});

const properties = {
  pw: { type: 'string', minLength: 8, pattern: '^s' },
  age: { type: 'number', minimum: 18 },
  id: { anyOf: [{ type: 'boolean' }, { type: 'array', items: {} }] },
};
const content = {
  'application/json': {
    schema: { type: 'object', required: ['pw'], properties, additionalProperties: false },
  },
};
const validator = () => [
  express.json(),
  openApi.middleware({
    validateResponses: true,
    apiSpec: {
      openapi: '3.0.3',
      info: { title: '', version: '' },
      paths: {
        '/a': {
          post: {
            requestBody: { content: structuredClone(content) },
            responses: { 200: { description: '', content: structuredClone(content) } },
          },
        },
      },
    },
  }),
  (req, res) => res.json({}),
];
const pw = 's3cret-enough';

it.each([
  [{}, '/a', badFields(422, ['pw', 'required'])],
  [{ pw: 's3cret' }, '/a', badFields(422, ['pw', ['min_len %s', 8]])],
  [{ pw: 'not s3cret' }, '/a', badFields(422, ['pw', 'invalid_format'])],
  [{ pw, age: 3 }, '/a', badFields(422, ['age', ['min %s', 18]])],
  [{ pw, id: {} }, '/a', badFields(422, ['id', 'invalid_value'])],
  [{ pw, more: 1 }, '/a', badFields(422, ['more', 'unknown_field'])],
  [{ pw }, '/a?more=1', badFields(422, ['more', 'unknown_field'])],
  [{ pw }, '/a', says(500, 'internal_server_error')],
])('express-openapi-validator, under ajv(): %j to %s', async (body, path, reply) => {
  expect(await through('ajv', validator(), json(body), path)).toEqual(reply);
});

const bearer = (options) => `Bearer ${jsonwebtoken.sign({}, 'key', options)}`;

it.each([
  [bearer({ expiresIn: -1 }), {}, says(401, 'token_expired')],
  [bearer(), { secret: 'other' }, says(401, 'invalid_token')],
  [bearer(), { isRevoked: () => true }, says(401, 'invalid_token')],
  ['Bearer s3cret', {}, says(401, 'invalid_token')],
  ['Basic s3cret', {}, says(401, 'invalid_token')],
  ['', {}, says(401, 'invalid_token')],
  [bearer(), { secret: () => undefined }, says(401, 'invalid_token')],
])('express-jwt, under jwt(): %#', async (authorization, options, reply) => {
  const guard = expressjwt({ secret: 'key', algorithms: ['HS256'], ...options });
  expect(await through('jwt', guard, { headers: { authorization } })).toEqual(reply);
});

it('an ES256 token that is cut short', async () => {
  const { privateKey, publicKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const token = jsonwebtoken.sign({}, privateKey, { algorithm: 'ES256' }).slice(0, -9);
  const guard = expressjwt({ secret: publicKey, algorithms: ['ES256'] });
  expect(await replyOf('jwt', () => jsonwebtoken.verify(token, publicKey))).toEqual(
    says(401, 'invalid_token'),
  );
  expect(await through('jwt', guard, { headers: { authorization: `Bearer ${token}` } })).toEqual(
    says(401, 'invalid_token'),
  );
});

const form = (...values) => {
  const body = new FormData();
  for (const value of values)
    body.append('a', typeof value === 'number' ? new File([Buffer.alloc(value)], 's3cret') : value);
  return { body };
};
const raw = (type) => ({ body: '--b\r\ncut', headers: { 'content-type': type } });

it.each([
  [
    form(200),
    { status: 413, body: { errors: [{ fields: [], message: 'too_large' }], message: 'file_too_large' } },
  ],
  [form(1, 1), badFields(400, [[], 'too_many'])],
  [form(0), badFields(400, [[], 'invalid_value'])],
  [form('x'.repeat(200)), badFields(400, [[], 'too_large'])],
  [form('', ''), badFields(400, [[], 'too_many'])],
  [raw('multipart/form-data'), badFields(400, [[], 'invalid_format'])],
  [raw('multipart/form-data; boundary=b'), badFields(400, [[], 'invalid_format'])],
])('formidable: upload %#', async (options, reply) => {
  const limits = {
    maxFileSize: 100,
    maxFiles: 1,
    maxFields: 1,
    maxFieldsSize: 100,
    uploadDir: available.temp,
  };
  expect(await through('formidable', (req) => formidable(limits).parse(req), options)).toEqual(reply);
});

it.each([
  ['is refused', async () => `http://127.0.0.1:${await closedPort()}`],
  ['is hung up on', () => listen((req) => req.socket.destroy())],
  ['gets no HTTP', () => listen((req) => req.socket.end('private text'))],
])('http-proxy %s', async (_, start) => {
  const target = await start();
  const proxy = (req, res, next) => httpProxy.createProxyServer().web(req, res, { target }, next);
  expect(await through('upstream', proxy)).toEqual(says(502, 'upstream_error'));
});
