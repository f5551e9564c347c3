// What people see: the bytes that each logger wrote.
import { execFileSync } from 'node:child_process';
import { Console } from 'node:console';
import { Writable } from 'node:stream';
import { createErrorHandler } from 'error-negotiator';
import { jwt } from 'error-negotiator/presets';
import fc from 'fast-check';
import jsonwebtoken from 'jsonwebtoken';
import pino from 'pino';
import { prettyFactory } from 'pino-pretty';
import { describe, expect, it, onTestFinished } from 'vitest';
import winston from 'winston';
import { caught, errorWith, replyTo } from '../support/doubles.mjs';
import { recipe } from '../support/examples.mjs';
import { throwing } from '../support/hosts.mjs';
import { lift } from '../support/sails.mjs';

const streamTo = (write) =>
  new Writable({ write: (chunk, encoding, done) => done(void write(String(chunk))) });
const winstonWith = (format) => (write) =>
  winston.createLogger({
    level: 'debug',
    format,
    transports: [new winston.transports.Stream({ stream: streamTo(write) })],
  });
const LOGGERS = {
  pino: (write) => pino({ level: 'debug', base: null, timestamp: false }, { write }),
  'pino-pretty': (write) =>
    pino({ level: 'debug' }, { write: (line) => write(prettyFactory({ colorize: false })(line)) }),
  'winston, as JSON': winstonWith(winston.format.json()),
  'winston, as text': winstonWith(winston.format.printf(({ message, stack = '' }) => `${message} ${stack}`)),
  console: (write) => new Console(streamTo(write)),
};

async function written(logger, config, make, req) {
  let bytes = '';
  const ErrorHandler = createErrorHandler({ logging: LOGGERS[logger]((text) => (bytes += text)), ...config });
  const { body } = await replyTo(ErrorHandler, await make(ErrorHandler), req);
  return { bytes, body };
}
const badToken = () => caught(() => jsonwebtoken.verify('x', 'k'));

it("writes a refusal cleanly as pino's JSON", async () => {
  expect(
    (await written('pino', { presets: [jwt()], sample4xx: false }, badToken, { method: 'GET', url: '/me' }))
      .bytes,
  ).toBe(
    '{"level":20,"method":"GET","path":"/me","status":401,"err":{"type":"ErrorHandler","message":"invalid_token","stack":"ErrorHandler: invalid_token","name":"ErrorHandler","status":401,"statusCode":401,"cause":{"name":"JsonWebTokenError"}},"msg":"GET /me 401 invalid_token"}\n',
  );
});

describe.each(Object.keys(LOGGERS))('%s', (logger) => {
  it("names a refusal's original, with no stack and nothing dangling", async () => {
    const { bytes } = await written(
      logger,
      { sample4xx: false },
      (E) => new E(409, 'taken', { cause: errorWith({ name: 'Clash', code: 'E7' }) }),
    );
    expect(bytes).toMatch(/Clash[^]*E7/);
    expect(bytes).not.toMatch(/private text|taken: |caused by: | {4}at /);
  });

  it.each([{ debug: true }, { logLevel: () => 'warn' }])(
    'has the stack and causes of a 403 under %o',
    async (config) => {
      const { bytes } = await written(
        logger,
        config,
        (E) => new E(403, 'no', { cause: new Error('role is guest') }),
      );
      expect(bytes).toMatch(/ErrorHandler: no(?:\n|\\n) +at .*records\.test[^]*role is guest/);
    },
  );

  it("has an error's own members under debug alone, and never a request or credentials", async () => {
    const req = { headers: { cookie: 'sid=s3cret-1' } };
    const members = {
      orderId: 'order-7',
      items: [{ sku: 'sku-9', apiKey: 's3cret' }],
      note: 'for s3cret-1',
      req,
      config: { url: 's3cret' },
      client: new (class Client {
        key = 's3cret';
      })(),
      call: { transformRequest: [], data: 's3cret' },
    };
    for (const thrown of [errorWith(members), members, new Error('outer', { cause: errorWith(members) })]) {
      const { bytes } = await written(logger, { debug: true }, () => thrown, req);
      expect(bytes).toMatch(/order-7[^]*sku-9/);
      expect(bytes).not.toContain('s3cret');
      expect((await written(logger, {}, () => thrown, req)).bytes).not.toContain('order-7');
    }
  });
});

