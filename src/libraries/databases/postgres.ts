// Says what an error from a Postgres server means, whichever library passes it on.
import { MAX_QUERY } from '../../values/limits';
import { isText, readText, type Members } from '../../values/read';
import { submittedValues } from '../../values/submitted';
import { constraintFailed, duplicate, invalid, malformedId, type Finding } from '../failures';
import { isSocketFailure, portOf } from '../system/codes';
import type { Driver, Query } from './drivers';

/**
 * Matches the codes for a lost connection, a read-only replica, a timeout, a deadlock, overload, a lock and a shutdown.
 * 08P01 is left out, because it is a bug in the query.
 */
const UNAVAILABLE_STATE = /^(?:080\d\d|25006|25P0[34]|40001|40P01|53[0-4]00|55P03|57014|57P0[1235])$/;

/**
 * Matches the names of the server's functions that read a UUID or an integer. Unlike its messages, they are never
 * translated.
 */
const READS_ID = /uuid|strtoint|atoi|scanint/;
const INDEXES_ROW = /^(?:_bt_check_third_page|index_form_tuple)|^index row /;
const COMPARES_CONSTANTS = /(?:^|[^\w"$.])(?:\d+|true|false) ?(?:[<>]=?|<>|!?=) ?$/i;

/** Matches what pg says when it has no connection. Knex puts its query and ` - ` before these texts. */
export const PG_LOST =
  /(?:^| - )(?:Connection terminated (?:unexpectedly|due to connection timeout)|Query read timeout|timeout exceeded when trying to connect|Client has encountered a connection error and is not queryable)$/;
/** Matches the codes that postgres.js gives a lost connection. */
const POSTGRES_JS_LOST = /^(?:CONNECTION_CLOSED|CONNECT_TIMEOUT)$/;
/** Matches a frame of pg. It passes on Node's own error unchanged, so on another port there is no sturdier sign. */
const PG_FRAME = /^ +at .*[\\/]pg(?:-pool|[\\/]lib)[\\/]/m;
/** Matches what is no column in an index's expression: a string, a cast, a collation, or the unit in `EXTRACT(year`. */
const NO_COLUMN = /'[^']*'|(?:::|COLLATE )(?:"[^"]*"|[a-z_\d. ])+|EXTRACT\(\w+|\b(?:true|false)\b/;
/** Matches a name such as `email` or `"userName"`, and captures it. Postgres writes its keywords in capitals. */
const NAME = /"([^"]+)"|(?<![\w$])([a-z_][\w$]*)/;
/** Matches one of those. A name that is no column has a dot beside it, or opens a function's arguments. */
const PART_OF_KEY = new RegExp(`${NO_COLUMN.source}|(\\.?)(?:${NAME.source})([.(]?)`, 'g');

/** The members that pg makes of the fields of a server's error, other than its message. */
const FIELDS =
  `severity code detail hint position internalPosition internalQuery where schema table column dataType
  constraint file line routine`.split(/\s+/);
/** The bytes of an error's packet that are in no member: its length, the severity in English, and three markers. */
const OVERHEAD = 4 + 'VERROR\0'.length + 3;

/** This covers the packages pg, pg-promise and postgres.js. */
export const postgresDriver: Driver = {
  // Only a server's error names the routine that raised it.
  raised: ({ code, severity, routine }) => isText(code) && isText(severity) && isText(routine),
  lost(error) {
    const { code } = error;
    if (!isText(code)) return PG_LOST.test(readText(error, 'message') ?? '');
    if (POSTGRES_JS_LOST.test(code)) return error.errno === code;
    return (
      isSocketFailure(error) &&
      (portOf(error) === 5432 ||
        ('query' in error && 'parameters' in error) ||
        PG_FRAME.test(String(error.stack)))
    );
  },
  meaning: postgresFinding,
};

/**
 * Whether a bad literal in the query came from the request. A literal is otherwise the app's own, and so is its bug.
 */
