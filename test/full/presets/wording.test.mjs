// Whose words a message is, and whose fault a failed check.
import Ajv from 'ajv/dist/2020.js';
import * as presets from 'error-negotiator/presets';
import Joi from 'joi';
import mongoose from 'mongoose';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { caught, replyTo, setUp } from '../../support/doubles.mjs';
import { throwing } from '../../support/hosts.mjs';
import { badFields, replyOf, stays500 } from '../../support/presets.mjs';

describe.each([
  ['zod', (message, body) => z.object({ pw: z.string().min(20, message) }).parse(body)],
  ['joi', (message, body) => Joi.attempt(body, Joi.object({ pw: Joi.string().min(20).message(message) }))],
  [
    'mongoose',
    (message, body) =>
      new mongoose.Document(
        body,
        new mongoose.Schema({ pw: { type: String, minLength: [20, message] } }),
      ).validate(),
  ],
])('%s', (preset, parse) => {
  const reply = (message, pw) => replyOf(preset, () => parse(message, { pw }), { body: { pw } });

  it.each([
    ['Your password is too short', 'password'],
    ['Your password is too short', 'too short'],
    ['Password too short', 'Password'],
    ['Use 20 characters', '20'],
    ['pw is too short', 'pw'],
  ])('keeps %j, given %j', async (message, pw) =>
    expect(await reply(message, pw)).toEqual(badFields(422, ['pw', message])),
  );

  it.each([
    ['"password" is too short', 'password'],
    ['password is too short', 'password'],
    ['Too short: password', 'password'],
    ['Sorry, alice is too short', 'alice'],
    ['Sorry, password123 is too short', 'password123'],
  ])('drops %j, given %j', async (message, pw) =>
    expect(await reply(message, pw)).toEqual(badFields(422, ['pw', ['min_len %s', 20]])),
  );
});

it.each([
  '{#label} needs more',
  '{#label} must be longer',
  '{#label} must be at least nine letters',
  '{#label} cannot be so short',
])("keeps Joi's %j", async (message) => {
  const schema = Joi.object({ pw: Joi.string().min(9).message(message) });
  expect(await replyOf('joi', () => Joi.attempt({ pw: 'pw' }, schema))).toEqual(
    badFields(422, ['pw', message.replace('{#label}', '"pw"')]),
  );
});

it.each(Object.keys(z.locales).filter((name) => typeof z.locales[name] === 'function'))(
  "shows no pattern in Zod's locale %s",
  async (name) => {
    const parse = () =>
      z
        .string()
        .regex(/^hidden/)
        .parse('?', { error: z.locales[name]().localeError });
    const { status, body } = await replyOf('zod', parse);
    expect([status, JSON.stringify(body)]).toEqual([422, expect.not.stringContaining('hidden')]);
  },
);

it.each([
  [z.enum(['a', 'b']), 'invalid_value'],
  [z.string().startsWith('a'), 'invalid_format'],
  [z.enum(['a', 'b'], 'Must be "a" or "b"'), 'Must be "a" or "b"'],
])("tells a locale's list from an author's: %#", async (schema, message) => {
  expect(await replyOf('zod', () => schema.parse('?', { error: z.locales.es().localeError }))).toEqual(
    badFields(422, [[], message]),
  );
});

describe('a bug in a check', () => {
  const bug = (value) => value.no.such;
  const document = (options) =>
    new mongoose.Document({ a: 's3cret' }, new mongoose.Schema({ a: { type: String, ...options } }));

  it.each([
    ['joi', () => Joi.attempt('s3cret', Joi.string().custom(bug))],
    ['joi', () => Joi.attempt('s3cret', Joi.alternatives(Joi.string().min(9), Joi.string().custom(bug)))],
    ['mongoose', () => document({ validate: bug }).validate()],
    ['mongoose', () => document({ set: bug }).validate()],
  ])('in %s is a 500, and logged: %#', async (preset, action) => {
    const { ErrorHandler, printed } = setUp({ presets: [presets[preset]()] });
    expect(await replyTo(ErrorHandler, await caught(action))).toEqual(stays500);
    expect(printed('error')).toMatch(/reading 'such'[^]*wording\.test/);
    expect(printed('error')).not.toContain('s3cret');
  });

  it.each([(text) => JSON.parse(text), (text) => new URL(text)])(
    "is not the client's bad text: %#",
    async (parse) => {
      expect(await replyOf('joi', () => Joi.attempt('s3cret', Joi.string().custom(parse)))).toEqual(
        badFields(422, [[], 'invalid_value']),
      );
    },
  );
});

describe.each([true, false])("Ajv's compound keywords, with allErrors %s", (allErrors) => {
  const two = [
    { type: 'string' },
    { type: 'object', required: ['x'], properties: { y: { type: 'string' } } },
  ];
  const $defs = { text: two[0], shape: two[1] };
  const at = (a) => ({ $defs, properties: { a } });

  it.each([
    [at({ anyOf: two }), { a: { y: 1 } }, ['a', 'invalid_value']],
    [
      at({ oneOf: [{ $ref: '#/$defs/text' }, { $ref: '#/$defs/shape' }] }),
      { a: { y: 1 } },
      ['a', 'invalid_value'],
    ],
    [at({ anyOf: [{ oneOf: two }, { type: 'null' }] }), { a: 1 }, ['a', 'invalid_value']],
    [at({ oneOf: [{}, {}] }), { a: 1 }, ['a', 'invalid_value']],
    [at({ contains: two[0] }), { a: [1, 2] }, ['a', 'invalid_value']],
    [at({ not: {} }), { a: 1 }, ['a', 'invalid_value']],
    [{ anyOf: [{ required: ['a'] }, { required: ['b'] }] }, {}, [['a', 'b'], 'required']],
    [{ oneOf: two.map(at).map(({ properties }) => ({ properties })) }, { a: 1 }, ['a', 'invalid_value']],
    [{ propertyNames: { maxLength: 2 } }, { long: 1 }, ['long', 'unknown_field']],
    [{ if: {}, then: { required: ['a'] } }, {}, ['a', 'required']],
  ])('%j', async (schema, input, entry) => {
    const validate = new Ajv({ allErrors, strict: false }).compile(schema);
    validate(input);
    expect(await replyOf('ajv', throwing(validate.errors))).toEqual(badFields(422, entry));
  });
});

it("keeps the issues beside a compound keyword's", async () => {
  const validate = new Ajv({ allErrors: true, strict: false }).compile({
    allOf: [
      { required: ['c'] },
      { properties: { b: { type: 'null' }, a: { anyOf: [{ type: 'null' }, { type: 'array' }] } } },
    ],
  });
  validate({ a: 1, b: 1 });
  expect(await replyOf('ajv', throwing(validate.errors))).toEqual(
    badFields(422, ['c', 'required'], ['b', 'invalid_type'], ['a', 'invalid_value']),
  );
});
