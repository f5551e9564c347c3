// The errors behind an error, wherever a library or an app has put them.
import { attempt, isError, isList, isPlainObject, read, type Members } from '../values/read';
import { bugInside, identify, type Memory } from './identify';

export const MAX_CAUSES = 10;

/** Where an error that has no `cause` may keep one. */
const HOLDERS = ['original', 'originalError', 'raw', 'error', 'err', 'reason'];
const MAX_KEYS = 30;

export function causeOf(thrown: unknown, memory: Memory): unknown {
  const library = identify(thrown, memory);
  const cause = (library.wraps && attempt(() => library.wraps!(thrown as Members))) ?? read(thrown, 'cause');
  // Meilisearch's is the body that it received.
  if (cause !== undefined) return library.kind === 'client' && !isError(cause) ? undefined : cause;
  for (const key of HOLDERS) if (isError(read(thrown, key))) return read(thrown, key);
  if (library.kind !== 'unknown') return bugInside(thrown, memory);
  return isError(thrown) ? undefined : attempt(() => errorIn(thrown));
}

/** Under any key of an object literal, as in `{ message: err }`, or of one inside it. */
function errorIn(value: unknown, depth = 0): unknown {
  if (!isPlainObject(value) || depth > 1) return undefined;
  const members = Object.values(value)
    .slice(0, MAX_KEYS)
    .flatMap((each) => (isList(each) ? each.slice(0, 1) : [each]));
  return members.find(isError) ?? members.map((each) => errorIn(each, depth + 1)).find(Boolean);
}

/** The errors in an `AggregateError`, or in a thrown array. */
export function membersOf(thrown: unknown): readonly unknown[] {
  const members = read(thrown, 'name') === 'AggregateError' ? read(thrown, 'errors') : thrown;
  // Other things in an array may be anything, such as the rows that failed.
  const isWanted = (member: unknown) => members !== thrown || isError(member);
  return (
    attempt(() => (isList(members) ? Array.from(members.slice(0, MAX_CAUSES)).filter(isWanted) : [])) ?? []
  );
}
