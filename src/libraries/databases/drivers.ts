// Every database library finds out here what its driver's error means, so they all answer alike.
import { MAX_QUERY } from '../../values/limits';
import { anyOf } from '../../values/pattern';
import { isObject, isText, readText, type Members } from '../../values/read';
import type { Finding } from '../failures';
import { chosenStatus } from '../frameworks/conventions';
import type { Library } from '../library';
import { isNetworkCode } from '../system/codes';
import { MYSQL_CODE, MYSQL_LOST, mysqlDriver } from './mysql';
import { PG_LOST, postgresDriver, wordsAfterQuery } from './postgres';
import { shapeOfQuery, withoutSqlValues } from './sql-text';
import { isDatabaseText, mayBeDatabaseText } from './sql-wording';
import { sqliteDriver } from './sqlite';

/** A family of drivers for one database. */
export interface Driver {
  /** Whether the database itself raised the error. */
  raised(error: Members): boolean;
  /** Whether the error says that the database could not be reached. */
  lost(error: Members): boolean;
  meaning(error: Members, query: Query): Finding | undefined;
}

export interface Query {
  req?: unknown;
  /** The text of the query, if the library writes the app's values into it. */
  inlined?: string | undefined;
}

const ALL = [sqliteDriver, mysqlDriver, postgresDriver];

/** Matches a driver's path in a stack. These errors are plain and have no code, so there is no sturdier sign. */
const DRIVER_FRAME = /[\\/](?:pg|pg-pool|mysql2)[\\/]/;

// Postgres says in `where` what it was doing. That can hold values, so the log takes only these two names from it.
/** Matches `while updating tuple (0,1) in relation "accounts"`. */
const TABLE_IN_WHERE = /^while [a-z ]{1,40}\(\d+,\d+\) (?:in|of) relation "([\w$]{1,64})"$/m;
/** Matches `PL/pgSQL function share(integer) line 3 at RETURN`. */
const FUNCTION_IN_WHERE = /^(?:PL\/pgSQL|SQL) function "?([\w$.]{1,130})/m;

export function driverOf(error: Members): Driver | undefined {
  return ALL.find((driver) => driver.raised(error) || driver.lost(error));
}

/** Says what a driver's error means. Inside an ORM's error, even Node's bare network error is about the database. */
export function databaseFinding(error: unknown, query: Query): Finding | undefined {
  if (!isObject(error)) return undefined;
  const driver = driverOf(error);
  if (driver ? driver.lost(error) : isNetworkCode(error.code)) return { failure: 'unavailable' };
  return driver?.meaning(error, query);
}

/**
 * Gives the methods that drivers and their wrappers have in common. `wrapped` finds the driver's error in the
 * wrapper's.
 */
export function overDriver(wrapped: (error: Members) => unknown): Omit<Library, 'claims'> {
  const driverError = (error: Members) => (wrapped(error) ?? error) as Members;
  return {
    kind: 'database',
    wrapped,
    finding: (error, { req }) => databaseFinding(driverError(error), { req }),
    mask: (text, error) => withoutSqlValues(text, mysqlDriver.raised(driverError(error))),
    facts: (error) => factsOf(driverError(error), error),
  };
}

/**
 * Gives the details for the log. A wrapper gets those of its driver's error, because pino drops the members of a cause.
 */
function factsOf(error: Members, wrapper: Members): Members | undefined {
  if (!driverOf(error)?.raised(error)) return undefined;
  const isMysql = mysqlDriver.raised(error);
  const facts: Members = { code: wrapper.code ?? error.code, errno: isMysql ? error.errno : undefined };
  for (const key of ['sqlState', 'table', 'column', 'constraint'])
    facts[key] = error[key] ?? error[`${key}_name`];
  facts.position = error.position;
  const where = readText(error, 'where')?.slice(0, MAX_QUERY) ?? '';
  facts.table ??= TABLE_IN_WHERE.exec(where)?.[1];
  facts.function = FUNCTION_IN_WHERE.exec(where)?.[1];
  if (isText(error.hint)) facts.hint = withoutSqlValues(error.hint, false);
  facts.query = shapeOfQuery([error.sql, error.query, wrapper.query].find(isText) ?? '', isMysql);
  return facts;
}

const LOST_WORDING = anyOf([PG_LOST, MYSQL_LOST]);

/** Claims the drivers' own errors. Knex and Kysely pass these on as they are. */
export const drivers: Library = {
  ...overDriver(() => undefined),
  preset: 'sql',
  claims(error) {
    const driver = driverOf(error);
    if (!driver || driver.raised(error) || !LOST_WORDING.test(String(error.message)))
      return driver !== undefined;
    // A sentence such as `Queue limit reached.` may be the app's too, if the app has given it a status.
    return chosenStatus(error) === undefined || DRIVER_FRAME.test(String(error.stack));
  },
  wording: LOST_WORDING,
  said: (error) => error.sqlMessage ?? wordsAfterQuery(error),
  hasOwnCode: ({ code }) => MYSQL_CODE.test(String(code)),
  isQuotedIn: isDatabaseText,
  mayBeQuotedIn: mayBeDatabaseText,
};
