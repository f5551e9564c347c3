// A 4xx is a warn where the server may be to blame, and stays out of the log where a visitor caused it.
import { execFileSync } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { BadRequestException } from '@nestjs/common';
import axios from 'axios';
import ejs from 'ejs';
import { byClass, createErrorHandler } from 'error-negotiator';
import * as presets from 'error-negotiator/presets';
import express from 'express';
import createError from 'http-errors';
import jsonwebtoken from 'jsonwebtoken';
import mongoose from 'mongoose';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { AppError } from '../support/corpus/own-errors.mjs';
import { available, connect, createDatabase, SECRET } from '../support/databases.mjs';
import { caught, errorWith, setUp } from '../../support/doubles.mjs';
import { closedPort, listen, request, throwing } from '../../support/hosts.mjs';
import { LOGGERS } from '../support/loggers.mjs';
import { PRESET_NAMES } from '../../support/presets.mjs';
import { REDIS_CLIENTS, REDIS_FAILURES } from '../support/redis.mjs';
import { SQL_CLIENTS } from '../support/sql-clients.mjs';

const loggers = [];
beforeAll(async () => {
  for (const open of Object.values(LOGGERS).reverse()) loggers.push(await open());
});
afterAll(() => Promise.all(loggers.map(({ close }) => close?.())));

/** Sends one request for each logger. With `said`, each must write one warn that matches it, and else only a sample. */
async function check(route, { path = '/', body, config }, status, said) {
  for (const { config: logging, lines } of loggers) {
    const own = [...PRESET_NAMES.map((name) => presets[name]()), byClass(AppError)];
    const ErrorHandler = createErrorHandler({ presets: own, ...config, ...logging });
    const app = express().use(
      express.json(),
      (req, res, next) => route(req, res, ErrorHandler, next),
      ErrorHandler.notFound(),
      ErrorHandler.middleware(),
    );
    const sent = body && {
      method: 'POST',
      body: body.length ? body : JSON.stringify(body),
      headers: { 'content-type': 'application/json' },
    };
    lines.length = 0;
    expect((await request(await listen(app), { path, ...sent })).status).toBe(status);
    const isSample = ([level]) => level === 'info' || level === 'debug';
    expect(lines.filter((line) => !isSample(line))).toEqual(
      said ? [['warn', expect.stringMatching(said)]] : [],
    );
    expect(lines.length).toBeLessThan(2);
    expect(lines.join()).not.toContain(SECRET);
  }
}

const catching = (action, wrap) => async (req, res, E) =>
  throwing(wrap(await caught(() => action(req)), E))();
const guarded = (action) => catching(action, (cause, E) => new E(401, 'log_in', { cause }));
const bug = (req) => req.user.id;
const refused = async () => fetch(`http://127.0.0.1:${await closedPort()}`);
const answering = (status) => async () =>
  axios.get(await listen((req, res) => res.writeHead(status).end()), { proxy: false });
const sendFile = (nameOf) => (req, res) => res.sendFile(nameOf(req));
const Thing = mongoose.createConnection().model('Thing', new mongoose.Schema({}, { autoCreate: false }));
const DOWN = 'connect ECONNREFUSED 127.0.0.1:5432';

