// Failures of the server that look like a client's mistake. With the README's options, each prints one entry that says why.
import { createErrorHandler } from 'error-negotiator';
import { jwt, multer, sql, upstream, zod } from 'error-negotiator/presets';
import { sentences } from 'error-negotiator/sentences';
import express from 'express';
import { expressjwt } from 'express-jwt';
import { auth } from 'express-openid-connect';
import jsonwebtoken from 'jsonwebtoken';
import pino from 'pino';
import { expect, it, onTestFinished } from 'vitest';
import { z } from 'zod';
import { listen, request } from '../../support/hosts.mjs';
import { serving } from '../../support/manual.mjs';
import { available, connect, createDatabase, SECRET } from '../support/databases.mjs';

/** Serves the routes that `build` adds. `lines` has what pino prints at its default level. */
async function served(build) {
  const lines = [];
  const ErrorHandler = createErrorHandler({
    presets: [zod(), sql(), jwt(), multer(), upstream()],
    translate: sentences(),
    codes: true,
    requestId: true,
    sample4xx: true,
    logging: pino({}, { write: (line) => lines.push(line) }),
  });
  const app = express().use(express.json());
  const origin = await listen(app);
  build(app, origin);
  app.use(ErrorHandler.notFound(), ErrorHandler.middleware());
  return { lines, send: (options) => request(origin, options) };
}

async function printsOnce(lines, send, status, reason) {
  for (let count = 0; count < 3; count++) expect((await send()).status).toBe(status);
  expect(lines.map((line) => JSON.parse(line))).toMatchObject([
    { level: 30, status, msg: expect.stringMatching(reason) },
  ]);
  expect(lines[0]).not.toContain(SECRET);
}

it('a stale signing key', async () => {
  const { lines, send } = await served((app) =>
    app.use(expressjwt({ secret: 'old', algorithms: ['HS256'] })).get('/', () => {}),
  );
  const token = jsonwebtoken.sign({ sub: SECRET }, 'new');
  await printsOnce(
    lines,
    () => send({ headers: { authorization: `Bearer ${token}` } }),
    401,
    /invalid signature/,
  );
  expect(lines[0]).not.toContain(token.split('.')[1]);
});

it.skipIf(!available.postgres)('an enum whose migration is behind', async () => {
  const db = await connect(
    await createDatabase('postgres', [
      "create type plan as enum ('free')",
      'create table accounts (plan plan)',
    ]),
  );
  onTestFinished(() => db.end());
  const { lines, send } = await served((app) =>
    app.post('/', (req) => db.query('insert into accounts values ($1)', [req.body.plan])),
  );
  const sent = {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: `{"plan":"${SECRET}"}`,
  };
  await printsOnce(lines, () => send(sent), 422, /invalid input value for enum plan: \?/);
});

it("another server's changed reply", async () => {
  const rates = await serving(200, { rate: SECRET });
  const Rate = z.object({ rate: z.number() });
  const { lines, send } = await served((app) =>
    app.get('/', async () => Rate.parse(await (await fetch(rates)).json())),
  );
  await printsOnce(lines, send, 422, /rate.*invalid_type/);
});

it('a wrong client secret in express-openid-connect', async () => {
  const issuer = await listen(
    express()
      .get('/.well-known/openid-configuration', (req, res) =>
        res.json({
          issuer,
          authorization_endpoint: `${issuer}/authorize`,
          token_endpoint: `${issuer}/token`,
          jwks_uri: `${issuer}/keys`,
          response_types_supported: ['code'],
          id_token_signing_alg_values_supported: ['RS256'],
        }),
      )
      .post('/token', (req, res) =>
        res.status(401).json({ error: 'invalid_client', error_description: 'Wrong secret' }),
      ),
  );
  const { lines, send } = await served((app, baseURL) =>
    app.use(
      auth({
        baseURL,
        issuerBaseURL: issuer,
        clientID: 'shop',
        clientSecret: `${SECRET}-of-the-client`,
        secret: 'a secret for the cookies of the tests',
        authorizationParams: { response_type: 'code' },
      }),
    ),
  );
  async function logIn() {
    const { headers } = await send({ path: '/login' });
    const state = new URL(headers.location).searchParams.get('state');
    const cookie = headers['set-cookie'].map((each) => each.split(';')[0]).join('; ');
    return send({ path: `/callback?code=${SECRET}&state=${state}`, headers: { cookie } });
  }
  await printsOnce(lines, logIn, 400, /^GET \/callback 400 server responded with an error/);
  expect(JSON.parse(lines[0]).err.reason).toBe('invalid_client');
});
