// Where validators keep the list of what they found.
import { driverErrorIn } from './database';
import { isList, isObject, isText, read, readText } from './read';
import { isFromSystem } from './system';

/** The issues of an error of Zod, Valibot, ArkType, Joi, Yup, Mongoose or Sequelize. */
export function issuesOf(error: unknown): readonly unknown[] | undefined {
  const standard = read(read(error, 'arkErrors') ?? error, 'issues');
  if (isList(standard)) return readText(standard[0], 'message') === undefined ? undefined : standard;

  const name = read(error, 'name');
  if (name !== 'ValidationError' && name !== 'SequelizeValidationError') return undefined;
  const [inner, errors] = [read(error, 'inner'), read(error, 'details') ?? read(error, 'errors')];
  if (isList(inner)) return inner.length > 0 ? inner : [error];
  if (typeof read(error, 'addError') === 'function' && isObject(errors)) return Object.values(errors);
  return isList(errors) && (name !== 'ValidationError' || read(error, 'isJoi') === true) ? errors : undefined;
}

/** The segments of an issue's path. Standard Schema lets each be an object with a `key`. */
export function pathOf(issue: unknown): unknown[] {
  const path = read(issue, 'path');
  if (!isList(path)) return isText(path) ? [path] : [];
  return Array.from(path, (segment) => (isObject(segment) ? segment.key : segment));
}

/** Joi, Sequelize and Mongoose report whatever a check throws as an issue, even the app's own bug. */
export function bugAmong(issues: readonly unknown[]): unknown {
  for (const issue of issues) {
    const context = read(issue, 'context');
    const branches = read(context, 'details');
    const reason = read(issue, 'name') === 'ValidatorError' ? read(issue, 'reason') : undefined;
    const thrown = isList(branches)
      ? bugAmong(branches)
      : (read(context, 'error') ?? read(issue, 'original') ?? reason);
    if (isBug(thrown)) return thrown;
  }
  return undefined;
}

const FAULT_NAME =
  /^(?:(?:Type|Reference|Range|Assertion|Axios|Timeout|Abort)Error$|Sequelize(?!Validation)|Mongo|PrismaClient)/;

/** `JSON.parse(value)` and `new URL(value)` are how checks are written, so their errors are the client's. */
function isBug(thrown: unknown): boolean {
  if (!isObject(thrown) || read(thrown, 'code') === 'ERR_INVALID_URL') return false;
  return FAULT_NAME.test(readText(thrown, 'name') ?? '') || isFromSystem(driverErrorIn(thrown));
}
