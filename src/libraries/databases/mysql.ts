// Says what an error from MySQL or MariaDB means. It goes by `errno`, because mysql2 gives MariaDB's own numbers
// MySQL's names.
import { isText, readText, type Members } from '../../values/read';
import { constraintFailed, duplicate, invalid, type Finding } from '../failures';
import { isSocketFailure, portOf } from '../system/codes';
import type { Driver } from './drivers';
import { shapeOfQuery } from './sql-text';

const UNAVAILABLE = new Set<unknown>([
  ...[1021, 1040, 1041, 1114, 1203, 1226], // overload
  ...[1020, 1205, 1213, 3572], // write conflicts and locks
  ...[1053, 1317, 1927, 2006, 2013], // shutdown, and what was ended from outside
  ...[1969, 3024], // a statement's timeout, in MariaDB and in MySQL
  ...[1792, 1836], // read-only
]);

/**
 * Matches the column in `Column 'name' cannot be null`. It must stand at the end, so that no quoted value can pose as
 * it.
 */
const COLUMN_AT_END =
  /[`'.]([^`'.]{1,64})[`'](?: at row \d+| cannot be null| doesn't have a default value|\.)$/;

/** Matches the drivers' codes for a lost connection, such as `PROTOCOL_CONNECTION_LOST`. */
const LOST_CONNECTION_CODE =
  /^(?:PROTOCOL_(?:CONNECTION_LOST|SEQUENCE_TIMEOUT)|ER_(?:CMD_CONNECTION_CLOSED|CONNECTION_TIMEOUT|SOCKET_UNEXPECTED_CLOSE|GET_CONNECTION_TIMEOUT))$/;

/** Matches the names that the drivers give the server's error numbers, such as `ER_NO_SUCH_TABLE`. */
export const MYSQL_CODE = /^(?:(?:OBSOLETE_)?(?:ER|WARN)_|EE_|HA_ERR_|UNKNOWN(?:_CODE_PLEASE_REPORT)?$)/;

/** Matches what mysql2 says when it has no connection. Not every version gives these errors a code. */
export const MYSQL_LOST =
  /^(?:Queue limit reached\.|No connections available\.|Can't (?:add new command when connection is|write) in closed state)$/;
const IDLE_WORDING = /disconnected by the server because of inactivity/;
/** Matches the name of a check that MariaDB made for one column, and captures that column. */
const CHECK_ON_COLUMN = /^CONSTRAINT `[^`.]+\.([^`]+)` /;
/** Matches what may follow the columns in an index's name, such as `unique_`. */
const INDEX_SUFFIXES = /^(?:(?:unique|uniq|key|uk|idx|index)_)*$/i;

/** This covers the packages mysql2 and mariadb. */
export const mysqlDriver: Driver = {
  // A server that refuses the connection before the handshake, as a full one does, sends no SQLSTATE.
  raised: ({ errno, sqlState, sqlMessage }) =>
    typeof errno === 'number' && (isText(sqlState) || (sqlState === '' && isText(sqlMessage))),
  lost(error) {
    // MySQL says this as it drops an idle connection. In MariaDB the number means something else, so the words count too.
    if ([error.code, error.errno].includes(4031) && IDLE_WORDING.test(String(error.message))) return true;
    if (error.name === 'Error' && MYSQL_LOST.test(String(error.message))) return true;
    // The pool of the mariadb driver also times out when the password is wrong, and that is no outage.
    if (LOST_CONNECTION_CODE.test(String(error.code)))
      return !/^(?:28|42)/.test(readText(error.cause, 'sqlState') ?? '');
    return (
      isSocketFailure(error) && (portOf(error) === 3306 || error.fatal === true || isText(error.sqlState))
    );
  },
  meaning: mysqlFinding,
};

export function mysqlFinding(error: Members): Finding | undefined {
  const { errno, sqlState } = error;
  const text = (readText(error, 'sqlMessage') ?? '').slice(-300);
  const column = COLUMN_AT_END.exec(text)?.[1];

  switch (errno) {
    case 1062:
    case 1586:
      return duplicate(keyColumns(keyIn(text), readText(error, 'sql')));
    case 1216:
    case 1217:
    case 1451:
    case 1452:
      return { failure: 'foreignKey' };
    case 1048:
    case 1364:
      return constraintFailed(column, 'required');
    case 1264: // out of range
    case 1265: // not in an enum
    case 1366: // the wrong type
    case 1406: // too long
    case 3140: // bad JSON
    case 3988: // a character that the column's character set lacks, in a prepared statement
      return invalid(column, 'invalid_value');
    case 1292:
      // If no column is named, the bad value is in a comparison in the query.
      return column ? invalid(column, 'invalid_format') : undefined;
    case 1290:
      // The same number stands for server options that forbid a statement for good, which is no outage.
      return /read.only/.test(text) ? { failure: 'unavailable' } : undefined;
    case 3819:
      return constraintFailed(undefined, 'invalid_value');
    case 4025:
      // In MariaDB this is a failed check, which is called `table.column` if it was declared on a column. In MySQL the
      // number means something else.
      return sqlState === '23000'
        ? constraintFailed(CHECK_ON_COLUMN.exec(text)?.[1], 'invalid_value')
        : undefined;
    default:
      return UNAVAILABLE.has(errno) ? { failure: 'unavailable' } : undefined;
  }
}

/** Gives the name of the index in the message for a duplicate. */
export function keyIn(text: string): string {
  return /[.']([^.']{1,64})'$/.exec(text.slice(-100))?.[1] ?? '';
}

/** Matches `insert into people (nick)` or `update people set …`, and captures the table and its columns. */
const WRITING_QUERY =
  /^(?:insert (?:ignore )?into|update) (?:\S+\.)?`?([\w$]+)`? ?(?:\(([^)]*)\)|set (.*))/is;

/**
 * Gives the columns of a duplicate. MySQL names only the index, so this works if the index is named after columns that
 * the query writes.
 */
function keyColumns(key: string, sql = ''): string[] {
  const [, table = '', listed, assigned] = WRITING_QUERY.exec(shapeOfQuery(sql, true) ?? '') ?? [];
  const written = listed?.match(/[\w$]+/g) ?? assigned?.match(/\b[\w$]+(?=`? ?=)/g) ?? [];
  const columns = [...new Set<string>(written)].sort((first, second) => second.length - first.length);
  if (columns.includes(key)) return [key];

  // The name may list several columns, as `people_team_nick_unique` does.
  let rest = `${key.startsWith(`${table}_`) ? key.slice(table.length + 1) : key}_`;
  const found: string[] = [];
  for (let next; (next = columns.find((column) => rest.startsWith(`${column}_`)));) {
    found.push(next);
    rest = rest.slice(next.length + 1);
  }
  return INDEX_SUFFIXES.test(rest) ? found : [];
}
