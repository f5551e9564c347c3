// One error in the chain of causes behind what was thrown. `chain.ts` makes these.
import type { Library } from './library';

export interface Link {
  /** The error. A cause can be any value, such as a string. */
  readonly error: unknown;
  /** The library that made the error. Its `kind` is `unknown` if the app made it. */
  readonly library: Library;
  /** Whether a library put this error inside the one above it. Otherwise the app did. */
  readonly isWrappedByLibrary: boolean;
  /** The errors that this one holds as its reason. There is rarely more than one, and the log shows the first. */
  readonly causes: readonly Link[];
  /** The errors in an `AggregateError` or in a thrown array. */
  readonly members: readonly Link[];
}

/** Lists this link and all below it, the outermost first. */
export function linksFrom(link: Link): Link[] {
  const links = [link];
  for (const { causes, members } of links) links.push(...causes, ...members);
  return links;
}

/** Lists this link's error, and then each error that a library wrapped in it. It stops at a cause that the app set. */
export function libraryErrorsFrom({ error, causes: [cause] }: Link): unknown[] {
  return cause?.isWrappedByLibrary ? [error, ...libraryErrorsFrom(cause)] : [error];
}
