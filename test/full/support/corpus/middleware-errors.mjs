// What real middleware refuses a request with. `corpus.mjs` explains the labels.
import { createRequire } from 'node:module';
import { setImmediate as later } from 'node:timers/promises';
import express from 'express';
import { listen, request } from '../../../support/hosts.mjs';

const require = createRequire(import.meta.url);
const bearer = { headers: { authorization: 'Bearer old' } };
const posting = (type, body) => ({ headers: { 'content-type': type }, body });
const withSession = (req, res, next) => next(void (req.session = {}));

function oauth2(name) {
  const OAuth2Server = require(name);
  const server = new OAuth2Server({ model: { getAccessToken: () => later() } });
  return (req, res) => server.authenticate(new OAuth2Server.Request(req), new OAuth2Server.Response(res));
}

function passport(name, strategy) {
  return new (require('passport').Passport)()
    .use(strategy)
    .authenticate(name, { session: false, failWithError: true });
}

/**
 * Each gives the middleware, the request that it refuses, and the status that the client must get. It also gives
 * the words, if they are more than the status phrase.
 */
const MIDDLEWARE = {
  'oauth2-server': () => [oauth2('oauth2-server'), bearer, 401, 'Invalid token: access token is invalid'],
  '@node-oauth/oauth2-server': () => [
    oauth2('@node-oauth/oauth2-server'),
    bearer,
    401,
    'Invalid token: access token is invalid',
  ],
  csurf: () => [[withSession, require('csurf')()], {}, 403, 'invalid csrf token'],
  'csrf-sync': () => [
    [withSession, require('csrf-sync').csrfSync().csrfSynchronisedProtection],
    {},
    403,
    'invalid csrf token',
  ],
  'csrf-csrf': () => [
    [
      require('cookie-parser')(),
      require('csrf-csrf').doubleCsrf({ getSecret: () => 'a', getSessionIdentifier: () => 'b' })
        .doubleCsrfProtection,
    ],
    {},
    403,
    'invalid csrf token',
  ],
  'express-jwt-permissions': () => [
    [
      (req, res, next) => next(void (req.user = { permissions: [] })),
      require('express-jwt-permissions')().check('admin'),
    ],
    {},
    403,
    'Permission denied',
  ],
  'express-ipfilter': () => [
    require('express-ipfilter').IpFilter(['127.0.0.1'], { log: false }),
    {},
    403,
    'Access denied to IP address',
  ],
  'passport-http-bearer': () => [
    passport(
      'bearer',
      new (require('passport-http-bearer').Strategy)((token, done) => later().then(() => done(null, false))),
    ),
    bearer,
    401,
  ],
  'passport-local': () => [passport('local', new (require('passport-local').Strategy)(() => {})), {}, 400],
  // This one refuses after it has read the body, with a plain error, so its parser's words are hidden.
  'express-xml-bodyparser': () => [require('express-xml-bodyparser')(), posting('text/xml', '<a></b>'), 400],
  'connect-multiparty': () => [
    require('connect-multiparty')(),
    posting('multipart/form-data; boundary=b', '--b\r\ncut'),
    400,
    'stream ended unexpectedly',
  ],
  'serve-index': () => [require('serve-index')(import.meta.dirname), { method: 'GET', path: '/%00' }, 400],
  'express-rate-limit': () => [
    require('express-rate-limit').rateLimit({
      limit: 0,
      validate: false,
      handler: (req, res, next, { message }) => next(Object.assign(new Error(message), { status: 429 })),
    }),
    {},
    429,
    'Too many requests',
  ],
  'express-basic-auth': () => [
    require('express-basic-auth')({
      authorizer() {
        throw Object.assign(new Error('Locked out'), { status: 423 });
      },
    }),
    { auth: 'ann:a' },
    423,
    'Locked out',
  ],
  'express.static': () => [
    express.static(import.meta.dirname, { fallthrough: false }),
    { method: 'GET', path: '/../a' },
    403,
  ],
};

/** Call it inside a test, which owns the servers that it starts. */
export async function middlewareErrors() {
  const found = [];
  for (const [name, make] of Object.entries(MIDDLEWARE)) {
    const [middleware, sent, status, words] = make();
    const keep = (error, req, res, _next) =>
      res.end(void found.push({ name, from: 'other', error, status, words }));
    await request(await listen(express().use(middleware, keep)), { method: 'POST', ...sent });
    if (found.at(-1)?.name !== name) throw new Error(`${name} passed on no error`);
  }
  return found;
}
