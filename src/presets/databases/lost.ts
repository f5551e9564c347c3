// Drivers pass on Node's own network errors, so something else has to tell that a database was at the other end.
import type { Database } from '../../values/database';
import { read, readText, type Members } from '../../values/read';
import { isNetworkCode } from '../../values/system';

export const PG_LOST =
  /^(?:Connection terminated (?:unexpectedly|due to connection timeout)|timeout exceeded when trying to connect|Client has encountered a connection error and is not queryable)$/;
const POSTGRES_JS_LOST = /^(?:CONNECTION_CLOSED|CONNECT_TIMEOUT)$/;
const MYSQL_LOST =
  /^(?:PROTOCOL_CONNECTION_LOST|ER_(?:CONNECTION_TIMEOUT|SOCKET_UNEXPECTED_CLOSE|GET_CONNECTION_TIMEOUT))$/;

/** Which database could not be reached, if that is what `error` says. */
export function lostDatabase(error: Members, isFromOrm = false): Database | 'unknown' | undefined {
  const { name, code } = error;
  if (name === 'KnexTimeoutError')
    return /acquiring a connection/.test(String(error.message)) ? 'unknown' : undefined;
  if (typeof code !== 'string')
    return name === 'Error' && PG_LOST.test(String(error.message)) ? 'postgres' : undefined;

  if (POSTGRES_JS_LOST.test(code) && error.errno === code) return 'postgres';
  // The pool of the mariadb driver times out over a wrong password too.
  if (MYSQL_LOST.test(code))
    return /^(?:28|42)/.test(readText(error.cause, 'sqlState') ?? '') ? undefined : 'mysql';
  if (!isNetworkCode(code) || 'config' in error || 'options' in error || 'response' in error)
    return undefined;

  const port = error.port ?? read(read(error.errors, 0), 'port');
  if (port === 3306 || error.fatal === true || typeof error.sqlState === 'string') return 'mysql';
  const isPostgres =
    port === 5432 ||
    ('query' in error && 'parameters' in error) ||
    /^ +at .*[\\/]pg(?:-pool|[\\/]lib)[\\/]/m.test(String(error.stack));
  if (isPostgres) return 'postgres';
  return isFromOrm ? 'unknown' : undefined;
}
