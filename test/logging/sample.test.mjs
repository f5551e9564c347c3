import { EventEmitter, once } from 'node:events';
import { connect } from 'node:net';
import { zod } from 'error-negotiator/presets';
import createError from 'http-errors';
import Joi from 'joi';
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { z } from 'zod';
import { errorWith, recorder, setUp } from '../support/doubles.mjs';
import { expresses, hosts, listen, request, serve, throwing } from '../support/hosts.mjs';
import { requestWith, SECRET } from '../support/logged.mjs';
import { lift } from '../support/sails.mjs';

beforeEach(() => void vi.useFakeTimers({ toFake: ['Date'] }));
afterEach(() => void vi.useRealTimers());
const pass = (ms) => vi.setSystemTime(Date.now() + ms);

function sampling(config) {
  const made = setUp(config);
  const levelOf = (thrown, sent = {}) => (
    made.ErrorHandler.toReply(thrown, requestWith(sent)),
    made.records.at(-1)?.level
  );
  return { ...made, levelOf, levels: () => made.records.map(({ level }) => level) };
}
const refusal = (members) => errorWith({ status: 401, ...members }, 'No entry');

it('logs the first of a kind at info, with the copy and the first line that a warning has', () => {
  const { error } = z.object({ age: z.number() }).safeParse({ age: SECRET });
  const [sampled, warned] = [{}, { logLevel: () => 'warn' }].map((more) =>
    sampling({ presets: [zod()], ...more }),
  );
  expect([sampled.levelOf(error), warned.levelOf(error)]).toEqual(['info', 'warn']);
  expect(sampled.records).toEqual([{ ...warned.records[0], level: 'info' }]);
  expect(sampled.printed()).toMatch(/^POST \/orders\/checkout 422 bad_fields: Invalid input: age/);
  expect(sampled.printed()).not.toContain(SECRET);
});

it('leaves the others, and every reply, as they are with sample4xx: false', () => {
  const [on, off, thrown] = [sampling(), setUp({ sample4xx: false }), refusal()];
  const replies = [on, on, off].map(({ ErrorHandler }) => ErrorHandler.toReply(thrown, requestWith({})));
  expect(replies).toEqual(Array(3).fill(replies[2]));
  expect([on.records[1], off.records[0].level]).toEqual([off.records[0], 'debug']);
});

it('counts those that it passed over, and gives the number with the next sample', () => {
  const { levelOf, records } = sampling();
  const levels = [0, 1, 59_998, 1, 60_000, 0, 3_600_000].map((ms) => (pass(ms), levelOf(refusal())));
  expect(levels).toEqual(['info', 'debug', 'debug', 'info', 'info', 'debug', 'info']);
  expect(records.map((record) => ('repeats' in record ? record.repeats : '-')).join('')).toBe('---2--1');
});

it('goes on after the clock was set back, and starts no timer', () => {
  vi.useRealTimers();
  vi.useFakeTimers();
  const { levelOf } = sampling();
  expect([levelOf(refusal()), (pass(-3_600_000), levelOf(refusal())), vi.getTimerCount()]).toEqual([
    'info',
    'info',
    0,
  ]);
});

it.each([
  [{ error: 'invalid_client', error_description: undefined }, 'invalid_client'],
  [{ error: `No client ${SECRET}`, error_description: 'Bad' }, undefined],
  [{ error: 'own_word' }, undefined],
])("gives a sample of %j the provider's code %s as its reason", (members, reason) => {
  const { levelOf, records } = sampling();
  expect([levelOf(refusal(members)), levelOf(refusal(members))]).toEqual(['info', 'debug']);
  expect(records.map(({ err }) => err.reason)).toEqual([reason, undefined]);
});

describe('a kind', () => {
  it.each([
    ['another status', 'info', refusal({ status: 403 })],
    ['another name', 'info', refusal({ name: 'KeyError' })],
    ['another code', 'info', refusal({ code: 7 })],
    ['another pattern', 'info', refusal(), { route: { path: '/b' } }],
    ["another of Lambda's routes", 'info', refusal(), { routeKey: 'GET /b' }],
    ['another message', 'debug', refusal({ message: 'Go away' })],
    ['a key as its message', 'info', refusal({ message: 'account_locked' })],
    ['another path', 'debug', refusal(), { url: '/other' }],
  ])('gives %s the level %s', (_, level, second, sent) => {
    const { levelOf } = sampling();
    expect([levelOf(refusal()), levelOf(second, sent)]).toEqual(['info', level]);
  });

  it('has the message of the reply only if that is a key', () => {
    const { ErrorHandler, levelOf } = sampling();
    const messages = ['wrong_password', 'account_locked', 'wrong_password', 'No user 1', 'No user 2'];
    expect(messages.map((message) => levelOf(new ErrorHandler(401, message))).join()).toBe(
      'info,info,debug,info,debug',
    );
  });

  it("goes by an ErrorHandler's cause, and belongs to one class", () => {
    const { ErrorHandler, levelOf } = sampling();
    const around = (code, own) => new ErrorHandler(401, 'no', { cause: errorWith({ code }), code: own });
    expect([around('A', 1), around('A', 2), around('B', 1)].map((each) => levelOf(each))).toEqual([
      'info',
      'debug',
      'info',
    ]);
    expect(sampling().levelOf(around('A', 1))).toBe('info');
  });
});

