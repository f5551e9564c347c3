import Ajv from 'ajv';
import ajvErrors from 'ajv-errors';
import ajvFormats from 'ajv-formats';
import Joi from 'joi';
import { describe, expect, it } from 'vitest';
import * as zod4 from 'zod';
import * as zodMini from 'zod/mini';
import * as zod3 from 'zod3';
import { badFields, replyOf } from '../support/presets.mjs';

const SECRET = 's3cret-text';

describe.each([
  ['Zod 3', zod3],
  ['Zod 4', zod4],
])('%s', (_, z) => {
  const check = (schema, body) => replyOf('zod', () => schema.parse(body), { headers: {}, body });
  const either = z.union([z.string(), z.number()]);

  it.each([
    [z.string(), undefined, 'required'],
    [either, undefined, 'required'],
    [either, true, 'invalid_value'],
    [z.union([z.object({ b: z.string() }), z.object({ c: z.string() })]), {}, 'invalid_value'],
    [z.number(), SECRET, 'invalid_type'],
    [z.number().int(), 1.5, 'invalid_type'],
    [z.string().min(20), SECRET, ['min_len %s', 20]],
    [z.array(z.any()).max(1), [1, 2], ['max_len %s', 1]],
    [z.string().length(2), SECRET, ['exact_len %s', 2]],
    [z.number().min(5), 1, ['min %s', 5]],
    [z.number().positive(), -1, ['greater_than %s', 0]],
    [z.bigint().max(1n), 2n, ['max %s', '1']],
    [z.date().min(new Date(5)), new Date(1), ['min %s', '1970-01-01T00:00:00.005Z']],
    [z.string().email(), SECRET, 'invalid_format'],
    [z.string().datetime(), SECRET, 'invalid_format'],
    [z.string().regex(/^\d+$/), SECRET, 'invalid_format'],
    [z.string().startsWith('x'), SECRET, 'invalid_format'],
    [z.enum(['admin', 'member']), SECRET, 'invalid_value'],
    [z.enum(['admin', 'member']), 7, z === zod3 ? 'invalid_type' : 'invalid_value'],
    [z.literal('x'), SECRET, 'invalid_value'],
    [z.number().multipleOf(3), 1, 'invalid_value'],
    [z.string().refine(() => false), SECRET, 'invalid_value'],
    [z.string().min(3, 'Enter a longer name'), 'a', 'Enter a longer name'],
    [z.string().min(8, 'Password needs 8 characters'), 'pass', 'Password needs 8 characters'],
    [z.string().regex(/\d/, 'Invalid password'), 'x', 'Invalid password'],
    [
      z.string().superRefine((v, c) => c.addIssue({ code: 'custom', message: `No ${v}!` })),
      SECRET,
      'invalid_value',
    ],
  ])('words case %#', async (schema, a, message) => {
    expect(await check(z.object({ a: schema }), { a })).toEqual(badFields(422, ['a', message]));
  });

  it('names nested, unknown and no fields', async () => {
    const schema = z.object({ items: z.array(z.object({ sku: z.string() }).strict()) });
    expect(await check(schema, { items: [{ x: 1, y: 1 }] })).toEqual(
      badFields(
        422,
        ['items.0.sku', 'required'],
        ['items.0.x', 'unknown_field'],
        ['items.0.y', 'unknown_field'],
      ),
    );
    expect(await check(schema, 1)).toEqual(badFields(422, [[], 'invalid_type']));
  });

  it('lists 1,000 of 100,000 issues', async () => {
    const { body } = await check(z.array(z.string().min(1, 'Say more')), Array(100_000).fill(''));
    expect([body.errors.length, body.omittedErrors]).toEqual([1000, 99_000]);
    expect(body.errors[999]).toEqual({ fields: ['999'], message: 'Say more' });
  });
});

it('Zod Mini', async () => {
  const z = zodMini;
  const schema = z.object({ a: z.string().check(z.minLength(3)), b: z.string('Say b') });
  expect(await replyOf('zod', () => schema.parse({ a: 'x' }))).toEqual(
    badFields(422, ['a', ['min_len %s', 3]], ['b', 'Say b']),
  );
});