function wasSubmitted(error: Members, { req, inlined }: Query): boolean {
  // pg-promise adds `query` and `params` to the driver's error.
  const query = inlined ?? ('params' in error ? readText(error, 'query') : undefined);
  if (query !== undefined)
    return !COMPARES_CONSTANTS.test(query.slice(0, Number(error.position) - 1).slice(-40));
  // pg-format and its like leave no trace in the error, but the server quotes the bad value at the end of its message.
  const message = String(error.message);
  return submittedValues(req).some(({ value }) => value !== '' && message.endsWith(`: "${value}"`));
}

export function postgresFinding(error: Members, query: Query = {}): Finding | undefined {
  const { code, detail, routine, message, position, where } = error;
  const column = error.column ?? error.column_name;
  if (UNAVAILABLE_STATE.test(String(code))) return { failure: 'unavailable' };
  const wasInlined = position !== undefined;
  if (wasInlined && !wasSubmitted(error, query)) return undefined;

  switch (code) {
    case '23505':
    case '23P01':
      return duplicate(keyColumns(String(detail)));
    case '23503':
    case '23001':
      return { failure: 'foreignKey' };
    case '23502':
      return constraintFailed(column, 'required');
    case '23514':
      // The same code stands for a partition that nobody has created, which is the server's fault.
      return /^no partition of /.test(String(message))
        ? undefined
        : constraintFailed(column, 'invalid_value');
    case '22P02':
      // If neither a literal nor a parameter is to blame, the query has failed to cast stored data.
      if (!wasInlined && !/\$\d/.test(String(where))) return undefined;
      return READS_ID.test(String(routine)) ? malformedId(column) : invalid(column, 'invalid_value');
    case '22007':
    case '22008':
    case '22009':
      return invalid(column, 'invalid_format');
    case '22000':
      return routine === 'range_serialize' || /^range lower bound /.test(String(message))
        ? invalid(column, 'invalid_value')
        : undefined;
    case '22023':
      return /^time zone /.test(String(message)) || /^time\w*_i?zone$/.test(String(routine))
        ? invalid(column, 'invalid_value')
        : undefined;
    case '54000':
      return [routine, message].some((text) => INDEXES_ROW.test(String(text)))
        ? invalid(column, 'invalid_value')
        : undefined;
    case '22025': // a LIKE pattern that ends in a backslash
    case '22026': // a bit string's length
    case '2200M': // XML
    case '2200N':
    case '22001': // too long
    case '22003': // out of range
    case '22015': // an interval out of range
    case '2201W': // LIMIT
    case '2201X': // OFFSET
    case '22021': // a NUL in text
    case '22P05': // a NUL in JSON
      return invalid(column, 'invalid_value');
    default:
      return undefined;
  }
}

/** Gives the columns in `Key (team, lower(email::text))=(…) already exists`, in whatever language the server speaks. */
function keyColumns(detail: string): string[] {
  const end = detail.indexOf(')=(');
  if (end === -1) return [];
  const key = detail.slice(detail.indexOf('(') + 1, end).slice(0, MAX_QUERY);
  const columns = [...key.matchAll(PART_OF_KEY)].flatMap(([, before, quoted, plain, after]) =>
    before || after ? [] : (quoted ?? plain ?? []),
  );
  return [...new Set(columns)];
}

/**
 * Gives the server's own message, where Knex has put the query and ` - ` before it. The query and the message may both have
 * that separator in a value. But pg keeps the length of the server's packet, which tells how long the message is.
 */
export function wordsAfterQuery(error: Members): string | undefined {
  if (typeof error.length !== 'number' || !postgresDriver.raised(error)) return undefined;
  const fields = FIELDS.map((key) => error[key]).filter((field) => typeof field === 'string');
  const size = fields.reduce((left, field) => left - Buffer.byteLength(field) - 2, error.length - OVERHEAD);
  if (size <= 0) return undefined;
  const sought = size + ' - '.length;
  const end = Buffer.from(String(error.message).slice(-sought)).subarray(-sought);
  return end.length === sought && end.toString().startsWith(' - ')
    ? end.subarray(-size).toString()
    : undefined;
}
