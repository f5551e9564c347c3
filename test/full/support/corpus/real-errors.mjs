// Errors that real libraries throw. `corpus.mjs` explains the labels.
import { execFileSync } from 'node:child_process';
import { createPrivateKey, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { connect } from 'node:net';
import { gunzipSync } from 'node:zlib';
import express from 'express';
import { expressjwt } from 'express-jwt';
import expressValidation from 'express-validation';
import { body, validationResult } from 'express-validator';
import { initializeApp } from 'firebase-admin/app';
import { getAuth } from 'firebase-admin/auth';
import Joi from 'joi';
import * as jose from 'jose';
import jsonwebtoken from 'jsonwebtoken';
import mongoose from 'mongoose';
import * as v from 'valibot';
import { vi } from 'vitest';
import * as yup from 'yup';
import { z } from 'zod';
import { SECRET } from '../databases.mjs';
import { caught } from '../../../support/doubles.mjs';
import { closedPort, listen, request, throwing } from '../../../support/hosts.mjs';
import { KEY } from '../sdks.mjs';
import { databaseErrors } from './database-errors.mjs';
import { middlewareErrors } from './middleware-errors.mjs';
import { serviceErrors } from './service-errors.mjs';

// Each case is an action that fails, and its labels.
const SYSTEM = {
  'a missing file': [() => readFileSync('/no/config.json'), { reason: /config\.json/ }],
  'a refused connection': [
    async () => once(connect(await closedPort(), '127.0.0.1'), 'connect'),
    { reason: /ECONNREFUSED/ },
  ],
  'a missing program': [() => execFileSync('no-such-program'), { reason: /no-such-program/ }],
  'a failed program': [() => execFileSync(process.execPath, ['-e', 'process.exit(3)'], { stdio: 'ignore' })],
  'a missing module': [() => createRequire(import.meta.url)('./mailer')],
  zlib: [() => gunzipSync('x'.repeat(20))],
  OpenSSL: [() => createPrivateKey('x')],
  "Node's own check": [() => readFileSync({})],
};

/** Throws what the middleware passes on. */
const through = (middleware, options) => async () => {
  let thrown;
  const keep = (err, req, res, _next) => ((thrown = err), res.end());
  const headers = { 'content-type': 'application/json', ...options?.headers };
  await request(await listen(express().use(express.json(), middleware, keep)), {
    method: 'POST',
    body: '{}',
    ...options,
    headers,
  });
  throw thrown;
};
const guard = (secret) => expressjwt({ secret, algorithms: ['HS256'] });
const bearer = { headers: { authorization: `Bearer ${jsonwebtoken.sign({}, KEY)}` } };
const input = { pw: SECRET };

/** With an emulator named, Firebase checks a token's claims and fetches no keys. */
function verifyWithFirebase(token) {
  vi.stubEnv('FIREBASE_AUTH_EMULATOR_HOST', '127.0.0.1:1');
  return getAuth(initializeApp({ projectId: 'demo' }, randomUUID())).verifyIdToken(token);
}

const [INVALID, REFUSED] = [{ answer: 422 }, { answer: 401 }];

const OTHERS = {
  'a TypeError': [(user) => user.id, { answer: 500, reason: /reading 'id'/ }],
  'a TypeError on null': [() => null.id, { answer: 500, reason: /reading 'id'/ }],
  'JSON.parse': [() => JSON.parse(`{"pw":${SECRET}}`)],
  'JSON.parse, with a position': [() => JSON.parse('{"a":1,}')],
  'fetch, with a password': [() => fetch(`http://app:${KEY}/x@127.0.0.1/x`)],
  'fetch, with no port and an @ in its query': [
    () => fetch(`http://127.0.0.1:undefined/login?email=ann@example.com&key=${KEY}`),
  ],
  'new URL, with a password': [() => new URL(`http://app:${KEY}#x@127.0.0.1/x`)],
  Zod: [() => z.object({ pw: z.number() }).parse(input), INVALID],
  Joi: [() => Joi.object({ pw: Joi.number() }).validateAsync(input), INVALID],
  Yup: [() => yup.object({ pw: yup.number() }).validate(input), INVALID],
  Valibot: [() => v.parse(v.object({ pw: v.number() }), input), INVALID],
  "Zod's list": [() => throwing(z.object({ pw: z.number() }).safeParse(input).error.issues)(), INVALID],
  Mongoose: [() => new mongoose.Document(input, new mongoose.Schema({ pw: Number })).validate(), INVALID],
  'express-validation': [
    through(
      expressValidation.validate({
        body: expressValidation.Joi.object({ pw: expressValidation.Joi.required() }),
      }),
    ),
    { status: 400 },
  ],
  "express-validator's list": [
    through([body('pw').exists(), (req, res, next) => next(validationResult(req).array())]),
    INVALID,
  ],
  "express-validator, with the app's words": [
    through([body('day', 'Cannot set a day in the past').exists(), (req) => validationResult(req).throw()]),
    INVALID,
  ],
  'body-parser': [through(() => {}, { body: '{' }), { status: 400 }],
  'a missing page': [
    through((req, res) => res.sendFile('/no/dist/index.html')),
    { status: 404, reason: /index\.html/ },
  ],
  jsonwebtoken: [() => jsonwebtoken.verify(jsonwebtoken.sign({ exp: 1 }, KEY), KEY), REFUSED],
  jose: [() => jose.jwtVerify('x', Buffer.from(KEY)), REFUSED],
  'express-jwt: no token': [through(guard(KEY)), { status: 401 }],
  'express-jwt: no key for the token': [
    through(
      guard(() => undefined),
      bearer,
    ),
    { status: 401 },
  ],
  'firebase-admin: a bad token': [() => verifyWithFirebase('abc'), REFUSED],
};

async function errorsOf(from, cases) {
  const found = [];
  for (const [name, [action, labels]] of Object.entries(cases))
    found.push({ name, from, error: await caught(action), planted: [SECRET, KEY], ...labels });
  return found;
}

/** Gives those that need no database server. Call it inside a test, which owns the servers that it starts. */
export async function errorsWithoutDatabases() {
  return [
    ...(await errorsOf('other', OTHERS)),
    ...(await middlewareErrors()),
    ...(await errorsOf('system', SYSTEM)),
    ...(await serviceErrors()),
  ];
}

export async function realErrors() {
  return [...(await errorsWithoutDatabases()), ...(await databaseErrors())];
}
