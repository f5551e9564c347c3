// From the app's side. The services' side is in presets/services.test.mjs.
import Boom from '@hapi/boom';
import { ValidationService, ValidateError } from '@tsoa/runtime';
import timeout from 'connect-timeout';
import cookieParser from 'cookie-parser';
import { doubleCsrf } from 'csrf-csrf';
import { expressjwt } from 'express-jwt';
import { auth } from 'express-oauth2-jwt-bearer';
import OpenApiValidator from 'express-openapi-validator';
import * as h3 from 'h3';
import createError from 'http-errors';
import passport from 'passport';
import LocalStrategy from 'passport-local';
import OAuth2Strategy from 'passport-oauth2';
import { describe, expect, it } from 'vitest';
import { errorWith, replyTo, setUp } from '../../support/doubles.mjs';
import { expresses, listen, request, throwing } from '../../support/hosts.mjs';
import { badFields } from '../../support/presets.mjs';

const NOWHERE = 'http://127.0.0.1:1';
const authenticate = (strategy) =>
  new passport.Passport().authenticate(strategy, { failWithError: true, session: false });
const apiSpec = {
  openapi: '3.0.3',
  info: { title: 't', version: '1' },
  paths: {
    '/': {
      get: {
        parameters: [{ name: 'n', in: 'query', required: true, schema: { type: 'integer' } }],
        responses: { 200: { description: 'ok' } },
      },
    },
  },
};
const post = (body) => ({ method: 'POST', body, headers: { 'content-type': 'application/json' } });

describe.each(expresses)('on $name', ({ express }) => {
  it.each([
    ['http-errors', 403, () => throwing(createError(403))],
    ['Boom', 409, () => throwing(Boom.conflict())],
    ['h3', 401, () => throwing(h3.createError({ statusCode: 401, message: 'Sign in' }))],
    ['an error with expose', 402, () => throwing(errorWith({ status: 402, expose: true }))],
    ['bad JSON', 400, () => express.json(), post('{')],
    ['a large body', 413, () => express.json({ limit: 1 }), post('{}')],
    ['a bad URL', 400, () => express.Router().get('/:id', () => {}), { path: '/%E0' }],
    ['a missing file', 404, () => (req, res) => res.sendFile('/no/such/file')],
    ['a static folder', 403, () => express.static('docs', { fallthrough: false }), { path: '/../x' }],
    ['connect-timeout', 503, () => [timeout(5), () => {}]],
    [
      'csrf-csrf',
      403,
      () => [
        cookieParser(),
        doubleCsrf({ getSecret: () => 's', getSessionIdentifier: () => 'i' }).doubleCsrfProtection,
      ],
      post('{}'),
    ],
    ['passport', 400, () => authenticate(new LocalStrategy(() => {}))],
    [
      'passport',
      401,
      () => authenticate(new LocalStrategy((name, pw, done) => done(null, false))),
      { path: '/?username=a&password=b' },
    ],
    [
      'passport-oauth2',
      503,
      () =>
        authenticate(
          new OAuth2Strategy({ authorizationURL: NOWHERE, tokenURL: NOWHERE, clientID: 'c' }, () => {}),
        ),
      { path: '/?error=temporarily_unavailable' },
    ],
    ['express-jwt', 401, () => expressjwt({ secret: 's', algorithms: ['HS256'] })],
    [
      'express-oauth2-jwt-bearer',
      401,
      () => auth({ secret: 's', tokenSigningAlg: 'HS256', issuer: NOWHERE, audience: 'a' }),
      { headers: { authorization: 'Bearer x' } },
    ],
    ['express-openapi-validator', 400, () => OpenApiValidator.middleware({ apiSpec })],
    ['express-openapi-validator', 405, () => OpenApiValidator.middleware({ apiSpec }), { method: 'PUT' }],
    ['tsoa', 400, () => throwing(new ValidateError({ id: { message: 'x' } }, ''))],
  ])('believes %s and its %i', async (_, status, middleware, options) => {
    const replies = [];
    for (const strictStatus of [false, true]) {
      const app = express().use(middleware(), setUp({ strictStatus }).ErrorHandler.middleware());
      const { status, body } = await request(await listen(app), options);
      replies.push({ status, body });
    }
    expect(replies[0].status).toBe(status);
    expect(replies[1]).toEqual(replies[0]);
  });
});

it("names the fields of tsoa's errors", async () => {
  const properties = {
    name: { dataType: 'string', required: true },
    pw: { dataType: 'string', validators: { minLength: { value: 8 } } },
    tags: { dataType: 'array', array: { dataType: 'integer' } },
    age: { dataType: 'integer', validators: { minimum: { value: 18, errorMsg: 'Adults only' } } },
  };
  const fields = {};
  new ValidationService(
    { User: { dataType: 'refObject', properties } },
    { noImplicitAdditionalProperties: 'ignore', bodyCoercion: true },
  ).ValidateParam({ ref: 'User' }, { pw: 's3cret', tags: ['s3cret'], age: 3 }, 'requestBody', fields, true);
  expect(await replyTo(setUp().ErrorHandler, new ValidateError(fields, ''))).toEqual(
    badFields(
      400,
      ['name', 'required'],
      ['pw', ['min_len %s', 8]],
      ['tags.0', 'invalid_type'],
      ['age', 'Adults only'],
    ),
  );
});
