// Who may read an error's text, and what is left of it for the log.
import { attempt, isObject, read, readText } from '../values/read';
import { identify, type Memory } from './identify';
import type { Library } from './library';
import { IN_ORDER } from './list';

const QUOTED = IN_ORDER.filter(({ quoted }) => quoted);

export function isInternal({ kind }: Library): boolean {
  return kind === 'system' || kind === 'database';
}

/** A status does not make a text public: `createError(404, err)` keeps the message of whatever it is given. */
export function isPrivateText(text: string, error: unknown, memory?: Memory): boolean {
  if (isInternal(identify(error, memory))) return true;
  if (QUOTED.some((library) => isInternal(library) && library.quoted!.test(text))) return true;
  const cause = read(error, 'cause');
  return isInternal(identify(cause, memory)) && text.includes(readText(cause, 'message') || '\0');
}

/** `text` without any submitted value. It is the same string where there is none to take out. */
export function scrubbed(text: string, error: unknown, memory?: Memory): string {
  const own = identify(error, memory);
  const library = own.scrub ? own : QUOTED.find((each) => each.scrub && each.quoted!.test(text));
  return library ? (attempt(() => library.scrub!(text, isObject(error) ? error : {})) ?? '') : text;
}
