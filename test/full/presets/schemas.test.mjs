// Valibot, ArkType, Yup, class-validator and express-validator.
import { type } from 'arktype';
import * as cv from 'class-validator';
import * as ev from 'express-validator';
import Joi from 'joi';
import * as v from 'valibot';
import { describe, expect, it } from 'vitest';
import * as yup from 'yup';
import { z } from 'zod';
import { replyTo, setUp } from '../../support/doubles.mjs';
import { throwing } from '../../support/hosts.mjs';
import { badFields, replyOf, stays500 } from '../../support/presets.mjs';

function decorated(decorators, value) {
  class Input {}
  for (const decorate of decorators) decorate(Input.prototype, 'a');
  return Object.assign(new Input(), value);
}

const LIBRARIES = {
  valibot: ['standardSchema', (schema, input) => v.parse(v.strictObject({ a: schema }), input)],
  arktype: ['standardSchema', (schema, input) => type({ a: schema, '+': 'reject' }).assert(input)],
  yup: [
    'yup',
    (schema, input) =>
      yup.object({ a: schema }).noUnknown().validate(input, { strict: true, abortEarly: false }),
  ],
  classValidator: [
    'classValidator',
    (schema, input) =>
      cv.validateOrReject(decorated([schema].flat(), input), { whitelist: true, forbidNonWhitelisted: true }),
  ],
};
const text = (...checks) => v.pipe(v.string(), ...checks);
const number = (...checks) => v.pipe(v.number(), ...checks);
const own = (message) => [
  text(v.minLength(9, message)),
  type('string >= 9').configure({ message }),
  yup.string().min(9, message),
  cv.MinLength(9, { message }),
];

/** A value, its message, and the schema in each library. */
const RULES = [
  [undefined, 'required', v.string(), 'string', yup.string().required(), [cv.IsString(), cv.MinLength(2)]],
  [7, 'invalid_type', v.string(), 'string', yup.string(), cv.IsString()],
  [1.5, 'invalid_type', number(v.integer()), 'number.integer', yup.number().integer(), cv.IsInt()],
  ['s3cret', 'invalid_format', text(v.email()), 'string.email', yup.string().email(), cv.IsEmail()],
  ['s3cret', 'invalid_format', text(v.url()), 'string.url', yup.string().url(), cv.IsUrl()],
  ['s3cret', 'invalid_format', text(v.regex(/^x/)), /^x/, yup.string().matches(/^x/), cv.Matches(/^x/)],
  [
    's3cret',
    'invalid_value',
    v.picklist(['x', 'y']),
    "'x' | 'y'",
    yup.string().oneOf(['x', 'y']),
    cv.IsIn(['x', 'y']),
  ],
  ['s3cret', ['min_len %s', 8], text(v.minLength(8)), 'string >= 8', yup.string().min(8), cv.MinLength(8)],
  ['s3cret', ['max_len %s', 3], text(v.maxLength(3)), 'string <= 3', yup.string().max(3), cv.Length(1, 3)],
  [
    [1],
    ['min_len %s', 2],
    v.pipe(v.array(v.any()), v.minLength(2)),
    'number[] >= 2',
    yup.array().min(2),
    cv.ArrayMinSize(2),
  ],
  [3, ['min %s', 18], number(v.minValue(18)), 'number >= 18', yup.number().min(18), cv.Min(18)],
  [3, ['max %s', -2.5], number(v.maxValue(-2.5)), 'number <= -2.5', yup.number().max(-2.5), cv.Max(-2.5)],
  [-1, ['greater_than %s', 0], number(v.gtValue(0)), 'number > 0', yup.number().positive(), cv.IsPositive()],
  ['s3cret', 'Password must be at least 9 characters', ...own('Password must be at least 9 characters')],
  ['password', 'Your password is too short', ...own('Your password is too short')],
];