describe("the request's own secrets", () => {
  const carriers = [
    ...[
      'password',
      'newPassword',
      'client_secret',
      'refreshToken',
      'api-key',
      'apiKey',
      'PIN',
      'otpCode',
      'cardNumber',
    ].flatMap((name) => [
      (value) => ({ body: { user: [{ [name]: value }] } }),
      (value) => ({ query: { [name]: [value] } }),
      (value) => ({ url: `/?${new URLSearchParams({ [name]: value })}` }),
    ]),
    (value) => ({ body: { card: { number: value } } }),
    (value) => ({ headers: { authorization: `Bearer ${value}` } }),
    (value) => ({ headers: { Authorization: `Basic ${Buffer.from(`ann:${value}`).toString('base64')}` } }),
    (value) => ({ headers: { 'x-api-key': `Key ${value}` } }),
    (value) => ({ headers: { cookie: `a=1; sid=${encodeURIComponent(value)}` } }),
  ];
  const forms = [String, JSON.stringify, encodeURIComponent, (value) => value.slice(0, 25)];
  const places = [
    (text) => new Error(`Failed for ${text}.`),
    (text) => text,
    (text) => ({ error: text, given: text }),
    (text) => new Error('outer', { cause: new AggregateError([new TypeError(text)], text) }),
    (text) => errorWith({ orderId: [text] }, text),
    (text) => errorWith({ stack: `Error: a\n    at b (c.js:1:1)\nCaused by: ${text}` }),
    (text) => errorWith({ status: 503 }, text),
    (text, E) => new E(409, text, { cause: errorWith({}, text) }),
  ];

  it('appear in no record and no body.debug, whoever put them there', async () => {
    const cases = fc.record({
      rest: fc.string({ unit: 'grapheme-ascii', maxLength: 60 }),
      carry: fc.constantFrom(...carriers),
      form: fc.constantFrom(...forms),
      place: fc.constantFrom(...places),
      logger: fc.constantFrom('pino', 'console'),
      debug: fc.boolean(),
    });
    await fc.assert(
      fc.asyncProperty(cases, async ({ rest, carry, form, place, logger, debug }) => {
        const value = `m4rk${rest}`;
        const config = { debug };
        const { bytes, body } = await written(logger, config, (E) => place(form(value), E), {
          headers: {},
          ...carry(value),
        });
        expect(bytes).toContain('[redacted]');
        expect(bytes + JSON.stringify(body.debug)).not.toContain('m4rk');
      }),
      { seed: 22, numRuns: 3000 },
    );
  });

  it.each([
    [{ password: 'abc' }, 'abc'],
    [{ shipping: 'express', author: 'express', discard: 'express', cardId: 'express' }, 'express'],
  ])('are not %j', async (body, text) => {
    expect((await written('pino', {}, () => new Error(text), { body })).bytes).toContain(
      `"message":"${text}"`,
    );
  });

  it('leave the frames alone when they are short', async () => {
    const { bytes } = await written('pino', {}, () => new Error('a test'), { body: { password: 'test' } });
    expect(bytes).toMatch(/a \[redacted\].*records\.test\.mjs/);
  });

  it('are not looked for when no record is written', async () => {
    let looks = 0;
    const req = Object.defineProperty({ headers: {} }, 'body', { get: () => void looks++ });
    await replyTo(createErrorHandler({ logging: false }), new Error('bug'), req);
    await replyTo(createErrorHandler({ sample4xx: false }), errorWith({ status: 404 }), req);
    expect(looks).toBe(0);
  });

  it('are bounded in a body of any size', async () => {
    const body = {
      password: 'a'.repeat(1e6),
      tokens: Array.from({ length: 1e5 }, (_, index) => `acted${index}`),
    };
    body.self = body;
    const { bytes } = await written('pino', {}, () => new Error(`${body.password} acted1 `.repeat(2)), {
      body,
    });
    expect(bytes).toContain('"message":"[left out: too much to search]"');
  });

  it('leave nothing where a long message is cut', async () => {
    const password = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ'.repeat(2);
    for (const length of [5, 12, 20, 52]) {
      const secret = password.slice(0, length);
      for (let shift = 0; shift <= length; shift++) {
        const message = `${'.'.repeat(shift)}${`${secret} `.repeat(30_000 / length)}${'.'.repeat(shift)}`;
        const { body } = await written('pino', { debug: true }, () => new Error(message), {
          body: { secret },
        });
        expect(body.debug.message).not.toMatch(/[A-Z]/);
      }
    }
  });
});

