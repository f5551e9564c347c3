import Ajv from 'ajv/dist/2020.js';
import Boom from '@hapi/boom';
import * as cv from 'class-validator';
import { toOpenApi } from 'error-negotiator/openapi';
import { classValidator, joi, zod } from 'error-negotiator/presets';
import createError from 'http-errors';
import Joi from 'joi';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { caught, errorWith, replyTo, setUp } from '../support/doubles.mjs';
import { recipe } from '../support/examples.mjs';
import { throwing } from '../support/hosts.mjs';

const config = { codes: true, presets: [zod(), joi(), classValidator()] };
const { ErrorHandler } = setUp(config);
const bodyOf = async (thrown, Class = ErrorHandler, req) => (await replyTo(Class, thrown, req)).body;
const short = z.object({ pw: z.string().min(8) }).safeParse({ pw: '' }).error;
const UNEXPECTED = ['unexpected_error', 'Something went wrong on our side.'];

it('gives the documented body, in its order', async () => {
  expect(JSON.stringify(await bodyOf(short))).toBe(
    '{"code":"bad_fields","message":"Some fields are invalid.","errors":[{"fields":["pw"],"code":"min_len","params":[8],"message":"Must have at least 8 characters."}]}',
  );
});

it.each([
  [new ErrorHandler(404, 'Gone away', { code: 7 }), 7, 'Gone away'],
  [new ErrorHandler(404, 'no_such_user'), 'no_such_user', 'no_such_user'],
  [new ErrorHandler(404, 'noUser'), 'noUser', 'noUser'],
  [new ErrorHandler(404, 'No such user'), 'not_found', 'No such user'],
  [new ErrorHandler(429), 'too_many_requests', 'Please wait a moment and try again.'],
  [new ErrorHandler(418), 'im_a_teapot', "I'm a Teapot"],
  [new ErrorHandler(400, ['max_len %s', 1]), 'max_len', 'Must have at most 1 character.'],
  [createError(403), 'forbidden', 'Forbidden'],
  [createError(404, 'alice'), 'not_found', 'alice'],
  [createError(409, 'Sold out', { code: 'SOLD_OUT' }), 'SOLD_OUT', 'Sold out'],
  [Boom.conflict('Sold out'), 'conflict', 'Sold out'],
  [createError(409, { code: 'PRIVATE', expose: false }), 'conflict', 'This conflicts with existing data.'],
  [
    createError(404, errorWith({ code: 'ENOENT', syscall: 'open' })),
    'not_found',
    'We could not find what you asked for.',
  ],
  [createError(501, 'Soon', { code: 'PRIVATE', expose: true }), 'not_implemented', 'Soon'],
  [errorWith({ code: 'PRIVATE', errors: [{ field: 'a', message: 'private text' }] }), ...UNEXPECTED],
])('codes error %#', async (thrown, code, message) =>
  expect(await bodyOf(thrown)).toEqual({ code, message, errors: [] }),
);

it('codes the plain 500', async () => {
  const Failing = setUp({ ...config, customizeBody: throwing(new Error()) }).ErrorHandler;
  expect(await bodyOf(short, Failing)).toEqual({ code: UNEXPECTED[0], message: UNEXPECTED[1], errors: [] });
});

class Input {
  pw = '';
}
cv.MinLength(8, { message: 'Longer, please' })(Input.prototype, 'pw');

it.each([
  [
    () => z.object({ pw: z.string().min(8, 'Longer, please') }).parse({ pw: '' }),
    { code: 'min_len', params: [8] },
  ],
  [() => z.object({ pw: z.string('Longer, please') }).parse({}), { code: 'required' }],
  [
    () => Joi.attempt({ pw: 'x' }, Joi.object({ pw: Joi.string().min(8).message('Longer, please') })),
    { code: 'min_len', params: [8] },
  ],
  [() => cv.validateOrReject(new Input()), { code: 'min_len' }],
])("keeps the rule's code beside the author's message: %#", async (action, coded) => {
  const { errors } = await bodyOf(await caught(action), ErrorHandler, { body: {} });
  expect(errors).toEqual([{ fields: ['pw'], ...coded, message: 'Longer, please' }]);
});

it.each([
  [{ message: 'Not 100%s' }, { code: 'invalid_value', message: 'Not 100%s' }],
  [{ message: ['too_young %s', 18] }, { code: 'too_young', params: [18], message: 'too_young 18' }],
  [
    { message: 'Taken', code: 'taken', hint: 1 },
    { code: 'taken', message: 'Taken', hint: 1 },
  ],
  [{ message: { odd: 1 } }, { code: 'invalid_value', message: 'This value is not valid.' }],
  ['Bare', { code: 'invalid_value', message: 'Bare' }],
])("codes the app's own field error %j", async (given, entry) => {
  expect((await bodyOf(new ErrorHandler(422, 'x', [given]))).errors).toEqual([{ fields: [], ...entry }]);
});

it("keeps of a foreign 4xx's field errors only the place and the message", async () => {
  const errors = [
    { field: 'a', message: 'Odd', value: 's3cret' },
    { path: ['b', 0], message: 'required' },
    { fields: ['c', 'd'], message: 'Odd', code: 's3cret' },
    new Error('s3cret'),
    { field: 'e', message: 'connect ECONNREFUSED s3cret' },
    null,
  ];
  const thrown = createError(400, 'Check', { errors });
  expect((await bodyOf(thrown)).errors).toEqual([
    { fields: ['a'], code: 'invalid_value', message: 'Odd' },
    { fields: ['b.0'], code: 'required', message: 'This field is required.' },
    { fields: ['c', 'd'], code: 'invalid_value', message: 'Odd' },
  ]);
  expect(await bodyOf(thrown, setUp().ErrorHandler)).toEqual({ errors: [], message: 'Check' });
});

it("prefers a translator's words, and fills in what it lacks", async () => {
  const translate = async (key) => (key === 'bad_fields' ? 'Mal' : key);
  expect(await bodyOf(short, setUp({ ...config, translate }).ErrorHandler)).toMatchObject({
    code: 'bad_fields',
    message: 'Mal',
    errors: [{ code: 'min_len', message: 'Must have at least 8 characters.' }],
  });
});

it('is described by toOpenApi', async () => {
  const errors = ErrorHandler.catalog({ invalid: { status: 422 } });
  const components = toOpenApi(errors);
  const { schema, example } = components.responses.invalid.content['application/json'];
  const validate = new Ajv({ strict: false }).compile({ ...schema, components });
  const error = errors.invalid({ errors: [{ fields: ['pw'], message: ['min_len %s', 8] }] });
  expect(example).toEqual(await bodyOf(errors.invalid()));
  expect([validate(await bodyOf(error)), validate(await bodyOf(error, setUp().ErrorHandler))]).toEqual([
    true,
    false,
  ]);
});

it("serves the manual's client", async () => {
  const { advice } = await recipe('docs/translation.md', 'CodedBody');
  expect(advice(await bodyOf(short))).toBe('Use 8 or more');
  expect(advice(await bodyOf(new ErrorHandler(404, 'no_such_user')))).toBe('Sign up first');
});