it.each([
  ['a TypeError as the cause', guarded(bug), {}, 401, /(?=[^]*a bug stands)[^]*reading 'id'[^]*blame\.test/],
  [
    'a ReferenceError in http-errors',
    catching(
      () => eval('nope'),
      (e) => createError(400, e),
    ),
    {},
    400,
    /nope is not defined/,
  ],
  [
    "a bug's text alone",
    catching(bug, (e) => createError(400, e.message)),
    {},
    400,
    /reading 'id'.*a bug|a bug.*reading 'id'/,
  ],
  [
    "a bug in Nest's exception",
    catching(bug, (e) => new BadRequestException(e)),
    {},
    400,
    /reading 'id'[^]*blame\.test/,
  ],
  ['a refused fetch', guarded(refused), {}, 401, /ECONNREFUSED 127.0.0.1:\d+/],
  ["another server's 503", guarded(answering(503)), {}, 401, /status code 503/],
  ["an outage's text in a plain error", throwing(errorWith({ status: 401 }, DOWN)), {}, 401, DOWN],
  ["an outage's text in a trusted class", throwing(new AppError(401, DOWN)), {}, 401, DOWN],
  ["an outage's text in a list", throwing(new BadRequestException([DOWN])), {}, 400, DOWN],
  ['a missing build', sendFile(() => '/no/dist/index.html'), {}, 404, '/no/dist/index.html'],
  [
    'a missing build, at any path',
    sendFile(() => '/no/dist/index.html'),
    { path: '/orders/7' },
    404,
    '/no/dist/index.html',
  ],
  [
    'an id that the server made up',
    () => Thing.findById('undefined'),
    { path: '/things/7' },
    400,
    /did not carry _id/,
  ],
  [
    'the cause of an error that the app mapped',
    catching(bug, (cause) => errorWith({ code: 'E_GUARD', cause })),
    { config: { constructors: { E_GUARD: (err, req, E) => new E(401) } } },
    401,
    /reading 'id'/,
  ],

  ['bad JSON', () => {}, { body: '{' }, 400],
  ['a wrong token', () => jsonwebtoken.verify('x', 'k'), {}, 401],
  ['a wrong token in a catch', guarded(() => jsonwebtoken.verify('x', 'k')), {}, 401],
  ['an unknown route', (req, res, E, next) => next(), { path: '/nowhere' }, 404],
  ...['/logo.png', '/a/b%20c.png', '/guide/'].map((path) => [
    `the static file ${path}`,
    (req, res, E, next) => express.static('docs', { fallthrough: false })(req, res, next),
    { path },
    404,
  ]),
  [
    'a file named after an id',
    sendFile(({ url }) => `/no/avatar-${url.split('/')[2]}.png`),
    { path: '/users/7/photo' },
    404,
  ],
  [
    'a file named in the query',
    sendFile(({ query }) => `/no/${query.name}.pdf`),
    { path: '/?name=terms' },
    404,
  ],
  ["another server's 404", guarded(answering(404)), {}, 401],
  ['a bad URL for fetch', guarded(({ body }) => fetch(body.url)), { body: { url: 'x' } }, 401],
  ['a bad URL in the body', guarded(({ body }) => new URL(body.url)), { body: { url: 'x' } }, 401],
  [
    'an address that the visitor gave',
    guarded(({ body }) => fetch(body.url)),
    { body: { url: `http://127.0.0.1:${await closedPort()}/hook` } },
    401,
  ],
  [
    "a visitor's text that reads like an outage",
    ({ body }, res, E) => throwing(new E(404, `No user ${body.name}`))(),
    { body: { name: DOWN } },
    404,
  ],
  ["the app's words", throwing(createError(400, 'Role is not defined')), {}, 400],
  ['a malformed ObjectId', () => Thing.findById('abc'), { path: '/things/abc' }, 400],
  [
    'a file that the app mapped',
    (req, res, E) => readFile('/no/a.png').catch(E.mapErrors({ ENOENT: new E(404) })),
    {},
    404,
  ],
  [
    'an outage that the app mapped',
    (req, res, E) => refused().catch(E.mapErrors({ ECONNREFUSED: () => new E(424) })),
    {},
    424,
  ],
  [
    'a bug that a constructor mapped',
    bug,
    { config: { constructors: { TypeError: (cause, req, E) => new E(400, 'x', { cause }) } } },
    400,
  ],
])('%s', (_, route, options, status, said) => check(route, options, status, said));

it.skipIf(!available.redis).each(Object.entries(REDIS_CLIENTS))('%s that is down', (_, open) =>
  check(
    guarded(async () => throwing(await REDIS_FAILURES.reset(open))()),
    {},
    401,
    /an outage/,
  ),
);

