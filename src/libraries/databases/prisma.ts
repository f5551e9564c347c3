import { isList, isText, read, readText } from '../../values/read';
import { constraintFailed, duplicate, invalid, malformedId, type Finding } from '../failures';
import type { Library } from '../library';
import { mysqlFinding } from './mysql';
import { postgresFinding } from './postgres';
import { withoutSqlValues } from './sql-text';
import { sqliteFinding } from './sqlite';

const UNAVAILABLE = new Set<unknown>(['P1001', 'P1002', 'P1008', 'P1017', 'P2024', 'P2034', 'P2037']);
/** Matches what Prisma says of a malformed id, such as `Malformed ObjectID`. */
const BAD_ID = /Malformed ObjectID|Error creating UUID|for type (?:uuid|integer|bigint)/;

export const PRISMA_CALL = /Invalid `[^`\n]{1,200}\)` invocation/;
/** Matches the names of Prisma's errors, such as `PrismaClientKnownRequestError`. */
const PRISMA_ERROR = /^(?:PrismaClient|DriverAdapterError$)/;
/** Matches what Prisma says of a transaction that took too long, or could not start in time. */
const TRANSACTION_TIMED_OUT = /expired transaction|in the given time/;
/** Matches `null value in column "name"`, and captures the column. */
const NULL_IN_COLUMN = /^null value in column "([^"]+)"/;

/**
 * Gives what a driver adapter has reported. Prisma 7 always uses one. The older query engine reports in `meta` itself.
 */
export function adapterErrorIn(meta: unknown): unknown {
  return read(read(meta, 'driverAdapterError'), 'cause');
}

export const prisma: Library = {
  kind: 'database',
  preset: 'prisma',
  claims: ({ name, originalCode, originalMessage }) =>
    PRISMA_ERROR.test(String(name)) || (originalCode !== undefined && isText(originalMessage)),
  isQuotedIn: (text) => PRISMA_CALL.test(text),
  facts: ({ meta }) => ({
    model: read(meta, 'modelName'),
    constraint: constraintFields(meta, adapterErrorIn(meta)).join(', '),
  }),
  mask(text) {
    const call = PRISMA_CALL.exec(text);
    if (!call) return withoutSqlValues(text, false);
    // Prisma prints the arguments or the code, and then its reason. The reason is the first line that starts with a
    // word.
    const rest = text.slice(call.index + call[0].length);
    const at = rest.search(/\n[A-Z][A-Za-z']{0,30} /);
    return at === -1 ? call[0] : `${call[0]}: ${withoutSqlValues(rest.slice(at + 1), false)}`;
  },
  finding(err) {
    const { name, code, errorCode, message, meta, cause } = err;
    // When a commit fails, Prisma throws the adapter's error without wrapping it.
    if (name === 'DriverAdapterError') return fromAdapter(cause);
    if (name === 'PrismaClientInitializationError') {
      const isDown = UNAVAILABLE.has(errorCode) || String(message).includes("Can't reach database server");
      return isDown ? { failure: 'unavailable' } : undefined;
    }
    if (name !== 'PrismaClientKnownRequestError') return undefined;

    const adapter = adapterErrorIn(meta);
    switch (code) {
      case 'P2002':
        return duplicate(constraintFields(meta, adapter));
      case 'P2001':
      case 'P2015':
      case 'P2018':
      case 'P2025':
        return { failure: 'notFound' };
      case 'P2003':
      case 'P2014':
        return { failure: 'foreignKey' };
      case 'P2011':
        return constraintFailed(constraintFields(meta, adapter)[0] ?? nullColumn(adapter), 'required');
      case 'P2000':
      case 'P2020': {
        const column = readText(meta, 'column_name') ?? readText(adapter, 'column');
        return invalid(column === '(not available)' ? undefined : column, 'invalid_value');
      }
      case 'P2007':
      case 'P2023':
        return BAD_ID.test(readText(adapter ?? meta, 'message') ?? '') ? malformedId(undefined) : undefined;
      case 'P2028':
        // The same code is used when the app has used a transaction after its end, which is a bug.
        return TRANSACTION_TIMED_OUT.test(String(message)) ? { failure: 'unavailable' } : undefined;
      default:
        if (UNAVAILABLE.has(code)) return { failure: 'unavailable' };
        // The query engine gives a raw query's error as `meta` itself.
        return fromAdapter(adapter ?? (code === 'P2010' ? meta : undefined));
    }
  },
};

/** Matches an adapter's `kind` for a failure that may pass, such as `DatabaseNotReachable`. */
const UNAVAILABLE_KINDS =
  /^(?:DatabaseNotReachable|ConnectionClosed|SocketTimeout|TooManyConnections|TransactionWriteConflict)$/;

/** Prisma keeps only the database's code and words, so the driver's error is put together again. */
function fromAdapter(cause: unknown): Finding | undefined {
  if (UNAVAILABLE_KINDS.test(readText(cause, 'kind') ?? '')) return { failure: 'unavailable' };
  const code = readText(cause, 'originalCode') ?? readText(cause, 'code');
  const message = readText(cause, 'originalMessage') ?? readText(cause, 'message');
  if (code === undefined) return undefined;

  const finding = code.startsWith('SQLITE_')
    ? sqliteFinding({ code, message })
    : code.length === 4
      ? mysqlFinding({ errno: Number(code), sqlState: read(cause, 'state'), sqlMessage: message })
      : postgresFinding({ code, message, detail: read(cause, 'detail'), column: nullColumn(cause) });
  const fields = finding?.failure === 'duplicate' ? constraintFields(undefined, cause) : [];
  return fields.length > 0 ? duplicate(fields) : finding;
}

function nullColumn(adapter: unknown): string | undefined {
  return NULL_IN_COLUMN.exec(readText(adapter, 'originalMessage') ?? '')?.[1];
}

function constraintFields(meta: unknown, adapter: unknown): string[] {
  const constraint = read(adapter, 'constraint');
  const target =
    read(meta, 'target') ??
    read(meta, 'constraint') ??
    read(constraint, 'fields') ??
    read(constraint, 'index');
  if (isList(target)) return target.map((field) => String(field).replaceAll('"', ''));

  // Here Prisma gives only the name of the index, which by default is `Table_first_second_key`.
  const prefix = `${readText(adapter, 'table') ?? readText(meta, 'modelName')}_`;
  if (typeof target !== 'string' || !target.startsWith(prefix) || !target.endsWith('_key')) return [];
  const columns = target.slice(prefix.length, -'_key'.length);
  // If the columns are in snake case, nothing shows where one ends, so the name is not split.
  return /[a-z][A-Z]/.test(columns) ? columns.split('_') : [columns];
}
