// What an error from a Postgres server means, whichever library passes it on.
import { isObject, type Members } from '../../values/read';
import { duplicate, invalid, malformedId, type Finding } from './vocabulary';

export type PostgresFailure = 'validation' | 'duplicate' | 'malformedId' | 'foreignKey' | 'unavailable';

/** Lost connections, but not 08P01, which is a bug in the query; deadlocks; overload; locks; shutdown. */
const UNAVAILABLE = /^(?:080\d\d|40001|40P01|53300|55P03|57P0[1-3])$/;
/** The server's functions that read a UUID or an integer. Unlike its messages, they are never translated. */
const READS_ID = /uuid|strtoint|atoi|scanint/;

export function isPostgresError(err: unknown): err is Members {
  return (
    isObject(err) && typeof err.severity === 'string' && typeof err.code === 'string' && 'routine' in err
  );
}

export function postgresFinding({
  code,
  detail,
  column,
  routine,
}: Members): Finding<PostgresFailure> | undefined {
  switch (code) {
    case '23505':
    case '23P01':
      return duplicate(keyColumns(String(detail)));
    case '23503':
    case '23001':
      return { failure: 'foreignKey' };
    case '23502':
      return invalid(column, 'required');
    case '22P02':
      return READS_ID.test(String(routine)) ? malformedId(column) : invalid(column, 'invalid_value');
    case '22007':
    case '22008':
      return invalid(column, 'invalid_format');
    case '22001':
    case '22003':
    case '22021':
    case '23514':
      return invalid(column, 'invalid_value');
    default:
      return UNAVAILABLE.test(String(code)) ? { failure: 'unavailable' } : undefined;
  }
}

/** From `Key (team, lower(email::text))=(…) already exists`, in any language. */
function keyColumns(detail: string): string[] {
  const end = detail.indexOf(')=(');
  if (end === -1) return [];
  const parts = detail.slice(detail.indexOf('(') + 1, end).split(', ');
  return parts.flatMap((part) => {
    const [, quoted, plain] = /^(?:\w*\()*(?:"([^"]+)"|([a-z_]\w*))/.exec(part) ?? [];
    return quoted ?? plain ?? [];
  });
}
