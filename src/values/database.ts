// Which database an error comes from, by the members that its drivers give it.
import { isObject, read, readText } from './read';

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

/** The driver's own error, from inside that of TypeORM, Objection or Drizzle. Other libraries copy or pass it on. */
export function driverErrorIn(error: unknown): unknown {
  for (let depth = 0; depth < MAX_WRAPPERS; depth++) {
    const inner =
      read(error, 'driverError') ?? read(error, 'nativeError') ?? (isDrizzles(error) && read(error, 'cause'));
    if (!isObject(inner)) break;
    error = inner;
  }
  return error;
}

function isDrizzles(error: unknown): boolean {
  return (
    (typeof read(error, 'query') === 'string' && 'params' in (error as object)) ||
    read(error, 'name') === 'DrizzleError'
  );
}
