import * as presets from 'error-negotiator/presets';
import { expect } from 'vitest';
import { caught, replyTo, setUp, UNEXPECTED } from './doubles.mjs';

export const PRESET_NAMES = Object.keys(presets).filter((name) => typeof presets[name] === 'function');

export const says = (status, message) => ({ status, body: { errors: [], message } });
export const stays500 = { status: 500, body: UNEXPECTED };

/** `entries` are `[field or fields, message]`. */
export const badFields = (status, ...entries) => ({
  status,
  body: {
    errors: entries.map(([fields, message]) => ({ fields: [fields].flat(), message })),
    message: 'bad_fields',
  },
});

const PART_OF = { postgres: 'sql', sql: 'postgres' };

/** The reply of one preset to what `action` throws. Also checks that no other preset takes that error. */
export async function replyOf(name, action, req) {
  const error = await caught(action);
  const through = (names) =>
    replyTo(setUp({ presets: names.map((each) => presets[each]()) }).ErrorHandler, error, req);

  const others = PRESET_NAMES.filter((other) => other !== name && other !== PART_OF[name]);
  expect(await through(others), 'the other presets').toEqual(await through([]));
  const reply = await through([name]);
  expect(await through(PRESET_NAMES), 'all presets').toEqual(reply);
  return reply;
}
