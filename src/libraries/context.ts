import type { Secret } from '../values/secret';
import type { Library } from './library';
import type { Link } from './link';

/** A request, and what has been found out about it and its error so far. Each step keeps its result here for the next. */
export interface Context {
  /** This is missing where an error is resolved or logged outside any request. */
  readonly req?: unknown;
  /** Whether one of the app's own constructors or presets has answered what was thrown. */
  isMapped?: boolean | undefined;
  /** The errors whose library is known, the latest first. */
  identified?: { error: unknown; library: Library; earlier: Context['identified'] } | undefined;
  /** The chain that was walked last. */
  chain?: Link | undefined;
  /** The request's secrets, once a record has needed them. */
  secrets?: readonly Secret[] | undefined;
}
