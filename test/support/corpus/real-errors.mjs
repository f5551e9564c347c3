// Errors that real libraries throw. Each is `{ name, from, error }`, and may have the status that a server `sent`.
import { execFileSync } from 'node:child_process';
import { createPrivateKey } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { connect } from 'node:net';
import { gunzipSync } from 'node:zlib';
import axios from 'axios';
import express from 'express';
import { expressjwt } from 'express-jwt';
import expressValidation from 'express-validation';
import { body, validationResult } from 'express-validator';
import got from 'got';
import Joi from 'joi';
import * as jose from 'jose';
import jsonwebtoken from 'jsonwebtoken';
import ky from 'ky';
import mongoose from 'mongoose';
import nodeFetch3 from 'node-fetch';
import nodeFetch2 from 'node-fetch2';
import superagent from 'superagent';
import * as v from 'valibot';
import * as yup from 'yup';
import { z } from 'zod';
import { available, createDatabase, SECRET } from '../databases.mjs';
import { caught } from '../doubles.mjs';
import { closedPort, listen, request, throwing } from '../hosts.mjs';
import { outagesOf } from '../outages.mjs';
import { REDIS_CLIENTS, REDIS_FAILURES } from '../redis.mjs';
import { KEY, MORE_SDKS, refusing, SDKS } from '../sdks.mjs';
import { SQL_CLIENTS } from '../sql-clients.mjs';

const row = (more) => ({ email: `${SECRET}@b.example`, name: SECRET, ...more });
const REFUSALS = {
  duplicate: ({ insert }) => insert(row({ email: `${SECRET}@a.example` })),
  'missing value': ({ insert }) => insert(row({ name: null })),
  check: ({ insert }) => insert(row({ age: 3 })),
  'foreign key': ({ insert }) => insert(row({ team: 9 })),
  'misspelt column': ({ run }) => run(`select nope from people where name = '${SECRET}'`),
};

async function databaseErrors() {
  const found = [];
  for (const { library, kind, open } of SQL_CLIENTS.filter(({ isMissing }) => !isMissing)) {
    const add = (failure, error) => found.push({ name: `${library} on ${kind}: ${failure}`, error });
    const at = await createDatabase(kind);
    const client = await open(at);
    for (const [name, action] of Object.entries(REFUSALS)) add(name, await caught(() => action(client)));
    await client.close();
    for (const [name, suffer] of outagesOf({ kind, library }))
      add(name, await suffer(open, at, ({ insert }) => insert(row())));
  }
  for (const [library, open] of Object.entries(available.redis ? REDIS_CLIENTS : {}))
    for (const [name, fail] of Object.entries(REDIS_FAILURES))
      found.push({ name: `${library}: ${name}`, error: await fail(open) });
  return found.map((each) => ({ ...each, from: 'database' }));
}

const checked = (res) => (res.ok ? res : Promise.reject(res));
const signal = (ms) => ms && AbortSignal.timeout(ms);
export const HTTP_CLIENTS = {
  fetch: (url, ms) => fetch(url, { signal: signal(ms) }).then(checked),
  axios: (url, timeout) => axios.get(url, { proxy: false, timeout }),
  got: (url, request) => got(url, { retry: { limit: 0 }, timeout: { request } }),
  ky: (url, timeout = false) => ky(url, { retry: 0, timeout }),
  superagent: (url, timeout = 0) => superagent.get(url).timeout(timeout),
  'node-fetch 2': (url, timeout) => nodeFetch2(url, { timeout }).then(checked),
  'node-fetch 3': (url, ms) => nodeFetch3(url, { signal: signal(ms) }).then(checked),
};

async function serviceErrors() {
  const [denying, silent] = [await listen(refusing(401)), await listen(() => {})];
  const [broken, down] = [await listen(refusing(503)), `http://127.0.0.1:${await closedPort()}`];
  const path = `/rates?key=${KEY}`;
  const calls = [
    ...Object.entries(HTTP_CLIENTS).flatMap(([name, get]) => [
      [`${name}: 401`, () => get(denying + path), 401],
      [`${name}: 503`, () => get(broken + path), 503],
      [`${name}: refused`, () => get(down + path)],
      [`${name}: timed out`, () => get(silent + path, 20)],
    ]),
    ...Object.entries({ ...SDKS, ...MORE_SDKS }).map(([name, call]) => [
      `${name}: 401`,
      () => call(denying),
      401,
    ]),
    ...Object.entries(SDKS).map(([name, call]) => [`${name}: refused`, () => call(down)]),
  ];
  const found = [];
  for (const [name, call, sent] of calls)
    found.push({ name, from: 'service', sent, error: await caught(call) });
  return found;
}

const SYSTEM = {
  'a missing file': () => readFileSync('/no/config.json'),
  'a refused connection': async () => once(connect(await closedPort(), '127.0.0.1'), 'connect'),
  'a missing program': () => execFileSync('no-such-program'),
  'a failed program': () => execFileSync(process.execPath, ['-e', 'process.exit(3)'], { stdio: 'ignore' }),
  'a missing module': () => createRequire(import.meta.url)('./mailer'),
  zlib: () => gunzipSync('x'.repeat(20)),
  OpenSSL: () => createPrivateKey('x'),
  "Node's own check": () => readFileSync({}),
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

const OTHERS = {
  'a TypeError': (user) => user.id,
  'a TypeError on null': () => null.id,
  'JSON.parse': () => JSON.parse(`{"pw":${SECRET}}`),
  'JSON.parse, with a position': () => JSON.parse('{"a":1,}'),
  'fetch, with a password': () => fetch(`http://app:${KEY}/x@127.0.0.1/x`),
  'new URL, with a password': () => new URL(`http://app:${KEY}#x@127.0.0.1/x`),
  Zod: () => z.object({ pw: z.number() }).parse(input),
  Joi: () => Joi.object({ pw: Joi.number() }).validateAsync(input),
  Yup: () => yup.object({ pw: yup.number() }).validate(input),
  Valibot: () => v.parse(v.object({ pw: v.number() }), input),
  "Zod's list": () => throwing(z.object({ pw: z.number() }).safeParse(input).error.issues)(),
  Mongoose: () => new mongoose.Document(input, new mongoose.Schema({ pw: Number })).validate(),
  'express-validation': through(
    expressValidation.validate({
      body: expressValidation.Joi.object({ pw: expressValidation.Joi.required() }),
    }),
  ),
  "express-validator's list": through([
    body('pw').exists(),
    (req, res, next) => next(validationResult(req).array()),
  ]),
  "express-validator, with the app's words": through([
    body('day', 'Cannot set a day in the past').exists(),
    (req) => validationResult(req).throw(),
  ]),
  'body-parser': through(() => {}, { body: '{' }),
  'a missing page': through((req, res) => res.sendFile('/no/dist/index.html')),
  jsonwebtoken: () => jsonwebtoken.verify(jsonwebtoken.sign({ exp: 1 }, KEY), KEY),
  jose: () => jose.jwtVerify('x', Buffer.from(KEY)),
  'express-jwt: no token': through(guard(KEY)),
  'express-jwt: no key for the token': through(
    guard(() => undefined),
    bearer,
  ),
};

async function errorsOf(from, actions) {
  const found = [];
  for (const [name, action] of Object.entries(actions))
    found.push({ name, from, error: await caught(action) });
  return found;
}

/** Call it inside a test, which owns the servers that it starts. */
export async function realErrors() {
  return [
    ...(await errorsOf('other', OTHERS)),
    ...(await errorsOf('system', SYSTEM)),
    ...(await serviceErrors()),
    ...(await databaseErrors()),
  ];
}