describe('the default logger', () => {
  const printed = (isTTY, NODE_ENV) =>
    execFileSync(
      process.execPath,
      [
        '-e',
        `process.stdout.isTTY = ${isTTY};
        const E = require('error-negotiator')({ requestId: () => 'r1', sample4xx: false });
        const fail = (error) => E.negotiate({ method: 'GET', url: '/bug' }, { status() {}, json() {} })(error);
        fail(new E(404));
        fail(new TypeError('one\\nERROR forged\\u001b[2J', { cause: new Error('why') }));`,
      ],
      { encoding: 'utf8', env: { ...process.env, NODE_ENV } },
    );

  it('writes readable lines in a terminal', () => {
    expect(
      printed(true, '')
        .split('\n')
        .filter((line) => !/^ {6}at /.test(line)),
    ).toEqual([
      'ERROR GET /bug 500 one',
      '  requestId: r1',
      '  TypeError: one',
      '    | ERROR forged\\u001b[2J',
      '    Caused by Error: why',
      '',
    ]);
  });

  it.each([
    [true, 'production'],
    [false, ''],
  ])("writes pino's JSON otherwise: %s, %j", (...where) => {
    expect(JSON.parse(printed(...where))).toMatchObject({ level: 50, path: '/bug' });
  });
});

describe('sails.log', () => {
  async function visit(route, method = 'GET', path = '/', data) {
    const app = await lift({ routes: { 'GET /': route } });
    onTestFinished(app.lower);
    return { ...app, ...(await app.http(method, path, data)) };
  }

  it("has a message's first line as its headline", async () => {
    const { printed } = await visit(throwing(new Error(`Could not save.\n${'More words. '.repeat(40)}`)));
    expect(printed('error').split('\n')[0]).toBe('error: GET / 500 Could not save. {');
  });

  it("warns of an action's own bad record, with the stack, but not of a blueprint's", async () => {
    const app = await visit(async function createUser(req) {
      await req._sails.models.user.create({});
    });
    expect([app.status, app.printed('warn')]).toEqual([
      422,
      expect.stringMatching(/422 bad_fields: [^]*`email`[^]*at createUser/),
    ]);
    app.lines.length = 0;
    expect([(await app.http('POST', '/user', {})).status, app.printed('warn')]).toEqual([422, '']);
  });
});

it("captures records in a test, and maps a validator's error over the server's data, as the manual shows", async () => {
  const { ErrorHandler, entries: records } = await recipe('docs/logging.md', 'entries');
  await replyTo(ErrorHandler, new Error('boom'));
  await replyTo(ErrorHandler, new ErrorHandler(404));
  expect(records).toEqual([expect.stringContaining('500 boom'), expect.stringContaining('404 not_found')]);

  const { loadSettings, ErrorHandler: Class } = await recipe('docs/presets.md', 'loadSettings');
  expect((await replyTo(Class, await caught(() => loadSettings({})))).status).toBe(500);
});
