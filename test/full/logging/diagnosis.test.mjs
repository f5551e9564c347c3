// Realistic failures, beside Express's own handler. Each has the fact that a developer needs, and a secret.
import { execFileSync } from 'node:child_process';
import { createDecipheriv, scryptSync } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import axios from 'axios';
import { plainToInstance } from 'class-transformer';
import * as cv from 'class-validator';
import { createErrorHandler } from 'error-negotiator';
import { classValidator, jwt, sql, zod } from 'error-negotiator/presets';
import express from 'express';
import got from 'got';
import createError from 'http-errors';
import Joi from 'joi';
import jsonwebtoken from 'jsonwebtoken';
import knex from 'knex';
import ky from 'ky';
import mysql from 'mysql2/promise';
import passport from 'passport';
import OAuth2Strategy from 'passport-oauth2';
import pg from 'pg';
import pino from 'pino';
import superagent from 'superagent';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { z } from 'zod';
import { available, createDatabase } from '../support/databases.mjs';
import { caught, recorder } from '../../support/doubles.mjs';
import { closedPort, listen, request, throwing } from '../../support/hosts.mjs';
import { guardConnections, KEY, MORE_SDKS, refusing, SDKS } from '../support/sdks.mjs';

const strayed = guardConnections();
afterAll(() => expect(strayed).toEqual([]));

const SENT = {
  password: 'hunter2-pw',
  pin: 482913,
  apiKey: 'sk-from-the-client',
  email: 'ann@private.example',
};
const [BEARER, COOKIE] = ['bearer-of-the-client', 'session-of-the-client'];
const SECRETS = [...Object.values(SENT), BEARER, COOKIE, KEY].map(String);

const service = (status) => listen(refusing(status));
const htmlPage = () => listen((req, res) => res.end('<!DOCTYPE html><title>Maintenance</title>'));
const headers = { authorization: `Bearer ${KEY}` };
const wrapped = async (prefix, action) => {
  const cause = await caught(action);
  throw new Error(`${prefix}: ${cause.message}`, { cause });
};
class Input {}
cv.IsInt()(Input.prototype, 'email');

/** What pino and a text logger wrote, and what Express prints for the same route. */
async function logsOf(route) {
  const [lines, text] = [[], recorder()];
  const printed = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => printed.mockRestore());
  const presets = [zod(), classValidator(), sql(), jwt()];
  const loggers = [
    pino({ level: 'debug', base: null, timestamp: false }, { write: (line) => lines.push(line) }),
    text.logging,
  ];

  for (const handlers of [
    ...loggers.map((logging) => [createErrorHandler({ logging, presets }).middleware()]),
    [],
  ]) {
    const app = express()
      .set('env', 'production')
      .use(express.json(), route, ...handlers);
    await request(await listen(app), {
      method: 'POST',
      path: '/?code=1',
      body: JSON.stringify(SENT),
      headers: {
        'content-type': 'application/json',
        authorization: `Bearer ${BEARER}`,
        cookie: `sid=${COOKIE}`,
      },
    });
  }
  await vi.waitFor(() => expect(printed).toHaveBeenCalled(), 60_000);
  expect(lines).toHaveLength(1);
  const { level } = JSON.parse(lines[0]);
  return {
    level: pino.levels.labels[level],
    ours: [lines[0].replaceAll('\\"', '"'), text.printed()],
    stock: printed.mock.calls.join(),
  };
}

async function check(_, route, level, ...facts) {
  const { ours, stock, level: logged } = await logsOf(route);
  expect(logged).toBe(level);
  for (const log of ours) {
    for (const fact of facts) expect(log).toMatch(fact);
    for (const secret of SECRETS) expect(log).not.toContain(secret);
    // Wherever Express shows the line that failed.
    if (stock.includes('diagnosis.test.mjs')) expect(log).toContain('diagnosis.test.mjs');
  }
}

