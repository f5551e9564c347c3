// Who may read an error's text, and what is left of it for the log.
import { attempt, isObject, read, readText } from '../values/read';
import { identify, isInternal, type Memory } from './identify';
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
  const scrubbers = own.scrub ? [own] : QUOTED.filter((each) => each.scrub && each.quoted!.test(text));
  const members = isObject(error) ? error : {};
  return scrubbers.reduce((left, library) => attempt(() => library.scrub!(left, members)) ?? '', text);
}