it.each(['Old key', { message: 'Old key' }])('shows the text of a thrown %j, and no NonError', (thrown) => {
  const { levelOf, printed } = sampling({ presets: [(cause, req, E) => new E(401, 'log_in', { cause })] });
  expect(levelOf(thrown)).toBe('info');
  expect(printed()).toMatch(/401 log_in: Old key [^]*ErrorHandler: Old key/);
  expect(printed()).not.toContain('NonError');
});

describe("the values of the request's query and body", () => {
  const body = { ssn: '078-05-1120', rows: [{ note: 'Call after six' }], type: 'user', age: 17 };
  const sent = { url: '/people/4711?code=4%2F0AX4&to=kim%40example.com', params: { id: '4711' }, body };
  const copied = Joi.object({ ssn: Joi.string().pattern(/^x/) }).validate(body).error.message;

  it.each([
    [copied, '"ssn" with value "?" fails to match the required pattern: /^x/'],
    [`Bad ${JSON.stringify(body.rows)}`, 'Bad [{"note":"?"}]'],
    ['No account for kim@example.com', 'No account for ?'],
    [`Not found - ${sent.url}`, 'Not found - /people/4711?code=?&to=?'],
    ['No user 4711 after 17 tries', 'No user 4711 after 17 tries'],
  ])('are masked in a sample of: %s', (message, logged) => {
    for (const make of [
      () => createError(400, message),
      (E) => new E(400, message),
      (E) => new E(400, 'no', { cause: message }),
    ]) {
      const { ErrorHandler, levelOf, printed } = sampling();
      expect(levelOf(make(ErrorHandler), sent)).toBe('info');
      expect(printed()).toContain(logged);
      expect(printed()).not.toMatch(/1120|after six|0AX4|kim/);
    }
  });

  it("stay in the reply, in the app's fields, in a failure's entry and with debug", () => {
    const { ErrorHandler, records } = sampling({ logFields: (error, req) => ({ ssn: req.body.ssn }) });
    expect(ErrorHandler.toReply(createError(400, copied), requestWith(sent)).body.message).toBe(copied);
    ErrorHandler.toReply(new Error(copied), requestWith(sent));
    expect(records).toMatchObject([{ ssn: body.ssn }, { err: { message: copied } }]);
    const debugging = sampling({ debug: true });
    debugging.levelOf(createError(400, copied), sent);
    expect(debugging.records[0].err.message).toBe(copied);
  });
});

it('bounds a flood of keys', () => {
  const { ErrorHandler, levelOf, levels } = sampling();
  for (let index = 0; index < 5000; index++) levelOf(new ErrorHandler(404, `user_${index}`));
  expect(levels().filter((level) => level === 'info')).toHaveLength(1000);
});

it('bounds a flood, and makes room when the oldest kind is a minute old', () => {
  const { levelOf, levels } = sampling();
  const flood = (make) =>
    Array.from({ length: 3000 }, (_, index) => make(index)).filter((level) => level === 'info').length;
  expect(flood((index) => levelOf(refusal({ message: `No ${index}` }), { url: `/${index}` }))).toBe(1);
  pass(30_000);
  expect(flood((code) => levelOf(refusal({ code })))).toBe(999);
  pass(30_000);
  expect(flood((code) => levelOf(refusal({ code: `b${code}` })))).toBe(1);
  pass(60_000);
  expect(flood((code) => levelOf(refusal({ code: `c${code}` })))).toBe(1000);
  expect(levels()).toHaveLength(12_000);
});

it('makes room by forgetting the kind whose sample is oldest', () => {
  const { levelOf, records } = sampling();
  for (let code = 0; code < 1000; code++) levelOf(refusal({ code }));
  pass(60_000);
  for (const code of [0, 0, 999, 999]) levelOf(refusal({ code }));
  expect(levelOf(refusal({ code: 'new' }))).toBe('info');
  pass(60_000);
  expect([0, 999].map((code) => (levelOf(refusal({ code })), records.at(-1).repeats))).toEqual([1, 1]);
});

