// An app converts a library's error into one of its own, and keeps only a part of it.
import Joi from 'joi';
import { expect, it } from 'vitest';
import * as yup from 'yup';
import { z } from 'zod';
import { caught, errorWith, setUp } from '../support/doubles.mjs';

function answer(thrown) {
  const { ErrorHandler, records } = setUp();
  return { ...ErrorHandler.toReply(thrown), entry: records[0] };
}
const apiError = (statusCode, message, more) => errorWith({ name: 'ApiError', statusCode, ...more }, message);

it.each([
  ['Joi', () => Joi.string().pattern(/^\d+$/).validateAsync('wombat')],
  ['Yup', () => yup.number().validate('wombat')],
])(
  'gives no warning for a 400 that is not operational, since it may have the values of %s',
  async (_, check) => {
    const { message, stack } = await caught(check);
    expect(message).toContain('wombat');
    const { body, entry } = answer(apiError(400, message, { isOperational: false, stack }));
    expect([body.message, entry.level]).toEqual(['bad_request', 'info']);
  },
);

it.each([
  [401, 'OpenAI request failed: {"error":{"message":"Incorrect API key"}}', 500],
  [429, 'Summary failed ({"error":{"code":429,"status":"RESOURCE_EXHAUSTED"}})', 500],
  [503, 'Summary failed: {"error":{"code":503,"status":"UNAVAILABLE"}}', 500],
  [502, 'OpenAI request failed: {"error":{"message":"Incorrect API key"}}', 502],
])("sends no other server's body from an ApiError with a %i: %s", (status, message, sent) => {
  for (const error of [apiError(status, message), errorWith({ name: 'ApiError', status }, message)]) {
    const reply = answer(error);
    expect([reply.status, JSON.stringify(reply.body).includes('failed')]).toEqual([sent, false]);
  }
});

it('says that it has left out serialised JSON', () => {
  const { entry } = answer({ message: 'Could not save', error: z.number().safeParse('a').error.message });
  expect(entry.err.error).toBe('[left out: serialised JSON]');
});