describe.each(Object.entries(LIBRARIES).map(([name, rest], index) => [name, ...rest, index]))(
  '%s',
  (_, preset, parse, index) => {
    it.each(RULES)('%j gives %j', async (value, message, ...schemas) => {
      const input = value === undefined ? {} : { a: value };
      expect(await replyOf(preset, () => parse(schemas[index], input))).toEqual(
        badFields(422, ['a', message]),
      );
    });

    it('drops a message that quotes the value', async () => {
      const message = preset === 'classValidator' ? 'invalid_value' : ['min_len %s', 9];
      expect(await replyOf(preset, () => parse(own('Too short: 654321')[index], { a: '654321' }))).toEqual(
        badFields(422, ['a', message]),
      );
    });

    it('names an unknown member', async () => {
      const schema = RULES[1][2 + index];
      expect(await replyOf(preset, () => parse(schema, { a: '', b: 's3cret' }))).toEqual(
        badFields(422, ['b', 'unknown_field']),
      );
    });
  },
);

const nested = { a: [{ b: 7 }] };
const req = () => ({ headers: {}, body: structuredClone(nested) });
const checked = async (request, ...chains) => {
  for (const chain of chains) await chain.run(request);
  ev.validationResult(request).throw();
};
const valibot = v.object({ a: v.array(v.object({ b: v.string() })) });
const arkType = type({ a: type({ b: 'string' }).array() });
const yupSchema = yup.object({ a: yup.array(yup.object({ b: yup.string().strict() })) });
const rejecting = (make) => async () => Promise.reject(await make());

it.each([
  ['standardSchema', () => v.parse(valibot, nested)],
  ['standardSchema', rejecting(() => v.safeParse(valibot, nested).issues)],
  ['standardSchema', rejecting(() => valibot['~standard'].validate(nested))],
  ['standardSchema', rejecting(() => arkType(nested))],
  [
    'standardSchema',
    rejecting(() => z.object({ a: z.array(z.object({ b: z.string() })) })['~standard'].validate(nested)),
  ],
  ['yup', () => yupSchema.validate(nested)],
])('%s names a nested field: %#', async (preset, action) => {
  expect(await replyOf(preset, action)).toEqual(badFields(422, ['a.0.b', 'invalid_type']));
});

it('class-validator names a nested field', async () => {
  const input = decorated([cv.ValidateNested()], { a: [decorated([cv.IsString()], { a: 7 })] });
  expect(await replyOf('classValidator', () => cv.validateOrReject(input))).toEqual(
    badFields(422, ['a.0.a', 'invalid_type']),
  );
});

it("class-validator's complaint about an undecorated value is the app's fault", async () => {
  expect(await replyOf('classValidator', () => cv.validateOrReject({}))).toEqual(stays500);
});

it("keeps another vendor's text, unless it shows a value or a pattern", async () => {
  const schema = Joi.object({ a: Joi.string().pattern(/^x/), b: Joi.required() }).prefs({
    abortEarly: false,
  });
  const body = { a: 's3cret' };
  expect(await replyOf('standardSchema', throwing(schema['~standard'].validate(body)), { body })).toEqual(
    badFields(422, ['a', 'invalid_value'], ['b', '"b" is required']),
  );
});

describe('express-validator', () => {
  it.each([
    [() => ev.body('a.*.b').isEmail(), ['a.0.b', 'invalid_value']],
    [() => ev.body('c').exists(), ['c', 'required']],
    [() => ev.body('c').exists().withMessage('Tell us'), ['c', 'Tell us']],
    [
      () =>
        ev
          .body('a.*.b')
          .isEmail()
          .withMessage((value) => `${value} is bad`),
      ['a.0.b', 'invalid_value'],
    ],
    [() => ev.body('a').custom(throwing(new Error('Taken'))), ['a', 'Taken']],
    [() => ev.oneOf([ev.body('c').exists(), ev.body('d').exists()]), [['c', 'd'], 'invalid_value']],
    [() => ev.checkExact([]), ['a', 'unknown_field']],
  ])('case %#', async (chain, entry) => {
    expect(await replyOf('expressValidator', () => checked(req(), chain()))).toEqual(badFields(422, entry));
  });

  it.each([
    [(value) => value.no.such, /reading 'such'/],
    [throwing(new Error('connect ECONNREFUSED 127.0.0.1:1')), /ECONNREFUSED/],
  ])('leaves a bug in a check a 500, and logs it: %#', async (bug, logged) => {
    const action = () => checked(req(), ev.body('a').custom(bug));
    expect(await replyOf('expressValidator', action)).toEqual(stays500);
    const { ErrorHandler, printed } = setUp();
    await replyTo(ErrorHandler, await action().catch((error) => error));
    expect(printed('error')).toMatch(logged);
  });
});
