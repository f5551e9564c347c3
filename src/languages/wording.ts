import { format } from 'node:util';
import { copyData } from '../guard/copy';
import type { Wording } from '../types/error';
import { isList, isObject, isText } from '../values/read';

/**
 * Matches a key such as `invalid_json` or `user.not_found`, which has nothing that a translator would take for a
 * format.
 */
export const KEY_SHAPED = /^[a-z]{1,30}(?:[_.][a-z]{1,30}){1,8}$/;

export function wordingOf(message: unknown): Wording | undefined {
  const parts = isList(message) ? message : [message];
  return isText(parts[0]) ? (parts as unknown as Wording) : undefined;
}

/** Puts the arguments into the key itself. This is for a key that nobody has a sentence for. */
export function spelledOut(wording: Wording): string {
  return format(...(wording.some(isObject) ? copyData(wording) : wording));
}

/** Whether the translator did not know the key. It then gives the key back, with or without its arguments. */
export function isUntranslated(wording: Wording, text: unknown): boolean {
  return !isText(text) || text === wording[0] || text === spelledOut(wording);
}
