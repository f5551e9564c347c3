// The one walk down an error's causes. Privacy, blame, the log, `mapErrors` and the HTTP clients all read its result.
import { attempt, isError, isList, isObject, isPlainObject, read } from '../values/read';
import { bugInside } from './caught-bug';
import type { Context } from './context';
import { identify } from './identify';
import { isPrivateKind, type Library } from './library';
import type { Link } from './link';

/** The walk ends after this many errors below the one that was thrown. */
const MAX_CAUSES = 10;

/** The members in which libraries and apps keep an error, other than `cause`. `jse_cause` is VError's. */
const HOLDERS = ['jse_cause', 'response', 'original', 'originalError', 'raw', 'error', 'err', 'reason'];
const MAX_KEYS = 30;

/**
 * Gives the link of `thrown`, with every error behind it. It never throws. The context keeps the last chain, so the
 * steps that ask about the same error share one walk.
 */
export function chainOf(thrown: unknown, context: Context = {}): Link {
  if (context.chain && context.chain.error === thrown) return context.chain;
  return (context.chain = walk(thrown, false, [], context));
}

/** Whether the error has anything in a member in which a cause may be kept. This is far cheaper than the walk. */
export function mayHoldCause(error: object): boolean {
  return read(error, 'cause') !== undefined || HOLDERS.some((key) => key in error);
}

function walk(error: unknown, isWrappedByLibrary: boolean, seen: unknown[], context: Context): Link {
  const library = identify(error, context);
  const link = { error, library, isWrappedByLibrary, causes: [] as Link[], members: [] as Link[] };
  seen.push(error);
  if (!isObject(error)) return link;

  const follow = (links: Link[], next: unknown, isWrapped: boolean) => {
    if (next !== undefined && seen.length <= MAX_CAUSES && !seen.includes(next))
      links.push(walk(next, isWrapped, seen, context));
  };
  const wrapped = library.wrapped && attempt(() => library.wrapped!(error));
  if (isObject(wrapped)) follow(link.causes, wrapped, true);
  for (const cause of causesOf(error, library, context)) follow(link.causes, cause, false);
  for (const member of membersOf(error)) follow(link.members, member, false);
  return link;
}

function causesOf(error: object, library: Library, context: Context): unknown[] {
  const cause = read(error, 'cause');
  // Meilisearch puts the response body in `cause`, and that must not be logged. VError has a method there.
  const isCause =
    library.kind === 'client' ? isError(cause) : cause !== undefined && typeof cause !== 'function';
  const causes = isCause ? [cause] : [];

  for (const key of HOLDERS) {
    const held = read(error, key);
    if (!isObject(held)) continue;
    // Some libraries throw objects that are no `Error`, and an app may hold one of those too.
    if (isError(held) || (library.kind === 'unknown' && isPrivateKind(identify(held, context))))
      causes.push(held);
  }
  if (causes.length > 0) return causes;
  if (library.kind !== 'unknown') return [bugInside(error, context)];
  return isError(error) ? causes : [attempt(() => errorInLiteral(error))];
}

/** Finds an error under any key of an object literal, as in `{ message: err }`, or of a literal inside that. */
function errorInLiteral(value: unknown, depth = 0): unknown {
  if (!isPlainObject(value) || depth > 1) return undefined;
  const members = Object.values(value)
    .slice(0, MAX_KEYS)
    .flatMap((each) => (isList(each) ? each.slice(0, 1) : [each]));
  return members.find(isError) ?? members.map((each) => errorInLiteral(each, depth + 1)).find(Boolean);
}

function membersOf(error: object): readonly unknown[] {
  const members = read(error, 'name') === 'AggregateError' ? read(error, 'errors') : error;
  // A thrown array may also hold the app's data, such as the rows that failed, and that must not be logged.
  const isWanted = (member: unknown) => members !== error || isError(member);
  return (
    attempt(() => (isList(members) ? Array.from(members.slice(0, MAX_CAUSES)).filter(isWanted) : [])) ?? []
  );
}