it.each([
  ['a missing member', ({ body }) => body.user.id, 'error', "reading 'id'"],
  ['BigInt', ({ body }) => BigInt(body.password), 'error', 'to a BigInt'],
  ['scrypt', ({ body }) => scryptSync(body.pin, 'salt', 8), 'error', '"password" argument', 'type number'],
  ['an encoding', ({ body }) => Buffer.from('a', body.apiKey), 'error', 'Unknown encoding'],
  ['a pattern', ({ body }) => new RegExp(`(${body.password}`), 'error', 'Unterminated group'],
  ['a cipher', () => createDecipheriv('aes-256-cbc', KEY, 'iv'.repeat(8)), 'error', 'Invalid key length'],
  [
    'a message with the token',
    (req) => throwing(new Error(`No user for ${req.get('authorization')}`))(),
    'error',
    'No user for Bearer',
  ],
  [
    'a message with the cookie',
    (req) => throwing(new Error(`Stale ${req.get('cookie')}`))(),
    'error',
    'Stale sid=',
  ],
  [
    'a cause with the password',
    ({ body }) => wrapped('Login', throwing(new Error(`bad ${body.password}`))),
    'error',
    'Login: bad',
  ],
  ['a thrown string', ({ body }) => throwing(`wrong key ${body.apiKey}`)(), 'error', 'wrong key'],
  ['a thrown object', ({ body }) => throwing({ reason: 'quota', user: body })(), 'error', 'quota'],
  [
    'several failures',
    () => Promise.any([Promise.reject(new RangeError('first one'))]),
    'error',
    'first one',
  ],
  ['a missing view', (req, res) => res.render('home'), 'error', 'No default engine'],
  ['a missing module', () => createRequire(import.meta.url)('./mailer'), 'error', "'./mailer'"],
  ['a child process', () => execFileSync('no-such-program'), 'error', 'no-such-program', 'ENOENT'],

  ['a missing file', () => readFileSync('/no/config.json'), 'error', '/no/config.json'],
  [
    'a broken file',
    () => wrapped('config.json', () => JSON.parse(`{"a":${KEY}}`)),
    'error',
    'config.json: Unexpected token',
  ],
  [
    'its text alone',
    async () => throwing(new Error(`config.json: ${(await caught(() => JSON.parse(KEY))).message}`))(),
    'error',
    'config.json: Unexpected token',
  ],
  ['a trailing comma', () => JSON.parse(`{"key":"${KEY}",}`), 'error', /position \d+/],
  ['an unset variable', () => JSON.parse(process.env.NO_SUCH), 'error', '"undefined" is not valid JSON'],
  [
    'a bad address',
    () => throwing(new Error(`Cannot reach redis://app:${KEY}@cache:6379`))(),
    'error',
    'cache:6379',
  ],
  ['no signing key', ({ body }) => jsonwebtoken.sign(body, undefined), 'error', 'secretOrPrivateKey'],

  ['a page for JSON', async () => (await fetch(await htmlPage())).json(), 'error', 'HTML'],
  [
    'a thrown Response',
    async () => throwing(await fetch(`${await service(503)}/rates?key=${KEY}`))(),
    'error',
    /127.0.0.1:\d+\/rates/,
    /status"?: ?503/,
    'their-id',
  ],
  [
    'a refused fetch',
    async () => fetch(`http://127.0.0.1:${await closedPort()}/?key=${KEY}`),
    'error',
    /ECONNREFUSED 127.0.0.1:\d+/,
  ],
  [
    'axios',
    async ({ body }) =>
      axios.post(`charges?key=${KEY}`, body, { baseURL: `${await service(500)}/v1`, headers, proxy: false }),
    'error',
    /method"?: ?.POST/,
    /:\d+\/v1\/charges/,
    'their-id',
  ],
  [
    'got',
    async () => got(`${await service(404)}/users?key=${KEY}`, { headers }),
    'error',
    '/users',
    /status"?: ?404/,
  ],
  [
    'ky',
    async () => ky(`${await service(404)}/users?key=${KEY}`, { headers }),
    'error',
    '/users',
    'their-id',
  ],
  [
    'superagent',
    async () => superagent.put(`${await service(409)}/users`).set(headers),
    'error',
    '/users',
    'PUT',
  ],
  [
    'S3',
    async () => SDKS.S3(await service(403)),
    'error',
    'S3ServiceException',
    /status"?: ?403/,
    'their-id',
  ],
  [
    'Stripe',
    async () => SDKS.Stripe(await service(401)),
    'error',
    'StripeAuthenticationError',
    'their-id',
    'upstream() would',
  ],
  ['graphql-request', async () => SDKS['graphql-request'](await service(500)), 'error', 'refuses that key'],
  ['Meilisearch', async () => SDKS.Meilisearch(await service(403)), 'error', '/indexes'],
  ['Contentful', async () => MORE_SDKS.Contentful(await service(401)), 'error', '401 Unauthorized'],
  [
    'passport-oauth2',
    async (req, res, next) => {
      const tokenURL = `http://127.0.0.1:${await closedPort()}`;
      const strategy = new OAuth2Strategy(
        { authorizationURL: tokenURL, tokenURL, clientID: 'c', clientSecret: KEY },
        () => {},
      );
      passport.authenticate(strategy)(req, res, next);
    },
    'error',
    'Failed to obtain access token',
    'ECONNREFUSED',
  ],

  ['a missing page', (req, res) => res.sendFile('/no/dist/index.html'), 'warn', '/no/dist/index.html'],
  [
    'Zod',
    ({ body }) => z.object({ email: z.enum(['a']) }).parse(body),
    'info',
    'ZodError',
    'email (invalid_value)',
  ],
  [
    'class-validator',
    ({ body }) => cv.validateOrReject(plainToInstance(Input, body)),
    'info',
    'email (isInt)',
  ],
  [
    'Joi, with no preset',
    ({ body }) => Joi.object({ email: Joi.string().pattern(/^$/) }).validateAsync(body),
    'error',
    'email (string.pattern.base)',
    'joi() would',
  ],
  [
    'an expired token',
    () => jsonwebtoken.verify(jsonwebtoken.sign({}, KEY, { expiresIn: -1 }), KEY),
    'info',
    'TokenExpiredError',
  ],
  [
    'a refusal that quotes',
    ({ body }) => throwing(createError(403, `${body.apiKey} is revoked`))(),
    'info',
    'is revoked',
  ],
])('%s', check);

