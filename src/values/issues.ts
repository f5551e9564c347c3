// Where validators keep the list of what they found.
import { driverErrorIn } from './database';
import { isList, isObject, isText, read, readText } from './read';
import { isFromSystem, SYSTEM_WORDING } from './system';

/** The issues of an error of Zod, Valibot, ArkType, Joi, celebrate, Yup, express-validator, Mongoose or Sequelize. */
export function issuesOf(error: unknown): readonly unknown[] | undefined {
  const standard = read(read(error, 'arkErrors') ?? error, 'issues');
  if (isList(standard)) return readText(standard[0], 'message') === undefined ? undefined : standard;

  if (isExpressValidators(error)) return read(error, 'errors') as unknown[];
  const bySegment = read(error, 'details');
  if (bySegment instanceof Map) {
    const joiErrors: unknown[] = [...bySegment.values()];
    const isCelebrates = joiErrors.length > 0 && joiErrors.every((each) => read(each, 'isJoi') === true);
    return isCelebrates ? joiErrors.flatMap((each) => issuesOf(each) ?? []) : undefined;
  }

  const name = read(error, 'name');
  if (name !== 'ValidationError' && name !== 'SequelizeValidationError') return undefined;
  const [inner, errors] = [read(error, 'inner'), read(error, 'details') ?? read(error, 'errors')];
  if (isList(inner)) return inner.length > 0 ? inner : [error];
  if (typeof read(error, 'addError') === 'function' && isObject(errors)) return Object.values(errors);
  return isList(errors) && (name !== 'ValidationError' || read(error, 'isJoi') === true) ? errors : undefined;
}

/** What `validationResult(req).throw()` throws, or that result itself. */
export function isExpressValidators(error: unknown): boolean {
  return typeof read(error, 'mapped') === 'function' && isList(read(error, 'errors'));
}

/** The segments of an issue's path. Standard Schema lets each be an object with a `key`. */
export function pathOf(issue: unknown): unknown[] {
  const path = read(issue, 'path');
  if (!isList(path)) return isText(path) ? [path] : [];
  return Array.from(path, (segment) => (isObject(segment) ? segment.key : segment));
}

/** Some validators report whatever a check throws as an issue, even the app's own bug. */
export function bugAmong(issues: readonly unknown[]): unknown {
  for (const issue of issues) {
    const context = read(issue, 'context');
    const branches = read(context, 'details') ?? read(issue, 'nestedErrors');
    const bug = isList(branches) ? bugAmong(branches.flat()) : bugIn(issue, context);
    if (bug) return bug;
  }
  return undefined;
}

/** How V8 words a mistake in code. */
const BUG_WORDING =
  /^Cannot (?:read|set|destructure|access|convert) |\S is not (?:a function|a constructor|iterable)|^[\w$]+ is not defined$/;

function bugIn(issue: unknown, context: unknown): unknown {
  // express-validator keeps only the text.
  const text = readText(issue, 'msg');
  if (text) return BUG_WORDING.test(text) || SYSTEM_WORDING.test(text) ? new Error(text) : undefined;

  const thrown = read(context, 'error') ?? read(issue, 'original') ?? read(issue, 'reason');
  // Mongoose's own casts throw such errors too, beside the app's setters.
  const isCast = read(issue, 'name') === 'CastError';
  const isFault = isCast
    ? /^Cannot read | is not (?:a function|defined)$/.test(readText(thrown, 'message') ?? '')
    : isBug(thrown);
  return isFault ? thrown : undefined;
}

const FAULT_NAME =
  /^(?:(?:Type|Reference|Range|Assertion|Axios|Timeout|Abort)Error$|Sequelize(?!Validation)|Mongo|PrismaClient)/;

/** `JSON.parse(value)` and `new URL(value)` are how checks are written, so their errors are the client's. */
function isBug(thrown: unknown): boolean {
  if (!isObject(thrown) || read(thrown, 'code') === 'ERR_INVALID_URL') return false;
  return FAULT_NAME.test(readText(thrown, 'name') ?? '') || isFromSystem(driverErrorIn(thrown));
}
