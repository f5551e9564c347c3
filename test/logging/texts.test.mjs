// Reasons that the log must have, and texts that must not reach it or the client.
import { once } from 'node:events';
import { Socket } from 'node:net';
import { byClass } from 'error-negotiator';
import { mongoose } from 'error-negotiator/presets';
import createError from 'http-errors';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import * as yup from 'yup';
import { z } from 'zod';
import { z as z3 } from 'zod3';
import { caught, errorWith, UNEXPECTED } from '../support/doubles.mjs';
import { closedPort } from '../support/hosts.mjs';
import { answer, mysqlDuplicate, SECRET } from '../support/logged.mjs';
import { lift } from '../support/sails.mjs';

const DUPLICATE = `Duplicate entry '${SECRET}' for key 'email'`;

describe("a thrown object's texts", () => {
  it.each(['error', 'err', 'reason', 'details', 'detail', 'hint', 'description'])('under %s', (key) => {
    for (const debug of [false, true]) {
      const { err, text, body } = answer({ message: 'Could not save', [key]: DUPLICATE }, { debug });
      expect(err[key]).toBe(answer(new Error(DUPLICATE)).err.message);
      expect(text).toContain("Duplicate entry ? for key 'email'");
      expect(text).not.toContain(SECRET);
      expect(JSON.stringify(body)).not.toContain('Duplicate');
    }
  });

  it("lose the request's secrets, a URL's query, and what they quote from a cause", async () => {
    const cause = await caught(() => yup.object({ pw: yup.number() }).validate({ pw: SECRET }));
    const thrown = {
      message: 'No',
      error: `hunter2 at https://a.example/?key=K`,
      details: cause.message,
      cause,
    };
    expect(answer(thrown, {}, { body: { password: 'hunter2' } }).err).toMatchObject({
      error: '[redacted] at https://a.example/?…',
      details: 'Invalid input: pw (typeError)',
    });
  });

  it('are all that is logged of it', () => {
    const thrown = {
      message: 'No',
      email: SECRET,
      title: SECRET,
      details: { row: SECRET },
      errors: [SECRET],
    };
    expect(answer(thrown).text).not.toContain(SECRET);
    expect(answer(errorWith({ details: SECRET })).text).not.toContain(SECRET);
  });

  it('are not sent with a 4xx', () => {
    expect(answer({ status: 400, message: 'No', details: 'why' }).body).toEqual({
      errors: [],
      message: 'No',
    });
  });
});

describe('in Sails', () => {
  const failure = () => ({
    message: 'Could not save',
    error: DUPLICATE,
    details: 'Disk is full',
    user: SECRET,
  });
  let app;
  beforeAll(async () => {
    app = await lift({
      routes: {
        'GET /response': (req, res) => res.serverError(failure()),
        'GET /passed': (req, res, next) => next(failure()),
        'GET /exits': { action: 'exits' },
        'GET /criteria': async (req) => void (await req._sails.models.user.findOne({ email: undefined })),
      },
      controllers: { moduleDefinitions: { exits: { fn: (inputs, exits) => exits.error(failure()) } } },
    });
  });
  afterAll(() => app.lower());
  const logOf = async (path) => {
    app.lines.length = 0;
    expect((await app.http('GET', path)).body).toEqual(UNEXPECTED);
    return app.printed('error');
  };

  it.each(['/response', '/passed', '/exits'])("%s logs an object's texts", async (path) => {
    const log = await logOf(path);
    expect(log).toMatch(/Could not save[^]*Duplicate entry \? for key 'email'[^]*Disk is full/);
    expect(log).not.toContain(SECRET);
  });

  it("logs Waterline's copy of an error once", async () => {
    expect((await logOf('/criteria')).match(/is too broad/g)).toHaveLength(1);
  });
});

it("keeps a cause that has the wrapper's message but a stack of its own", () => {
  expect(answer(new Error('Same', { cause: new RangeError('Same') })).err.cause.name).toBe('RangeError');
});

