// A pattern that is not linear would never get through these.
import { createErrorHandler } from 'error-negotiator';
import * as presets from 'error-negotiator/presets';
import { sentences } from 'error-negotiator/sentences';
import { expect, it } from 'vitest';
import { errorWith } from '../support/doubles.mjs';
import { PRESET_NAMES } from '../support/presets.mjs';

const { toResponse } = createErrorHandler({
  presets: PRESET_NAMES.map((name) => presets[name]()),
  codes: true,
  translate: sentences(),
  logging: { error() {}, debug() {} },
});

it.each([
  [500, () => ({})],
  [400, (text) => ({ status: 400, errors: [{ field: text, message: text }] })],
  [422, (text) => ({ isJoi: true, details: [{ type: 'string.min', message: `"${text}`, path: [text] }] })],
  [422, (text) => ({ name: 'ValidationError', inner: [], errors: [], path: text, params: { path: '' } })],
  [422, (text) => ({ name: 'SequelizeValidationError', errors: [{ message: text }] })],
  [422, (text) => ({ issues: [{ kind: 'validation', received: text, message: text }] })],
  [409, (text) => ({ errno: 1062, sqlState: '23000', sqlMessage: text, sql: `update a set ${text}` })],
  [500, () => ({ name: 'AdapterError', raw: {} })],
  [500, () => ({ code: 'ERR_JOSE_NOT_SUPPORTED' })],
  [500, () => ({ code: 'ECONNRESET' })],
])('answers %i to a megabyte of text: %#', async (status, membersOf) => {
  for (const unit of [' ', '\n', 'a.', '" must be ', '["', "'"]) {
    const text = unit.repeat(1e6 / unit.length);
    expect((await toResponse(errorWith(membersOf(text), text))).status).toBe(status);
  }
});
