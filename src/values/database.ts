// Which database an error comes from, by the members that its drivers give it.
import { attempt, isError, isObject, read, readText } from './read';

export type Database = 'postgres' | 'mysql' | 'sqlite';

export function databaseOf(error: unknown): Database | undefined {
  const code = read(error, 'code');
  if (typeof code === 'string') {
    if (code.startsWith('SQLITE_') || code === 'ERR_SQLITE_ERROR') return 'sqlite';
    // Only a server's error names the routine that raised it.
    if (readText(error, 'severity') && readText(error, 'routine')) return 'postgres';
  }
  return typeof read(error, 'errno') === 'number' && readText(error, 'sqlState') ? 'mysql' : undefined;
}

const MAX_WRAPPERS = 5;

/** The driver's own error, from inside that of an ORM. Knex, Kysely and MikroORM copy it or pass it on. */
export function driverErrorIn(error: unknown): unknown {
  for (let depth = 0; depth < MAX_WRAPPERS; depth++) {
    const inner = wrappedBy(error);
    if (!isObject(inner)) break;
    error = inner;
  }
  return error;
}

function wrappedBy(error: unknown): unknown {
  if (isDrizzles(error)) return read(error, 'cause');
  if (isSequelizes(error)) return read(error, 'original');
  if (!isWaterlines(error)) return read(error, 'driverError') ?? read(error, 'nativeError');
  const raw = read(error, 'raw');
  return read(raw, 'error') ?? raw;
}

function isDrizzles(error: unknown): boolean {
  return (
    (typeof read(error, 'query') === 'string' && 'params' in (error as object)) ||
    read(error, 'name') === 'DrizzleError'
  );
}

export function isSequelizes(error: unknown): boolean {
  return readText(error, 'name')?.startsWith('Sequelize') === true;
}

/** Of a model, a native query or a transaction; or the exit that an adapter took. */
export function isWaterlines(error: unknown): boolean {
  const raw = read(error, 'raw');
  if (!isObject(raw)) return false;
  const isDriversReport = isError(read(raw, 'error')) && attempt(() => 'meta' in raw) === true;
  return (
    read(error, 'name') === 'AdapterError' || read(error, 'code') === 'E_QUERY_FAILED' || isDriversReport
  );
}