for (const { library, kind, open, isMissing } of SQL_CLIENTS.filter(({ kind }) => kind !== 'sqlite')) {
  describe.skipIf(isMissing)(`${library} on ${kind}`, () => {
    let at, client;
    const row = (more) => ({ email: `${SECRET}@b.example`, name: SECRET, ...more });
    const taken = row({ email: `${SECRET}@a.example` });
    const insert = ({ body }) => client.insert(body);
    beforeAll(async () => (client = await open((at = await createDatabase(kind)))));
    afterAll(() => client.close());

    it.each([
      ['a duplicate', insert, { body: taken }, 409],
      ['a null', insert, { body: row({ name: null }) }, 422],
      ['an unknown team', insert, { body: row({ team: 9 }) }, 409],
      [
        'an unknown team in the path',
        () => client.insert(row({ team: 9 })),
        { path: '/teams/9/people', body: row() },
        409,
      ],
      ['a long text', insert, { body: row({ nick: 'n'.repeat(20) }) }, 422],
      ['a team that has people', () => client.run('delete from teams'), { path: '/teams/lions' }, 409],
      [
        "the server's duplicate",
        () => client.insert(taken),
        { body: { note: 'hi' } },
        409,
        /did not carry email/,
      ],
      [
        "the server's null",
        () => client.insert(row({ name: null })),
        { body: row() },
        422,
        /did not carry name/,
      ],
      ["the server's check", () => client.insert(row({ age: 3 })), { body: row() }, 422, /grown_up/],
      ...(library === 'Prisma'
        ? []
        : [
            [
              "the server's team",
              () => client.insert(row({ team: 9 })),
              { body: row() },
              409,
              /did not carry team/,
            ],
          ]),
    ])('%s', (_, route, options, status, said) => check(route, options, status, said));

    it('an outage behind a guard', async () => {
      const down = await open({ ...at, port: await closedPort() });
      await check(
        guarded(() => down.insert(row())),
        {},
        401,
        /ECONNREFUSED|reach database server/,
      ).finally(() => down.close());
    });

    if (kind !== 'postgres') return;
    it('a sequence that is behind', async () => {
      const admin = await connect(at);
      await admin.query(
        'create table boats (id serial primary key, seats int); insert into boats select generate_series(1, 20)',
      );
      await admin.end();
      await check(
        () => client.run('insert into boats (seats) values (1)'),
        { body: { seats: 1 } },
        409,
        /did not carry id/,
      );
      await check(() => client.run('insert into boats (id) values (1)'), { body: { id: 1 } }, 409);
    });

    // Prisma checks a value's type itself.
    if (library === 'Prisma') return;
    it.each([
      ['undefined', '/teams/7', /did not carry[^]*integer|integer[^]*did not carry/],
      ['abc', '/teams/abc'],
      ['NaN', '/teams/abc'],
    ])('the id %s at %s', (team, path, said) =>
      check(() => client.insert(row({ team })), { path }, 400, said),
    );
  });
}

