import { jwt } from 'error-negotiator/presets';
import { initializeApp } from 'firebase-admin/app';
import { getAuth } from 'firebase-admin/auth';
import jsonwebtoken from 'jsonwebtoken';
import koaJwt from 'koa-jwt';
import { afterAll, expect, it, vi } from 'vitest';
import { caught, setUp } from '../../support/doubles.mjs';
import { replyOf, says, stays500 } from '../../support/presets.mjs';
import { guardConnections } from '../support/sdks.mjs';

const strayed = guardConnections();
afterAll(() => expect(strayed).toEqual([]));
const [EXPIRED, INVALID] = [says(401, 'token_expired'), says(401, 'invalid_token')];

// With an emulator named, Firebase checks a token's claims and fetches no keys.
vi.stubEnv('FIREBASE_AUTH_EMULATOR_HOST', '127.0.0.1:1');
const firebase = getAuth(initializeApp({ projectId: 'demo' }));
const unsigned = (options) =>
  jsonwebtoken.sign({}, null, {
    algorithm: 'none',
    subject: 'u',
    audience: 'demo',
    issuer: 'https://securetoken.google.com/demo',
    ...options,
  });

it.each([
  ['an expired token', () => firebase.verifyIdToken(unsigned({ expiresIn: -1 })), EXPIRED],
  ["another project's", () => firebase.verifyIdToken(unsigned({ audience: 'other' })), INVALID],
  ['garbage', () => firebase.verifyIdToken('abc'), INVALID],
  ["the app's own mistake", () => firebase.createCustomToken(''), stays500],
])('Firebase: %s', async (_, action, reply) => expect(await replyOf('jwt', action)).toEqual(reply));

it.each([
  ['an expired token', jsonwebtoken.sign({}, 'k', { expiresIn: -1 }), { secret: 'k' }, EXPIRED],
  ['a forged one', jsonwebtoken.sign({}, 'other'), { secret: 'k' }, INVALID],
  ['a revoked one', jsonwebtoken.sign({}, 'k'), { secret: 'k', isRevoked: () => true }, INVALID],
  ['no key', jsonwebtoken.sign({}, 'k'), {}, stays500],
])('koa-jwt: %s', async (_, token, options, reply) => {
  const ctx = new (await import('koa')).default().createContext(
    { headers: { authorization: `Bearer ${token}` } },
    {},
  );
  expect(await replyOf('jwt', () => koaJwt(options)(ctx, () => {}))).toEqual(reply);
});

const koaContext = async (headers) => new (await import('koa')).default().createContext({ headers }, {});
const { toReply } = setUp({ presets: [jwt()] }).ErrorHandler;

it.each([
  [{}, {}, 'Authentication Error'],
  [{}, { debug: true }, 'Token not found'],
  [{ authorization: 'Basic a b' }, {}, expect.stringMatching(/^Bad Authorization header format/)],
])('koa-jwt: challenges a request with %j and no token', async (headers, options, message) => {
  const ctx = await koaContext(headers);
  expect(toReply(await caught(() => koaJwt({ secret: 'k', ...options })(ctx, () => {})))).toMatchObject({
    status: 401,
    headers: { 'www-authenticate': 'Bearer realm="api"' },
    body: { message },
  });
});

it("koa-jwt: adds no challenge to the app's own 401 behind it", async () => {
  const ctx = await koaContext({});
  const guard = koaJwt({ secret: 'k', passthrough: true });
  const reply = toReply(await caught(() => guard(ctx, () => ctx.throw(401, 'Authentication Error'))));
  expect([reply.status, reply.headers['www-authenticate']]).toEqual([401, undefined]);
});