describe('Joi', () => {
  const check = (schema, value, options) => replyOf('joi', () => schema.validateAsync(value, options));
  const failing = () => JSON.parse('{private');

  it.each([
    [Joi.string().required(), undefined, 'required'],
    [Joi.string(), '', 'empty_string'],
    [Joi.number(), SECRET, 'invalid_type'],
    [Joi.string().pattern(/^\d+$/), SECRET, 'invalid_format'],
    [Joi.string().pattern(/s/, { invert: true, name: 'n' }), SECRET, 'invalid_format'],
    [Joi.string().email(), SECRET, 'invalid_format'],
    [Joi.string().min(20), SECRET, ['min_len %s', 20]],
    [Joi.array().length(1), [], ['exact_len %s', 1]],
    [Joi.number().max(5), 6, ['max %s', 5]],
    [Joi.number().positive(), -1, ['greater_than %s', 0]],
    [Joi.date().less(new Date(5)), new Date(9), ['less_than %s', '1970-01-01T00:00:00.005Z']],
    [Joi.valid('admin', 'member'), SECRET, 'invalid_value'],
    [Joi.any().custom(failing), SECRET, 'invalid_value'],
    [Joi.string().required().messages({ 'any.required': 'Name is required' }), undefined, 'Name is required'],
    [Joi.string().pattern(/\d/).message('{{#label}} must have a digit'), 'x', '"a" must have a digit'],
    [Joi.string().min(20).message('{{#value}} is short'), SECRET, ['min_len %s', 20]],
    [Joi.string().min(20).message('{{#value}} is short'), 'né', ['min_len %s', 20]],
  ])('words case %#', async (schema, a, message) => {
    expect(await check(Joi.object({ a: schema }), { a })).toEqual(badFields(422, ['a', message]));
  });

  it.each([{ wrap: { label: false } }, { label: false }, { escapeHtml: true }])(
    'hides the value and the schema under %j',
    async (errors) => {
      const schema = Joi.object({ a: Joi.string().pattern(/^\d$/), b: Joi.valid('x', 'y') });
      expect(await check(schema, { a: '<s3cret>', b: 1 }, { errors, abortEarly: false })).toEqual(
        badFields(422, ['a', 'invalid_format'], ['b', 'invalid_value']),
      );
    },
  );

  it('names peers and unknown keys', async () => {
    const schema = Joi.object({ at: Joi.object({ p: Joi.any() }).or('x', 'y').with('p', 'q') });
    expect(await check(schema, { at: { p: 1 }, z: 1 }, { abortEarly: false })).toEqual(
      badFields(422, [['at.x', 'at.y'], 'required'], ['at.q', 'required'], ['z', 'unknown_field']),
    );
  });

  it('lists 1,000 of 100,000 issues', async () => {
    const { body } = await check(Joi.array().items(Joi.string()), Array(100_000).fill(1), {
      abortEarly: false,
    });
    expect([body.errors.length, body.omittedErrors]).toEqual([1000, 99_000]);
  });
});

describe('Ajv', () => {
  const ajv = ajvFormats(ajvErrors(new Ajv({ allErrors: true, strict: false })));
  const check = (schema, body) =>
    replyOf('ajv', () => ajv.compile({ $async: true, ...schema })(body), { headers: {}, body });

  it.each([
    [{ type: 'number' }, SECRET, 'invalid_type'],
    [{ minLength: 20 }, SECRET, ['min_len %s', 20]],
    [{ exclusiveMaximum: 3 }, 3, ['less_than %s', 3]],
    [{ pattern: '^\\d$' }, SECRET, 'invalid_format'],
    [{ format: 'email' }, SECRET, 'invalid_format'],
    [{ enum: ['admin'] }, SECRET, 'invalid_value'],
    [{ if: { type: 'number' }, then: { minimum: 5 } }, 1, ['min %s', 5]],
    [{ minLength: 20, errorMessage: 'Say more' }, SECRET, 'Say more'],
    [{ minLength: 20, errorMessage: '${0} is short' }, 'a "s3cret"', ['min_len %s', 20]],
  ])('words %j', async (schema, a, message) => {
    expect(await check({ properties: { a: schema } }, { a })).toEqual(badFields(422, ['a', message]));
  });

  it('names missing, unknown and escaped fields', async () => {
    const inner = { required: ['zip'], errorMessage: { required: { zip: 'Where?' } } };
    const schema = { required: ['name'], additionalProperties: false, properties: { 'a/b~': inner } };
    expect(await check(schema, { 'a/b~': {}, x: 1 })).toEqual(
      badFields(422, ['name', 'required'], ['x', 'unknown_field'], ['a/b~.zip', 'Where?']),
    );
  });

  it.each([(errors) => errors, (errors) => new Ajv.ValidationError(errors)])(
    'takes the errors of a synchronous schema',
    async (wrap) => {
      const validate = ajv.compile({ required: ['name'] });
      validate({});
      expect(await replyOf('ajv', () => Promise.reject(wrap(validate.errors)))).toEqual(
        badFields(422, ['name', 'required']),
      );
    },
  );
});
