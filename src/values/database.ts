// Which database an error comes from, by the members that its drivers give it.
import { read, readText } from './read';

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
