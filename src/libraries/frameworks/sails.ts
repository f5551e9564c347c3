// The errors that Sails itself makes.
import { isErrorHandler } from '../../error/brand';
import { fieldError } from '../../fields/entry';
import type { Preset } from '../../types/config';
import type { FieldError } from '../../types/error';
import { isList, isObject, read, readText } from '../../values/read';
import { ANSWERS } from '../failures';
import { BAD_FILTER, problemIn } from './sails-prose';

const MAX_WRAPPERS = 10;

/** Finds our error inside the wrappers of `.intercept` and helper exits, and an object that actions2 threw. */
export function unwrap(thrown: unknown): unknown {
  let inner = thrown;
  for (let depth = 0; depth <= MAX_WRAPPERS && isObject(inner); depth++) {
    if (isErrorHandler(inner)) return inner;
    inner = read(inner, 'raw');
  }

  // An exit's output is also under `raw`, but is data, whatever `status` it has.
  const raw = read(thrown, 'raw');
  const wrapsThrownValue =
    read(thrown, 'name') === 'ImplementationError' && read(thrown, 'code') === undefined;
  return wrapsThrownValue && isObject(raw) ? raw : thrown;
}

// This goes by the code, because bad arguments to a helper have `problems` too, and those are the app's bug.
const invalidInputs: Preset = (err, _req, ErrorHandler) => {
  const problems = read(err, 'problems');
  if (read(err, 'code') !== 'E_MISSING_OR_INVALID_PARAMS' || !isList(problems)) return undefined;

  const byInput = new Map<string | undefined, FieldError>();
  for (const prose of problems.map(String)) {
    const input = /^(?:Invalid )?"([^"]+)"/.exec(prose)?.[1];
    if (!byInput.has(input)) byInput.set(input, fieldError(input, problemIn(prose)));
  }
  return new ErrorHandler(400, 'bad_fields', { errors: [...byInput.values()], cause: err });
};

/** Matches Waterline's codes for a bad query, such as `E_INVALID_CRITERIA`, and an empty code. */
const BAD_QUERY = /^(?:E_INVALID_(?:CRITERIA|POPULATES|TARGET_RECORD_IDS|ASSOCIATED_IDS))?$/;

/** Matches the start of Waterline's reason, such as ``The `limit` clause`` or `Could not populate`, and captures the clause. */
const BAD_CLAUSE = /^[A-Za-z ]{1,40}?`?(where|sort|select|omit|limit|skip|populate)\b/;

// Only in a blueprint action does the client write the query.
const invalidBlueprintQuery: Preset = (err, req, ErrorHandler) => {
  const isBadQuery = read(err, 'name') === 'UsageError' && BAD_QUERY.test(readText(err, 'code') ?? '');
  if (!isBadQuery || !inBlueprint(req)) return undefined;
  const details = readText(err, 'details') ?? '';
  const place = (BAD_FILTER.exec(details) ?? BAD_CLAUSE.exec(details))?.[1];
  return new ErrorHandler(400, undefined, {
    errors: place ? [fieldError(place, 'invalid_value')] : [],
    cause: err,
  });
};

const uploadTooLarge: Preset = (err, _req, ErrorHandler) => {
  const { status, message } = ANSWERS.fileTooLarge;
  const isTooLarge = [err, read(err, 'raw')].some((each) => read(each, 'code') === 'E_EXCEEDS_UPLOAD_LIMIT');
  return isTooLarge ? new ErrorHandler(status, message, { cause: err }) : undefined;
};

/**
 * Whether a blueprint action is running. The action sets this option itself, so it is unset in a policy, and in an
 * action that replaces a blueprint.
 */
export function inBlueprint(req: unknown): boolean {
  return read(read(req, 'options'), 'blueprintAction') !== undefined;
}

/** These are tried after the app's constructors, whatever presets the app has. */
export const SAILS_PRESETS = [invalidInputs, invalidBlueprintQuery, uploadTooLarge];
