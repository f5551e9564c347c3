// Turns a library's issues into field errors, within the limits. What does not fit is only counted.
import { detailOf } from '../error/origin';
import type { FieldError } from '../types/error';
import { MAX_FIELD_ERRORS, MAX_FIELD_ERRORS_BYTES, MAX_ISSUES } from '../values/limits';
import { isList, read } from '../values/read';
import { once } from '../values/remember';
import { hasWorkLeft, withWorkLimit } from './work';

const OMITTED = Symbol.for('error-negotiator.omitted');

/** A few more field errors are built than are sent, because a later issue may still merge the last ones into one. */
const SPARE = 200;
/** The most that a field error takes besides its own texts: its markup, its code and the sentence for its key. */
const BYTES_PER_ENTRY = 250;
/** The most that one character takes, as `&quot;` and `\u0000` do. */
const ESCAPED_BYTES = 6;
/** These match what no format escapes. In a name, a `.`, a `_` or a capital letter may get a `<wbr>`. */
const PLAIN_IN_NAME = /[a-z\d \u0080-\u2027\u202a-\ud7ff]+/g;
const PLAIN_IN_MESSAGE = /[\w .,:;!?()\u0080-\u2027\u202a-\ud7ff-]+/g;

/**
 * Calls `add` for each issue, until a limit is reached. `add` pushes the issue's field errors, and gives the number of
 * those that it has left out, if any. `countOf` says how many an issue would make.
 */
export function collectErrors<Issue>(
  issues: readonly Issue[],
  add: (issue: Issue, entries: FieldError[]) => number | void,
  countOf: (issue: Issue) => number = () => 1,
): FieldError[] {
  const entries: FieldError[] = [];
  let [index, omitted] = [0, 0];
  withWorkLimit(() => {
    for (; index < Math.min(issues.length, MAX_ISSUES); index++) {
      if (entries.length >= MAX_FIELD_ERRORS + SPARE || !hasWorkLeft()) break;
      omitted += add(issues[index]!, entries) ?? 0;
    }
  });
  for (; index < issues.length; index++) omitted += countOf(issues[index]!);

  let kept = 0;
  // All the issues of one enum share their list of options.
  const measured = new Map<unknown, number>();
  for (let bytes = 0; kept < Math.min(entries.length, MAX_FIELD_ERRORS); kept++) {
    bytes += bytesOf(entries[kept], measured);
    if (bytes > MAX_FIELD_ERRORS_BYTES) break;
  }
  omitted += entries.length - kept;
  return omitted > 0 ? withOmitted(omitted, entries.slice(0, kept)) : entries;
}

/** Notes on a list of field errors how many more there were. */
export function withOmitted<List extends readonly unknown[]>(count: number, entries: List): List {
  return count > 0 ? Object.defineProperty(entries, OMITTED, { value: count }) : entries;
}

export function omittedFrom(entries: unknown): number {
  return (read(entries, OMITTED) as number | undefined) ?? 0;
}

/** Gives an upper bound for the size of a field error, in JSON or on a page. Nest's list may have anything in it. */
function bytesOf(entry: Partial<FieldError> | null | undefined, measured: Map<unknown, number>): number {
  const options = detailOf(entry)?.options;
  return (
    BYTES_PER_ENTRY +
    bytesOfPart(entry?.message, PLAIN_IN_MESSAGE) +
    bytesOfPart(entry?.fields, PLAIN_IN_NAME) +
    (options ? once(measured, options, () => Buffer.byteLength(JSON.stringify(options))) : 0)
  );
}

/** Measures a text, or a list of texts and numbers. */
function bytesOfPart(part: unknown, plain: RegExp): number {
  let bytes = 0;
  for (const item of isList(part) ? part : [part]) {
    if (typeof item !== 'string') bytes += 25;
    // A short text is not scanned, because a thousand of those fit even at the worst.
    else if (item.length <= 50) bytes += item.length * ESCAPED_BYTES;
    else bytes += Buffer.byteLength(item) + (ESCAPED_BYTES - 1) * item.replace(plain, '').length;
    bytes += 3;
  }
  return bytes;
}
