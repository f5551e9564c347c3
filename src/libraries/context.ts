import type { Carried } from '../values/carried';
import type { PathTokens, Secrets } from '../values/secret';
import type { Library } from './library';
import type { Link } from './link';

/** A request, and what has been found out about it and its error so far. Each step keeps its result here for the next. */
export interface Context {
  /** This is missing where an error is resolved or logged outside any request. */
  readonly req?: unknown;
  /** What the app has said of an error outside any request. Its secrets are sought as a request's are. */
  readonly fields?: Record<string, unknown> | undefined;
  /** Whether one of the app's own constructors or presets has answered what was thrown. */
  isMapped?: boolean | undefined;
  /** The errors whose library is known, the latest first. */
  identified?: { error: unknown; library: Library; earlier: Context['identified'] } | undefined;
  /** The chain that was walked last. */
  chain?: Link | undefined;
  /** The request's secrets, once a record has needed them. */
  secrets?: Secrets | undefined;
  /** Whether the record is a sample, whose messages lose the values of the request's query and body. */
  isSample?: boolean | undefined;
  /** Those values, once a sample has needed them. */
  submitted?: Secrets | undefined;
  /** What may not be shown of the request's path, once a record has needed it. */
  pathTokens?: PathTokens | undefined;
  /** What the request carried, once the search for blame has needed it. */
  carried?: Carried | undefined;
  /** The characters that each search for the log has read so far. */
  spent?: { values: number; texts: number; secrets: number } | undefined;
  /** The texts that have lost their values, by the link that they belong to. */
  withoutValues?: Map<Link, Map<string, string>> | undefined;
  /** The long texts that have been cleaned for the log. With `debug`, the body and the record both need them. */
  cleanTexts?: Map<string, string> | undefined;
}
