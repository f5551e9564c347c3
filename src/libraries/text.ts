// Who may read an error's text, and what is left of it for the log.
import { attempt, isObject, read, readText } from '../values/read';
import { identify, isInternal, type Memory } from './identify';
import type { Library } from './library';
import { LIBRARIES } from './list';

const QUOTED = LIBRARIES.filter(({ quoted }) => quoted);
const PRIVATE = QUOTED.filter(isInternal).map(({ quoted }) => quoted!);

/** A status does not make a text public: `createError(404, err)` keeps the message of whatever it is given. */
export function isPrivateText(text: string, error: unknown, memory?: Memory): boolean {
  if (isInternal(identify(error, memory))) return true;
  if (PRIVATE.some((wording) => wording.test(text))) return true;
  const cause = read(error, 'cause');
  return (
    cause !== undefined &&
    isInternal(identify(cause, memory)) &&
    text.includes(readText(cause, 'message') || '\0')
  );
}

/** `text` without any submitted value. It is the same string where there is none to take out. */
export function scrubbed(text: string, error: unknown, memory?: Memory): string {
  const own = identify(error, memory);
  // An error may quote another library's text, as an SDK's does a database's. A database's own rules know its dialect.
  const isQuoted = (each: Library) =>
    each.scrub &&
    !(own.scrub && own.kind === 'database' && each.kind === 'database') &&
    each !== own &&
    each.quoted!.test(text);
  const scrubbers = [...(own.scrub ? [own] : []), ...QUOTED.filter(isQuoted)];
  const members = isObject(error) ? error : {};
  return scrubbers.reduce((left, library) => attempt(() => library.scrub!(left, members)) ?? '', text);
}
