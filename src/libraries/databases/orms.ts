// The errors of Drizzle, Knex, Objection, TypeORM, Kysely, MikroORM and pg-promise. They are known by their members,
// because they name an error after its class, and a minifier renames that.
import { firstMessageOf } from '../../values/frames';
import { isObject, isText, type Members } from '../../values/read';
import type { Failure } from '../failures';
import type { Library } from '../library';
import { databaseFinding, driverOf, overDriver } from './drivers';
import { postgresDriver } from './postgres';

/** Matches what TypeORM and MikroORM say when a row has changed since it was read. */
const OPTIMISTIC_LOCK_FAILED =
  /^The optimistic lock (?:on entity \S+ failed|failed, version .* was expected)/;

export const orms: Library = {
  ...overDriver(driverErrorIn),
  preset: 'sql',
  claims: (error) => isObject(driverErrorIn(error)) || isMikroOrms(error) || ownFailure(error) !== undefined,
  said: (error) => 'params' in error && firstMessageOf(error),
  // Of these libraries, only TypeORM copies the driver's text and members to its own error.
  copiesWrapped: (error) => 'driverError' in error,
  finding(error, { req }) {
    const failure = ownFailure(error);
    if (failure) return { failure };
    return isMikroOrms(error)
      ? databaseFinding(error, { req, inlined: String(error.message) })
      : databaseFinding(driverErrorIn(error), { req });
  },
};

/**
 * Claims Objection's own errors. They count as middleware's because they have a status, and may have a message of the
 * app's.
 */
export const objection: Library = {
  kind: 'middleware',
  preset: 'sql',
  claims: (error) =>
    isText(error.type) &&
    'statusCode' in error &&
    Object.getOwnPropertyDescriptor(error, 'modelClass')?.enumerable === false,
  finding: ({ type }) => (type === 'NotFound' ? { failure: 'notFound' } : undefined),
};

export function isFromPostgres(error: Members): boolean {
  return driverOf((driverErrorIn(error) ?? error) as Members) === postgresDriver;
}

function driverErrorIn(error: Members): unknown {
  const isDrizzles =
    isText(error.query) &&
    'params' in error &&
    // The stack still has Drizzle's words if the app has replaced the message.
    (String(error.message).includes('Failed query: ') || firstMessageOf(error).includes('Failed query: '));
  if (isDrizzles || error.name === 'DrizzleError') return error.cause;
  // TypeORM has the driver's error as `driverError`, and Objection has it as `nativeError`.
  if ('query' in error && 'parameters' in error) return error.driverError;
  return isText(error.client) ? error.nativeError : undefined;
}

/** MikroORM copies the driver's members to its own error, and always has these two, whichever the driver is. */
function isMikroOrms(error: Members): boolean {
  return 'errmsg' in error && 'sqlMessage' in error;
}

function ownFailure(error: Members): Failure | undefined {
  const message = String(error.message);
  if (error.name === 'KnexTimeoutError') return 'unavailable';
  if (OPTIMISTIC_LOCK_FAILED.test(message)) return 'optimisticLock';
  const isNoResult =
    // These four are the errors of TypeORM, Kysely, MikroORM and pg-promise, in that order.
    ('criteria' in error && message.startsWith('Could not find any entity of type "')) ||
    (message === 'no result' && isObject(error.node)) ||
    (typeof error.getEntity === 'function' && /^\S+ not found \(/.test(message)) ||
    (error.received === 0 && error.code === 0 && isObject(error.result));
  return isNoResult ? 'notFound' : undefined;
}
