// Tokens that are checked against a published key set, and the challenge that a client gets.
import { generateKeyPairSync } from 'node:crypto';
import { promisify } from 'node:util';
import { jwt } from 'error-negotiator/presets';
import express from 'express';
import { expressjwt } from 'express-jwt';
import * as jose from 'jose';
import jsonwebtoken from 'jsonwebtoken';
import jwksRsa from 'jwks-rsa';
import { expect, it } from 'vitest';
import { setUp } from '../../support/doubles.mjs';
import { closedPort, listen, request } from '../../support/hosts.mjs';

const [rsa, ec] = [
  generateKeyPairSync('rsa', { modulusLength: 2048 }),
  generateKeyPairSync('ec', { namedCurve: 'P-256' }),
];
const keys = [{ ...rsa.publicKey.export({ format: 'jwk' }), kid: 'ours', use: 'sig' }];
const keySet = () => listen((req, res) => res.end(JSON.stringify({ keys })));
const sign = (keyid, algorithm = 'RS256', key = rsa.privateKey) =>
  `Bearer ${jsonwebtoken.sign({}, key, { algorithm, keyid })}`;

async function visit(guard, authorization) {
  const { ErrorHandler, records } = setUp({ presets: [jwt()] });
  const app = express().use(guard, (req, res) => res.end(), ErrorHandler.middleware());
  const { status, headers, body } = await request(await listen(app), {
    headers: authorization && { authorization },
  });
  return [status, body?.message, headers['www-authenticate'], records[0]?.level];
}
const guardFor = (jwksUri) =>
  expressjwt({ secret: jwksRsa.expressJwtSecret({ jwksUri }), algorithms: ['RS256', 'ES256'] });
const INVALID = [401, 'invalid_token', 'Bearer error="invalid_token"', 'info'];

it.each([
  ['a good token', sign('ours'), [200, undefined, undefined, undefined]],
  ['an unknown kid', sign('theirs'), INVALID],
  ['a shared secret', sign('ours', 'HS256', 'k'), INVALID],
  ['an algorithm that is not listed', sign('ours', 'RS512'), INVALID],
  ['an algorithm for another kind of key', sign('ours', 'ES256', ec.privateKey), INVALID],
  ['no signature', sign('ours', 'none', null), INVALID],
])('express-jwt and jwks-rsa: %s', async (_, token, expected) => {
  expect(await visit(guardFor(await keySet()), token)).toEqual(expected);
});

it("leaves a key set that is down, and a key that cannot be used, the server's fault", async () => {
  const guards = [
    guardFor(`http://127.0.0.1:${await closedPort()}`),
    expressjwt({ secret: 'k', algorithms: ['RS256'] }),
  ];
  for (const guard of guards)
    expect(await visit(guard, sign('ours'))).toEqual([500, 'unexpected_error', undefined, 'error']);
});

it('jsonwebtoken and jwks-rsa: an unknown kid', async () => {
  const client = jwksRsa({ jwksUri: await keySet() });
  const getKey = ({ kid }, done) =>
    client.getSigningKey(kid, (error, key) => done(error, key?.getPublicKey()));
  const guards = [
    (req) => promisify(jsonwebtoken.verify)(req.headers.authorization.slice(7), getKey),
    () => client.getSigningKey('theirs'),
  ];
  for (const guard of guards) expect(await visit(guard, sign('theirs'))).toEqual(INVALID);
});

it.each([
  ['express-jwt', expressjwt({ secret: 'k', algorithms: ['HS256'] })],
  ['express-jwt, with another scheme', expressjwt({ secret: 'k', algorithms: ['HS256'] }), 'Basic YTpi'],
  ['jsonwebtoken', () => jsonwebtoken.verify(undefined, 'k')],
  ['jose', () => jose.jwtVerify(undefined, Buffer.alloc(32))],
])('%s challenges a request with no token without naming an error', async (_, guard, authorization) => {
  expect(await visit(guard, authorization)).toEqual([401, 'invalid_token', 'Bearer realm="api"', 'info']);
});