describe.skipIf(!available.postgres || !available.mariadb)('SQL', () => {
  let pool, maria, builder;
  beforeAll(async () => {
    const at = await createDatabase('postgres');
    pool = new pg.Pool(at);
    builder = knex({ client: 'pg', connection: at });
    const { kind, ...address } = await createDatabase('mariadb');
    maria = mysql.createPool(address);
    await pool.query("insert into people (email, name) values ($1, 'Ann')", [SENT.email]);
  });
  afterAll(() => Promise.all([pool.end(), maria.end(), builder.destroy()]));
  const query =
    (text) =>
    ({ body }) =>
      pool.query(text, [body.email]);

  it.each([
    [
      'an ambiguous column',
      query('select id from teams, teams b where $1 = $1'),
      'error',
      'reference "id" is ambiguous',
    ],
    [
      'the same in Knex',
      ({ body }) => builder('teams').crossJoin('teams as b').select('id').whereRaw('? = ?', [body.email, 1]),
      'error',
      'reference "id" is ambiguous',
    ],
    [
      'a misspelt column',
      query('select emial from people where email = $1'),
      'error',
      '"emial"',
      '"people.email"',
      /position"?: ?"?8/,
    ],
    ['a missing table', query('select x.a from people where email = $1'), 'error', 'table "x"'],
    [
      'a missing cast',
      query('select 1 from people where age = $1::text'),
      'error',
      'integer = text',
      'explicit type casts',
    ],
    ['a syntax error', query('select * form people where email = $1'), 'error', '"form"'],
    [
      'a forgotten column',
      query('insert into people (nick, password) values (null, $1)'),
      'warn',
      'column "name"',
    ],
    ['a check', query('insert into people (name, age) values ($1, 3)'), 'warn', 'grown_up'],
    [
      'a duplicate',
      query("insert into people (email, name) values ($1, 'B')"),
      'info',
      'people_email_key',
      '23505',
    ],
    [
      'MariaDB: a misspelt column',
      ({ body }) => maria.query('select emial from people where email = ?', [body.email]),
      'error',
      "'emial'",
      'where email = ?',
    ],
    [
      'MariaDB: a forgotten column',
      ({ body }) => maria.query('insert into people (email) values (?)', [body.email]),
      'warn',
      "'name'",
    ],
  ])('%s', check);
});
