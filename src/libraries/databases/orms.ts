// Drizzle, Knex, Objection, TypeORM, Kysely and MikroORM. By members, since they name an error after its class.
import { isObject, isText, type Members } from '../../values/read';
import type { Failure } from '../failures';
import type { Library } from '../library';
import { databaseFinding, driverOf, overDriver } from './drivers';
import { postgresDriver } from './postgres';

export const orms: Library = {
  ...overDriver(driverErrorIn),
  claims: (error) => isObject(driverErrorIn(error)) || isMikroOrms(error) || ownFailure(error) !== undefined,
  // TypeORM copies the driver's members and text, so the log needs no second copy.
  wraps: ({ nativeError }) => nativeError,
  finding(error) {
    const failure = ownFailure(error);
    if (failure) return { failure };
    return isMikroOrms(error)
      ? databaseFinding(error, String(error.message))
      : databaseFinding(driverErrorIn(error));
  },
};

/** It has a status, and may have a message of the app's. */
export const objectionNotFound: Library = {
  kind: 'middleware',
  claims: (error) => error.type === 'NotFound' && 'modelClass' in error,
  finding: () => ({ failure: 'notFound' }),
};

export function isFromPostgres(error: Members): boolean {
  return driverOf((driverErrorIn(error) ?? error) as Members) === postgresDriver;
}

function driverErrorIn(error: Members): unknown {
  const isDrizzles = (isText(error.query) && 'params' in error) || error.name === 'DrizzleError';
  return isDrizzles ? error.cause : (error.driverError ?? error.nativeError);
}

/** It copies the driver's members, and has these whichever the driver is. */
function isMikroOrms(error: Members): boolean {
  return 'errmsg' in error && 'sqlMessage' in error;
}

function ownFailure(error: Members): Failure | undefined {
  const message = String(error.message);
  if (error.name === 'KnexTimeoutError')
    return message.includes('acquiring a connection') ? 'unavailable' : undefined;
  // TypeORM and MikroORM
  if (/^The optimistic lock (?:on entity \S+ )?failed/.test(message)) return 'optimisticLock';
  const isNoResult =
    // TypeORM, Kysely and MikroORM
    ('entityClass' in error && 'criteria' in error) ||
    (message === 'no result' && isObject(error.node)) ||
    (typeof error.getEntity === 'function' && /^\S+ not found \(/.test(message));
  return isNoResult ? 'notFound' : undefined;
}
