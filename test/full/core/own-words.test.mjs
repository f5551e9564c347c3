// The app's own class, and its validators' own words.
import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { type } from 'arktype';
import * as cv from 'class-validator';
import { byClass } from 'error-negotiator';
import * as presets from 'error-negotiator/presets';
import { sentences } from 'error-negotiator/sentences';
import { body, validationResult } from 'express-validator';
import createError from 'http-errors';
import Joi from 'joi';
import mongoose from 'mongoose';
import { DataTypes, Sequelize } from 'sequelize';
import * as v from 'valibot';
import { describe, expect, it, vi } from 'vitest';
import * as yup from 'yup';
import { z } from 'zod';
import { caught, replyTo, setUp, UNEXPECTED } from '../../support/doubles.mjs';
import { throwing } from '../../support/hosts.mjs';
import { badFields, says, stays500 } from '../../support/presets.mjs';

class AppError extends Error {
  toJSON() {
    return { text: this.message, id: this.id, stack: this.stack };
  }
}
class Subclass extends AppError {}
const own = (members, message = 'Mine') => Object.assign(new Subclass(message), members);
const trusting = (config = {}) =>
  setUp({ strictStatus: true, ...config, presets: [byClass(AppError), ...(config.presets ?? [])] })
    .ErrorHandler;

describe('byClass(Class)', () => {
  it.each([
    ...['status', 'statusCode', 'httpCode', 'httpStatus', 'httpStatusCode'].map((key) => [
      { [key]: 503, id: 7 },
      says(503, 'Mine'),
    ]),
    [
      { status: 'fail', httpCode: 200, code: 409 },
      { status: 409, body: { errors: [], message: 'Mine', code: 409 } },
    ],
    [{ code: 'NO_STATUS' }, stays500],
    [{ status: 400, expose: false }, says(400, 'bad_request')],
    [{ status: 500, isOperational: false }, says(500, 'internal_server_error')],
    [{ status: 404, message: "ENOENT: no such file or directory, open '/a'" }, says(404, 'not_found')],
    [{ status: 409, message: "Duplicate entry 'a' for key 'b'" }, says(409, 'conflict')],
    [{ status: 500, message: 'relation "users" does not exist' }, says(500, 'internal_server_error')],
    [{ status: 400, message: 'Failed: UNIQUE constraint failed: users.email' }, says(400, 'bad_request')],
    [{ status: 400, message: 'Column "age" does not exist' }, says(400, 'Column "age" does not exist')],
    [{ status: 400, response: { status: 401 }, moreInfo: 'x' }, says(400, 'Mine')],
    [
      { status: 422, errors: ['a', { path: 'b', why: 1 }] },
      { status: 422, body: { errors: ['a', { path: 'b', why: 1 }], message: 'Mine' } },
    ],
    [
      { status: 422, message: 'bad_fields', errors: { qty: ['is blank', 'is odd'], a: { b: 'x' } } },
      badFields(422, ['qty', 'is blank'], ['qty', 'is odd'], ['a.b', 'x']),
    ],
  ])('answers %j', async (members, reply) => expect(await replyTo(trusting(), own(members))).toEqual(reply));

  it('keeps its headers, and its words under sentences()', () => {
    const reply = trusting({ translate: sentences() }).toReply(
      own({ status: 404, headers: { Link: '<a>' } }, 'Not Found'),
    );
    expect(reply).toMatchObject({ headers: { link: '<a>' }, body: { message: 'Not Found' } });
  });

  it.each([
    [(cause) => cause, own({ status: 404, id: 7 }), { text: 'Mine', id: 7 }],
    [(cause) => ({ error: [cause] }), own({ status: 404 }), { error: [{ text: 'Mine' }] }],
    [(cause) => cause, own({ status: 400, isOperational: false }), { text: 'bad_request' }],
    [(cause) => cause, own({}), { name: 'Error' }],
  ])('gives a format its toJSON, less the stack: %#', (wrap, thrown, expected) => {
    const formats = [{ type: 'application/json', render: (body, error) => wrap(error.cause) }];
    expect(trusting({ formats }).toReply(thrown).body).toEqual(expected);
  });
});

it.each([
  { qty: ['is blank'], pw: ['min_len %s', 8] },
  new Map([
    ['qty', 'is blank'],
    ['pw', [['min_len %s', 8]]],
  ]),
])('the constructor takes a map by field: %#', async (errors) => {
  const ErrorHandler = trusting();
  expect(await replyTo(ErrorHandler, new ErrorHandler(422, 'bad_fields', { errors }))).toEqual(
    badFields(422, ['qty', 'is blank'], ['pw', ['min_len %s', 8]]),
  );
});

const INPUT = { pw: 's3cret' };
class Input {}
cv.MinLength(8)(Input.prototype, 'pw');
const Doc = mongoose
  .createConnection()
  .model('D', new mongoose.Schema({ pw: { type: String, minLength: 8 } }, { autoCreate: false }));
const Row = new Sequelize({ dialect: 'postgres' }).define('R', {
  pw: { type: DataTypes.STRING, validate: { len: [8, 99] } },
});

