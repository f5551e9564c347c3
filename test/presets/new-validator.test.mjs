// `validator()` serves a library whose issues have no `path`, and whose error has a status of its own, as VineJS's does.
import { expect, it, vi } from 'vitest';
import { fieldError } from '../../src/fields/entry.ts';
import { statusGivenByApp } from '../../src/libraries/ownership.ts';
import { validator } from '../../src/libraries/validators/validator.ts';
import { safeError } from '../../src/logging/copy/safe-copy.ts';
import { errorWith } from '../support/doubles.mjs';

const { added } = vi.hoisted(() => ({ added: {} }));
vi.mock('../../src/libraries/list.ts', () => ({ LIBRARIES: [added] }));
Object.assign(
  added,
  validator({
    claims: ({ code }) => code === 'E_VALIDATION_ERROR',
    issues: ({ messages }) => messages,
    entries: ({ field }) => fieldError(field, 'invalid_value'),
    ownStatus: 422,
  }),
);

const failure = (status) =>
  errorWith({ code: 'E_VALIDATION_ERROR', status, messages: [{ field: 'user.pw', rule: 'minLength' }] });

it('logs the place that `entries` gives an issue', () =>
  expect(safeError(failure(422)).issues).toBe('user.pw (minLength)'));

it("takes the library's own status for none of the app's", () =>
  expect([422, 409].map((status) => statusGivenByApp(failure(status), {}, false))).toEqual([undefined, 409]));