describe('a record', () => {
  const recordOf = (thrown, config, req) => {
    const { ErrorHandler, records } = setUp({ sample4xx: false, ...config });
    const { body } = ErrorHandler.toReply(thrown, req);
    return { ...records[0], body };
  };

  it('has a text that the client did not get, scrubbed', () => {
    const text = `Duplicate entry '${SECRET}' for key 'email'`;
    for (const thrown of [
      createError(409, text),
      new BadRequestException({ message: 'No', why: { text } }),
      new AppError(422, 'No', { errors: [{ message: text }] }),
    ]) {
      const record = recordOf(thrown, { presets: [byClass(AppError)] });
      expect([record.level, JSON.stringify(record.body).includes('Duplicate')]).toEqual(['debug', false]);
      expect(record.text).toContain("Duplicate entry ? for key 'email'");
    }
    expect(recordOf(createError(403, 'Not in the beta', { expose: false })).text).toContain(
      'Not in the beta',
    );
  });

  it('blames nobody for a duplicate when the body was not parsed, or there is no request', () => {
    const thrown = errorWith({ name: 'AdapterError', code: 'E_UNIQUE', attrNames: ['email'] });
    const levelWith = (req) => recordOf(thrown, { presets: [presets.waterline()] }, req).level;
    const fetched = new Request('http://127.0.0.1/users', { method: 'POST', body: '{}' });
    expect([undefined, fetched, { url: '/users', headers: {} }].map(levelWith)).toEqual([
      'debug',
      'debug',
      'warn',
    ]);
  });

  it.each([
    [
      new AppError(undefined, 'No crate'),
      { presets: [byClass(AppError)] },
      /byClass\(AppError\) found no status.*byClass\(AppError, \(err, req, ErrorHandler\) => /,
    ],
    [
      new AppError(401, 'Bad key'),
      { strictStatus: true },
      /status 401; only if that is yours.*byClass\(AppError\)/,
    ],
    [
      errorWith({ status: 401 }),
      { strictStatus: true },
      /status 401; only if that is yours.*a preset of your own\)/,
    ],
    [
      createError(502, errorWith({ isAxiosError: true, status: 401, response: { status: 401 } })),
      {},
      /status 401 may be another server's.*new ErrorHandler/,
    ],
  ])('says which setting declined an error, and what to write: %#', (thrown, config, advice) => {
    expect(recordOf(thrown, config).text).toMatch(advice);
  });

  it('has the code of a cause where pino prints it', () => {
    const cause = errorWith({ code: 'E_FULL' });
    expect(recordOf(new Error('Could not save', { cause })).err.code).toBe('E_FULL');
    expect(recordOf(new Error('Outer', { cause: errorWith({ code: 'E_SAVE', cause }) })).err).toMatchObject({
      code: 'E_SAVE',
      causeCode: 'E_FULL',
    });
  });

  it.each([
    { errors: [{ message: 'Sender not verified' }] },
    { error: { message: 'Sender not verified' } },
    [{ message: 'Sender not verified' }],
  ])('has the message inside %j under debug alone', (thrown) => {
    const { text, body } = recordOf(thrown, { debug: true });
    for (const each of [text.split('\n')[0], body.debug.message])
      expect(each).toContain('Sender not verified');
    expect(recordOf(thrown).text).not.toContain('Sender');
  });
});

it.each([
  [true, /^DEBUG GET \/a 404 no_such_user\nDEBUG GET \/a 401 log_in\n$/],
  [false, /^\{"level":20.*"msg":"GET \/a 404 no_such_user"\}\n\{"level":20.*401 log_in"\}\n$/],
])('prints each 4xx on one line under debug, in a terminal: %s', (isTTY, lines) => {
  const program = `process.stdout.isTTY = ${isTTY};
    const E = require('error-negotiator')({ debug: true, sample4xx: false });
    for (const error of [new E(404, 'no_such_user'), new E(401, 'log_in')]) E.toReply(error, { method: 'GET', url: '/a' });`;
  expect(
    execFileSync(process.execPath, ['-e', program], {
      encoding: 'utf8',
      env: { ...process.env, NODE_ENV: '' },
    }),
  ).toMatch(lines);
});

it("keeps the lines of a template's excerpt on the page", async () => {
  const { ErrorHandler } = setUp({ debug: true, formats: ['html'] });
  const page = await (
    await ErrorHandler.toResponse(await caught(() => ejs.render('<p>\n<%= nope %>\n</p>')))
  ).text();
  expect(page).toMatch(
    /<h2>ReferenceError: ejs:2<\/h2><pre> +1\| &lt;p&gt;\n &gt;&gt; 2\|[^]*nope is not defined<\/pre>/,
  );
});
