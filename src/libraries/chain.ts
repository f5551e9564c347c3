// The one walk down an error's causes. Privacy, blame, the log, `mapErrors` and the HTTP clients all read its result.
import { payForMessage } from '../values/costly';
import { MAX_CAUSES, MAX_LAZY_MESSAGE, MAX_LINKS } from '../values/limits';
import {
  attempt,
  isError,
  isList,
  isObject,
  isPlainObject,
  isText,
  read,
  type Members,
} from '../values/read';
import { bugInside } from './caught-bug';
import type { Context } from './context';
import { identify } from './identify';
import { isPrivateKind, type Library } from './library';
import type { Link } from './link';

/** The members in which libraries and apps keep an error, other than `cause`. `jse_cause` is VError's. */
const HOLDERS = ['jse_cause', 'response', 'original', 'originalError', 'raw', 'error', 'err', 'reason'];
const MAX_KEYS = 30;

/**
 * Gives the link of `thrown`, with every error behind it. It never throws. The context keeps the last chain, so the
 * steps that ask about the same error share one walk.
 */
export function chainOf(thrown: unknown, context: Context = {}): Link {
  if (context.chain && context.chain.error === thrown) return context.chain;
  const seen: unknown[] = [];
  let allowance = MAX_LAZY_MESSAGE;

  function walk(error: unknown, heldAs: Link['heldAs'], depth: number): Link {
    allowance = payForMessage(error, allowance);
    const library = identify(error, context);
    const link = { error, library, heldAs, inner: [] as Link[] };
    seen.push(error);
    if (!isObject(error) || depth === MAX_CAUSES) return link;

    const follow = (next: unknown, as: Link['heldAs']) => {
      if (next !== undefined && seen.length <= MAX_LINKS && !seen.includes(next))
        link.inner.push(walk(next, as, depth + 1));
    };
    const wrapped = library.wrapped && attempt(() => library.wrapped!(error));
    if (isObject(wrapped)) follow(wrapped, 'wrapped');
    for (const cause of causesIn(error, library, context)) follow(cause, 'cause');
    for (const item of attempt(() => itemsOf(error)) ?? []) follow(item, 'item');
    return link;
  }
  return (context.chain = walk(thrown, 'thrown', 0));
}

/** Whether the error has anything in a member in which a cause may be kept. This is far cheaper than the walk. */
export function mayHoldCause(error: object): boolean {
  return read(error, 'cause') !== undefined || HOLDERS.some((key) => key in error);
}

function causesIn(error: object, library: Library, context: Context): unknown[] {
  const cause = read(error, 'cause');
  // Meilisearch puts the response body in `cause`, and that must not be logged. VError has a method there.
  const isCause =
    library.kind === 'client'
      ? isError(cause)
      : cause !== undefined && cause !== null && typeof cause !== 'function';
  const causes = isCause ? [cause] : [];

  for (const key of HOLDERS) {
    const held = read(error, key);
    if (!isObject(held)) continue;
    const inner = isError(held) ? held : library.kind === 'unknown' && errorFor(held, context);
    if (inner) causes.push(inner);
  }
  if (causes.length > 0) return causes;
  if (library.kind !== 'unknown') return [bugInside(error, context)];
  return isError(error) ? causes : [attempt(() => errorInLiteral(error))];
}

/**
 * Gives the error that a held object stands for. That is the object itself if a library threw it. Of the app's own wrapper
 * it is only the error inside, because the rest may be data.
 */
function errorFor(held: object, context: Context): unknown {
  if (isPrivateKind(identify(held, context))) return held;
  return isText(read(held, 'message')) ? attempt(() => errorInLiteral(held)) : undefined;
}

/** Finds an error under any key of an object literal, as in `{ message: err }`, or of a literal inside that. */
function errorInLiteral(value: unknown, depth = 0): unknown {
  if (!isPlainObject(value) || depth > 1) return undefined;
  const members = Object.values(value)
    .slice(0, MAX_KEYS)
    .flatMap((each) => (isList(each) ? each.slice(0, 1) : [each]));
  return members.find(isError) ?? members.map((each) => errorInLiteral(each, depth + 1)).find(Boolean);
}

function itemsOf(error: Members): readonly unknown[] {
  const { name } = error;
  // `await using` throws this when the clean-up fails too. Its `error` is the clean-up's, and `suppressed` came first.
  if (name === 'SuppressedError') return [error.error, error.suppressed];
  const items = name === 'AggregateError' || error instanceof AggregateError ? error.errors : error;
  if (!isList(items)) return [];
  // `slice` would call the constructor of a subclass.
  const first = Array.from({ length: Math.min(items.length, MAX_LINKS) }, (_, index) => items[index]);
  // A thrown array may also hold the app's data, such as the rows that failed, and that must not be logged.
  return items === (error as unknown) ? first.filter(isError) : first;
}
