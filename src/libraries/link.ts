// One error in the chain of causes behind what was thrown. `chain.ts` makes these.
import type { Library } from './library';

export interface Link {
  /** The error. A cause can be any value, such as a string. */
  readonly error: unknown;
  /** The library that made the error. Its `kind` is `unknown` if the app made it. */
  readonly library: Library;
  /**
   * How the error above holds this one. It is `wrapped` if a library put it there, and a `cause` if the app did. An
   * `item` is one of several, as in an `AggregateError`, a `SuppressedError` or a thrown array.
   */
  readonly heldAs: 'thrown' | 'wrapped' | 'cause' | 'item';
  /** Every error that this one holds, however it holds it. The causes come first. */
  readonly inner: readonly Link[];
}

/** Lists this link and all below it, the outermost first. */
export function linksFrom(link: Link): Link[] {
  const links = [link];
  for (const { inner } of links) links.push(...inner);
  return links;
}

/** Gives the link's first cause, which is the one that the log shows as its `cause`. */
export function causeOf({ inner: [first] }: Link): Link | undefined {
  return first?.heldAs === 'item' ? undefined : first;
}

/** Lists this link's error, and then each error that a library wrapped in it. It stops at a cause that the app set. */
export function libraryErrorsFrom({ error, inner: [first] }: Link): unknown[] {
  return first?.heldAs === 'wrapped' ? [error, ...libraryErrorsFrom(first)] : [error];
}
