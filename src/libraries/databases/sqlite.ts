// Says what an error from SQLite means. The sqlite3 driver has only the primary code, so the kind of constraint is read
// from the text.
import type { Members } from '../../values/read';
import { constraintFailed, duplicate, invalid, type Finding } from '../failures';
import { chosenStatus } from '../frameworks/conventions';
import type { Driver } from './drivers';

const [BUSY, FULL, TOO_BIG, CONSTRAINT, MISMATCH] = [5, 13, 18, 19, 20];

/** Matches the end of `UNIQUE constraint failed: users.email`. Knex puts the query and its values before that. */
const FAILED_CONSTRAINT = /^.*\b(UNIQUE|NOT NULL|CHECK|FOREIGN KEY) constraint failed(?:: (.*))?$/s;
const WRONG_TYPE = /cannot store \w+ value in \w+ column [^.\s]+\.(\S+)$/;
/** Matches a code of SQLite's drivers, such as `SQLITE_CONSTRAINT`. */
const SQLITE_CODE = /^(?:SQLITE_|ERR_SQLITE_ERROR$)/;

/** This covers better-sqlite3, sqlite3 and node:sqlite. */
export const sqliteDriver: Driver = {
  // An app may pass the code on in an error of its own, which then has a status and nothing else of the driver's.
  raised: (error) =>
    SQLITE_CODE.test(String(error.code)) &&
    (chosenStatus(error) === undefined ||
      /sql/i.test(String(error.name)) ||
      'errcode' in error ||
      String(error.message).includes(`${String(error.code)}: `)),
  lost: () => false,
  meaning: sqliteFinding,
};

export function sqliteFinding({ code, errcode, message }: Members): Finding | undefined {
  const is = (name: string, number: number) =>
    String(code).startsWith(`SQLITE_${name}`) || Number(errcode) % 256 === number;
  if (is('BUSY', BUSY) || is('FULL', FULL)) return { failure: 'unavailable' };
  if (is('TOOBIG', TOO_BIG) || is('MISMATCH', MISMATCH)) return invalid(undefined, 'invalid_value');
  if (!is('CONSTRAINT', CONSTRAINT)) return undefined;

  const text = String(message).slice(-2000);
  const mistyped = WRONG_TYPE.exec(text)?.[1];
  if (mistyped) return invalid(mistyped, 'invalid_value');

  const [, kind, subject = ''] = FAILED_CONSTRAINT.exec(text) ?? [];
  const columns = subject.split(', ').flatMap((name) => /^[^.']+\.(.+)$/.exec(name)?.[1] ?? []);
  if (kind === 'UNIQUE') return duplicate(columns);
  if (kind === 'NOT NULL') return constraintFailed(columns[0], 'required');
  if (kind === 'CHECK') return constraintFailed(undefined, 'invalid_value');
  // If no kind of constraint is named, the text is a trigger's own words.
  return kind ? { failure: 'foreignKey' } : undefined;
}
