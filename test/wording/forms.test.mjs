// Words that a form can show.
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import * as cv from 'class-validator';
import * as presets from 'error-negotiator/presets';
import { sentences } from 'error-negotiator/sentences';
import Joi from 'joi';
import * as v from 'valibot';
import { expect, it } from 'vitest';
import * as yup from 'yup';
import { z } from 'zod';
import { z as z3 } from 'zod3';
import { caught, setUp } from '../support/doubles.mjs';
import { PRESET_NAMES } from '../support/presets.mjs';

const all = PRESET_NAMES.map((name) => presets[name]());
const classWith = (config) => setUp({ presets: all, ...config }).ErrorHandler;
const asking = (language) => ({ headers: { 'accept-language': language } });
const ajv = (schema, value) => addFormats(new Ajv()).compile({ $async: true, ...schema })(value);
class Input {}
cv.IsEmail()(Input.prototype, 'a');

const EMAIL = ['invalid_format', 'Must be a valid email address.'];
const CHOICE = ['invalid_value', 'This value is not valid.', ['a', 'b']];
const file = new File([Buffer.alloc(2 ** 21)], 'a');

it.each([
  [() => z.string().min(1, 'Required').parse(''), 'Required', 'Required', [1]],
  [() => z3.string().min(1, 'Required').parse(''), 'Required', 'Required', [1]],
  [() => z.email('Invalid email').parse(''), 'Invalid email', 'Invalid email'],
  [() => z.date('Invalid date').parse(''), 'Invalid date', 'Invalid date'],
  [() => z3.string().parse(undefined), 'required', 'This field is required.'],
  [() => z.string().min(1).parse(''), ['min_len %s', 1], 'Must not be empty.', [1]],
  [() => z.number().min(1900).parse(1), ['min %s', 1900], 'Must be at least 1900.', [1900]],
  [() => z.number().min(19000).parse(1), ['min %s', 19000], 'Must be at least 19,000.', [19000]],
  [
    () =>
      z
        .file()
        .max(2 ** 20)
        .parse(file),
    ['max %s', 2 ** 20],
    'Must be at most 1 MB.',
    [2 ** 20],
  ],
  [() => z.file().max(500_000).parse(file), ['max %s', 500_000], 'Must be at most 500 kB.', [500_000]],
  [() => z.file().max(1234).parse(file), ['max %s', 1234], 'Must be at most 1,234 bytes.', [1234]],
  [() => z.email().parse(''), ...EMAIL],
  [() => z3.string().email().parse(''), ...EMAIL],
  [() => Joi.string().email().validateAsync('a'), ...EMAIL],
  [() => yup.string().email().validate('a'), ...EMAIL],
  [() => v.parse(v.pipe(v.string(), v.email()), 'a'), ...EMAIL],
  [() => ajv({ type: 'string', format: 'email' }, 'a'), ...EMAIL],
  [() => cv.validateOrReject(Object.assign(new Input(), { a: 'a' })), ...EMAIL],
  [() => z.url().parse(''), 'invalid_format', 'Must be a valid URL.'],
  [() => z.iso.datetime().parse(''), 'invalid_format', 'Must be a valid date and time.'],
  [() => z.string().regex(/a/).parse(''), 'invalid_format', 'The format is not valid.'],
  [() => z.enum(['a', 'b']).parse('c'), ...CHOICE],
  [() => z3.enum(['a', 'b']).parse('c'), ...CHOICE],
  [() => Joi.valid('a', 'b').validateAsync('c'), ...CHOICE],
  [() => yup.string().oneOf(['a', 'b']).validate('c'), ...CHOICE],
  [() => ajv({ enum: ['a', 'b'] }, 'c'), ...CHOICE],
  // Neither is a list of options, and both are secrets.
  [() => z.literal('s3cret').parse('c'), ...CHOICE.slice(0, 2)],
  [
    () => yup.object({ a: yup.string().oneOf([yup.ref('b'), 'x']) }).validate({ a: 'c', b: 's3cret' }),
    ...CHOICE.slice(0, 2),
  ],
])('%s', async (validate, key, sentence, params) => {
  const error = await caught(validate);
  const entryUnder = (config) => classWith(config).toReply(error).body.errors[0];
  expect(entryUnder({})).toEqual({ fields: expect.any(Array), message: key });
  expect(entryUnder({ translate: sentences() }).message).toBe(sentence);
  const coded = entryUnder({ codes: true });
  expect([coded.message, coded.params]).toEqual([sentence, params]);
  expect(await (await classWith({ formats: ['html'] }).toResponse(error)).text()).toContain(
    `<dd>${sentence}</dd>`,
  );
});

it('writes the first of a month in French', () => {
  const say = (date) => sentences()('min %s', [new Date(date)], asking('fr'));
  expect([say('2020-01-01'), say('2020-01-11')]).toEqual([
    expect.stringContaining('au 1er janvier'),
    expect.stringContaining('au 11 janvier'),
  ]);
});

it.each(['no_such_user', 'noSuchUser', 'user.missing', 'NO_USER'])(
  "shows the status's sentence on the page for %s",
  async (key) => {
    const ErrorHandler = classWith({ formats: ['html'], translate: sentences() });
    const page = await (
      await ErrorHandler.toResponse(new ErrorHandler(404, key), new Request('http://127.0.0.1', asking('de')))
    ).text();
    expect([page.includes(key), page.includes('Wir konnten das Gesuchte nicht finden.')]).toEqual([
      false,
      true,
    ]);
  },
);

it.each([
  [451, 'de', 'de', 'Dieser Inhalt ist aus rechtlichen Gründen nicht verfügbar.'],
  [428, 'de', 'en', 'Precondition Required'],
  [404, 'it', 'en', 'We could not find what you asked for.'],
  [403, 'it', 'it', 'Vietato.'],
])('names the language that a %i is in, when asked for in %s', (status, asked, language, message) => {
  const ErrorHandler = classWith({ translate: sentences({ texts: { it: { forbidden: 'Vietato.' } } }) });
  expect(ErrorHandler.toReply(new ErrorHandler(status), asking(asked))).toMatchObject({
    headers: { 'content-language': language },
    body: { message },
  });
});

it.each([
  ['zh-Hant-TW', 'zh-Hant'],
  ['zh-TW', 'zh-Hant'],
  ['zh-hans-CN-x-a', 'zh-Hans'],
  ['zh', 'zh-Hans'],
])('looks %s up as %s', (asked, tag) => {
  const texts = Object.fromEntries(['zh-Hans', 'zh-Hant'].map((each) => [each, { key: each }]));
  expect(sentences({ texts })('key', [], asking(asked))).toBe(tag);
});

it.each([
  [['problem', 'html'], 'application/problem+json;q=0, */*', 'text/html'],
  [['problem', 'json'], 'application/problem+json;q=0, */*', 'application/json'],
  [['problem', 'html'], 'application/problem+json;q=0', 'text/html'],
  [['problem', 'html'], 'application/json', 'application/problem+json'],
])('offering %j to %s sends %s', async (formats, accept, type) => {
  const response = await classWith({ formats }).toResponse(
    new Error(),
    new Request('http://127.0.0.1', { headers: { accept } }),
  );
  expect(response.headers.get('content-type')).toContain(type);
});

it('states in a problem the status that a Response could carry', async () => {
  const ErrorHandler = classWith({ formats: ['problem'] });
  const response = await ErrorHandler.toResponse(new ErrorHandler(701));
  expect([response.status, (await response.json()).status]).toEqual([500, 500]);
});
