// The one way from any library's error to what the database meant.
import { databaseOf, driverErrorIn, isSequelizes } from '../../values/database';
import { readText, type Members } from '../../values/read';
import type { Finding } from '../shared/vocabulary';
import { lostDatabase } from './lost';
import { mysqlFinding } from './mysql-codes';
import { postgresFinding } from './postgres-codes';
import { sqliteFinding } from './sqlite-codes';

export const DATABASE_FAILURES = ['duplicate', 'malformedId', 'foreignKey', 'unavailable'] as const;

export type DatabaseFinding = Finding<'validation' | (typeof DATABASE_FAILURES)[number]>;

const MEANINGS = { postgres: postgresFinding, mysql: mysqlFinding, sqlite: sqliteFinding };

export function databaseFinding(thrown: Members): DatabaseFinding | undefined {
  const error = driverErrorIn(thrown) as Members;
  if (lostDatabase(error, error !== thrown || isMikroOrms(thrown))) return { failure: 'unavailable' };
  const database = databaseOf(error);
  return database && MEANINGS[database](error, inlinedQuery(thrown));
}

function inlinedQuery(thrown: Members): string | undefined {
  if (isSequelizes(thrown)) return readText(thrown, 'sql');
  return isMikroOrms(thrown) ? readText(thrown, 'message') : undefined;
}

/** It copies the driver's members, and has these whichever the driver is. */
function isMikroOrms(thrown: Members): boolean {
  return 'errmsg' in thrown && 'sqlMessage' in thrown;
}