it('tells names and codes apart only by their start', () => {
  const { levelOf } = sampling();
  const long = (end) => ({ name: 'n'.repeat(100) + end, code: 'c'.repeat(100) + end });
  expect([levelOf(refusal(long('a'))), levelOf(refusal(long('b')))]).toEqual(['info', 'debug']);
});

it('samples only what would be at debug, and hands no sample to the tracker', () => {
  const report = vi.fn();
  const logLevel = ({ statusCode }) => ({ 402: 'debug', 403: false })[statusCode];
  const { ErrorHandler, levelOf, levels } = sampling({ report, logLevel });
  for (const status of [302, 402, 403, 409]) levelOf(new ErrorHandler(status));
  levelOf(new ErrorHandler(401, 'no', { cause: new TypeError('x is not a function') }));
  expect([levels(), report.mock.calls]).toEqual([['debug', 'debug', 'info', 'warn'], []]);
  ErrorHandler.report(refusal(), {}, { level: 'debug' });
  expect([levels().at(-1), levelOf(new Error('A bug'))]).toEqual(['debug', 'error']);
});

it('keeps the entry at debug for a logger that has no info', () => {
  const { logging, records } = recorder();
  sampling({ logging: { ...logging, info: undefined } }).levelOf(refusal());
  expect(records).toMatchObject([{ level: 'debug', status: 401 }]);
});

it.each(hosts)('works on $name', async (host) => {
  const { ErrorHandler, levels, records } = sampling();
  const send = await serve(
    host,
    ErrorHandler,
    throwing(new ErrorHandler(401, 'no', { cause: new Error('Old key') })),
  );
  for (const ms of [0, 0, 60_000]) await (pass(ms), send());
  expect([levels(), records[2].repeats, records[2].err.cause.message]).toEqual([
    ['info', 'debug', 'info'],
    1,
    'Old key',
  ]);
});

describe.each(expresses)('$name', ({ express }) => {
  it('tells routes apart, even those of two routers that have the same pattern', async () => {
    const { ErrorHandler, levels } = sampling();
    const router = () => express.Router().get('/:id', throwing(createError(404)));
    const origin = await listen(
      express().use('/a/:team', router()).use('/b', router()).use(ErrorHandler.middleware()),
    );
    for (const path of ['/a/x/1', '/a/y/2', '/b/1', '/b/2']) await request(origin, { path });
    expect(levels()).toEqual(['info', 'debug', 'info', 'debug']);
  });

  it.each([
    ['notFound()', ({ notFound }) => notFound({ methodNotAllowed: true }), 'debug'],
    ["the app's own last handler", () => throwing(createError(404)), 'info'],
  ])("samples middleware's refusal, and unknown paths that end at %s", async (_, last, level) => {
    const { ErrorHandler, levels } = sampling();
    const app = express()
      .use('/private', throwing(createError(401)))
      .get('/books', (req, res) => res.end());
    const origin = await listen(app.use(last(ErrorHandler), ErrorHandler.middleware()));
    for (const path of ['/nowhere', '/elsewhere', '/private']) await request(origin, { path });
    await request(origin, { path: '/books', method: 'DELETE' });
    expect(levels()).toEqual([level, 'debug', 'info', 'debug']);
  });

  it('samples no client that has only left', async () => {
    const { ErrorHandler, records } = sampling();
    const server = new EventEmitter();
    const app = express().use(
      (req, res, next) => (next(), server.emit('begun')),
      express.json(),
      ErrorHandler.middleware(),
    );
    const client = connect(new URL(await listen(app)).port, '127.0.0.1');
    client.write(
      'POST / HTTP/1.1\r\nHost: a\r\nContent-Type: application/json\r\nContent-Length: 9\r\n\r\n{',
    );
    await once(server, 'begun');
    await once(client.destroy(), 'close');
    await vi.waitFor(() => expect(records).toMatchObject([{ level: 'debug', status: 400 }]), 60_000);
  });
});

it.each(['http', 'socket', 'virtual'])(
  'prints with sails.log.debug, which production shows, over %s',
  async (way) => {
    const routes = {
      '/a/:id': (req, res) => res.notFound(),
      '/b': (req, res) => res.badRequest(new Error('Old key')),
    };
    const app = await lift({ level: 'debug', routes });
    onTestFinished(app.lower);
    for (const path of ['/nowhere', '/a/1', '/a/2', '/b', '/b']) await app[way]('GET', path);
    expect(app.lines).toEqual([
      ['debug', expect.stringContaining('GET /a/1 404')],
      ['debug', expect.stringContaining('GET /b 400 bad_request: Old key')],
    ]);
  },
);