describe.each([
  ['zod', () => z.object({ pw: z.string().min(8) }).parse(INPUT), (error) => error.issues],
  ['joi', () => Joi.object({ pw: Joi.string().min(8) }).validateAsync(INPUT), (error) => error.details],
  [
    'yup',
    () => yup.object({ pw: yup.string().min(8) }).validate(INPUT, { abortEarly: false }),
    (error) => error.inner,
  ],
  [
    'ajv',
    () =>
      new Ajv().compile({
        $async: true,
        type: 'object',
        properties: { pw: { type: 'string', minLength: 8 } },
      })(INPUT),
    (error) => error.errors,
  ],
  [
    'standardSchema',
    () => v.parse(v.object({ pw: v.pipe(v.string(), v.minLength(8)) }), INPUT),
    (error) => error.issues,
  ],
  ['standardSchema', () => type({ pw: 'string >= 8' }).assert(INPUT), (error) => error.arkErrors],
  ['classValidator', () => cv.validateOrReject(Object.assign(new Input(), INPUT)), (error) => error],
  ['mongoose', () => new Doc(INPUT).validate(), (error) => error.errors],
  ['sequelize', () => Row.build(INPUT).validate(), (error) => error.errors],
  [
    'expressValidator',
    async (req = { body: INPUT }) => (
      await body('pw').isLength({ min: 8 }).run(req),
      validationResult(req).throw()
    ),
    (error) => error.array(),
  ],
])('%s', (name, validate, issuesOf) => {
  it("keeps the validator's own text with messages: 'library', but not for the log or a translator", async () => {
    const [error, translate] = [await caught(validate), vi.fn()];
    const issues = issuesOf(error);
    const [issue] = issues.pw ? [issues.pw] : issues;
    const text = issue.constraints?.minLength ?? issue.msg ?? issue.message;
    const { ErrorHandler, printed } = setUp({
      presets: [presets[name]({ messages: 'library' })],
      translate,
      logLevel: () => 'warn',
    });
    expect(await replyTo(ErrorHandler, error)).toEqual(badFields(422, ['pw', text]));
    expect(printed()).not.toContain('s3cret');
    expect(translate.mock.calls.map(([key]) => key)).toEqual(['bad_fields']);

    const coded = setUp({
      presets: [presets[name]({ messages: 'library' })],
      codes: true,
    }).ErrorHandler.toReply(error);
    expect(coded.body.errors).toMatchObject([
      { code: name === 'expressValidator' ? 'invalid_value' : 'min_len', message: text },
    ]);
  });

  it("reads its issues inside the app's own error", async () => {
    const error = await caught(validate);
    const ErrorHandler = trusting({ presets: [presets.sql(), presets[name]()] });
    const { errors } = (await replyTo(ErrorHandler, error)).body;
    expect(errors).toHaveLength(1);
    for (const held of [issuesOf(error), error])
      expect(await replyTo(ErrorHandler, own({ status: 400, errors: held }))).toEqual({
        status: 400,
        body: { errors, message: 'Mine' },
      });
  });
});

it("shows no system's text that a check passed on", async () => {
  const schema = z.string().refine(() => false, (await caught(() => readFileSync('/no/such'))).message);
  const { ErrorHandler } = setUp({ presets: [presets.zod({ messages: 'library' })] });
  expect(await replyTo(ErrorHandler, schema.safeParse('a').error)).toEqual(
    badFields(422, [[], 'invalid_value']),
  );
});

it.each([() => presets.jwt({ messages: 'library' }), () => presets.zod({ messages: true })])(
  'refuses %s',
  (make) => {
    expect(make).toThrow(/messages must be 'library', on a validator's preset/);
  },
);

describe('a 500', () => {
  const envelope = {
    type: 'application/json',
    render: async ({ message }, error) => ({ code: error.statusCode, message }),
  };
  const failing = { customizeBody: throwing(new Error('private text')) };

  it.each([
    [[envelope], { code: 500, message: 'unexpected_error' }],
    [['problem'], expect.objectContaining({ status: 500, detail: 'unexpected_error' })],
    [['problem', 'json'], UNEXPECTED],
    [[{ ...envelope, render: throwing(new Error('private text')) }], UNEXPECTED],
  ])("after a failing hook is tried in the app's format: %#", async (formats, body) => {
    expect(await replyTo(trusting({ formats, ...failing }), own({ status: 404 }))).toEqual({
      status: 500,
      body,
    });
  });

  it("whose text is hidden has the app's unexpectedErrorMessage", async () => {
    const ErrorHandler = trusting({ unexpectedErrorMessage: 'Oops' });
    const thrown = [
      createError(500, 'private text'),
      own({ status: 500, expose: false }),
      new ErrorHandler(500, new Error()),
      createError(503),
      new ErrorHandler(500),
    ];
    expect(thrown.map((each) => ErrorHandler.toReply(each).body.message)).toEqual([
      'Oops',
      'Oops',
      'Oops',
      'service_unavailable',
      'internal_server_error',
    ]);
  });
});