describe('logFields', () => {
  const sent = {
    url: '/login',
    body: {
      email: 'ann@example.com',
      password: 'hunter2',
      payment: [{ card: 4242424242424242 }],
      max_tokens: 9,
    },
    headers: { authorization: 'Bearer abcd', cookie: 'tenant=acme; auth_user=u-17', accept: '*/*' },
  };
  const fieldsOf = (logFields) => answer(new Error(), { logFields }, sent);

  it("loses each value under a secret's name", () => {
    expect(
      fieldsOf((error, { body, headers }) => ({ sent: { body, headers }, hasToken: true })),
    ).toMatchObject({
      sent: {
        body: {
          email: 'ann@example.com',
          password: '[redacted]',
          payment: [{ card: '[redacted]' }],
          max_tokens: 9,
        },
        headers: { authorization: '[redacted]', cookie: '[redacted]', accept: '*/*' },
      },
      hasToken: true,
    });
  });

  it("loses the request's secrets under any other name", () => {
    expect(
      fieldsOf((error, { body, headers }) => ({ tried: body.password, raw: headers.cookie })),
    ).toMatchObject({
      tried: '[redacted]',
      raw: 'tenant=acme; auth_user=[redacted]',
    });
  });

  it('keeps a tenant or a user id that equals a cookie', () => {
    expect(fieldsOf(() => ({ tenant: 'acme', userId: 'u-17' }))).toMatchObject({
      tenant: 'acme',
      userId: 'u-17',
    });
  });
});

describe('a chain', () => {
  const refused = async () =>
    caught(async () => once(new Socket().connect(await closedPort(), '127.0.0.1'), 'connect'));
  const sdkError = () =>
    errorWith({ isAxiosError: true, response: { status: 403 } }, 'Key of project 7 is blocked');
  const buried = (error, depth) =>
    depth === 0 ? error : new Error('Step', { cause: buried(error, depth - 1) });

  it.each([
    ['ten deep', (error) => ({ cause: buried(error, 9) })],
    ['beside another cause', (error) => ({ cause: new Error('Other'), originalError: error })],
    ['among several errors', (error) => ({ cause: new AggregateError([new Error('Other'), error]) })],
  ])("hides a text that quotes a library's error %s", (_, hold) => {
    const error = sdkError();
    expect(answer(createError(400, `No: ${error.message}`, hold(error))).body.message).toBe('bad_request');
    expect(answer(createError(400, 'No such key', hold(error))).body.message).toBe('No such key');
  });

  it('ends after ten causes, for blame as for the log', async () => {
    const error = await refused();
    const records = [9, 10].map((depth) =>
      answer(createError(400, 'No', { cause: buried(error, depth) }), { debug: true }),
    );
    expect(records.map(({ level, text }) => [level, text.includes('ECONNREFUSED')])).toEqual([
      ['warn', true],
      ['info', false],
    ]);
  });
});

// A search that is not linear would never get through these.
it.each([
  'select ',
  'select * ',
  ': select a where ',
  ' from a ',
  ' from "a" ',
  'insert into a (',
  'update a ',
  'Key (',
  "Incorrect a value: '",
  "' for column '",
  '\n    at ',
  ' ',
  ': ',
])('copes with the longest text that is searched, of %j in a copied text', (unit) => {
  const text = `select = 1 ${unit.repeat(280_000 / unit.length)}`;
  const sent = { body: { [`token${text}`]: 'value' } };
  for (const name of ['Error', 'AbortError', 'ApiError', 'TypeError'])
    expect(
      answer(errorWith({ name, status: 400, cause: { message: 'No', details: text } }, text), {}, sent)
        .status,
    ).toBe(400);
});

it("cleans a database's text that was taken out of the reply's field errors", () => {
  class AppError extends Error {
    status = 422;
    errors = [{ message: mysqlDuplicate().message }];
  }
  const { err, all } = answer(new AppError('No'), { presets: [byClass(AppError)] });
  expect(err.withheld).toEqual(["Duplicate entry ? for key 'people.email'"]);
  expect(all).not.toContain(SECRET);
});

it('cleans the reason for blame, which may name a field that a client chose', () => {
  const thrown = errorWith({ name: 'MongoServerError', code: 11000, keyValue: { hunter2: 'x' } }, 'E11000');
  const { text } = answer(thrown, { presets: [mongoose()] }, { body: { password: 'hunter2' } });
  expect(text).toContain('the server may be to blame: the request did not carry [redacted])');
});

it.each([
  ['Zod 4', z],
  ['Zod 3', z3],
])('says which type %s expected, and no value of the schema', (_, { object, enum: oneOf }) => {
  const schema = object({ plan: oneOf(['gold']) });
  const messageFor = (input) => answer(schema.safeParse(input).error).err.message;
  expect(messageFor(undefined)).toBe('Invalid input: the whole (invalid_type, expected object)');
  expect(messageFor({ plan: 7 })).toMatch(/^Invalid input: plan \(invalid_(?:type|value)\)$/);
});
