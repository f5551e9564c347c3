// Takes the submitted values out of an error's text, for the log.
import { attempt, isObject } from '../values/read';
import type { Context } from './context';
import { identify } from './identify';
import type { Library } from './library';
import { LIBRARIES } from './list';

export const MAX_LOGGED = 16_000;

const QUOTED = LIBRARIES.filter((library) => library.isQuotedIn !== undefined);

/** Gives `text` without any submitted value. It gives the same string if there is none to take out. */
export function scrubbed(text: string, error: unknown, context?: Context): string {
  const own = identify(error, context);
  // The log keeps only the two ends of a long text, so only those are searched for a quotation.
  const kept =
    text.length > MAX_LOGGED ? `${text.slice(0, MAX_LOGGED / 2)}\n${text.slice(-MAX_LOGGED / 2)}` : text;
  // An error may quote another library's text, as an SDK may quote a database's. But a database's own error needs only
  // its own rules, which know its dialect.
  const isQuoted = (each: Library) =>
    each.scrub &&
    !(own.scrub && own.kind === 'database' && each.kind === 'database') &&
    each !== own &&
    (each.mayBeQuotedIn?.(kept) ?? each.isQuotedIn!(kept));
  const scrubbers = [...(own.scrub ? [own] : []), ...QUOTED.filter(isQuoted)];
  const members = isObject(error) ? error : {};
  return scrubbers.reduce((left, library) => attempt(() => library.scrub!(left, members)) ?? '', text);
}
