// Takes out a library's text that an app has put into its field errors or its data, as in `{ error: err.message }`.
import { withOrigin, type Origin } from '../error/origin';
import { omittedFrom, withOmitted } from '../fields/collect';
import { isPrivateText } from '../libraries/ownership';
import type { ErrorHandler } from '../types/error';
import { MAX_FIELD_ERRORS } from '../values/limits';
import { attempt, isList, isPlainObject, isText } from '../values/read';

/**
 * Gives `value` without its private texts, and never changes it. A private message becomes `invalid_value`, and any
 * other private member is left out.
 */
function withoutTexts<T>(
  value: T,
  isPrivate: (text: string) => boolean,
  seen = new Map<unknown, unknown>(),
): T {
  if (!isList(value) && !isPlainObject(value)) return value;
  if (seen.has(value)) return seen.get(value) as T;
  seen.set(value, value);

  let isChanged = false;
  const shown = Object.entries(value).map(([key, member]: [string, unknown]) => {
    const standIn = key === 'message' || isList(value) ? 'invalid_value' : undefined;
    const kept = isText(member) && isPrivate(member) ? standIn : withoutTexts(member, isPrivate, seen);
    isChanged ||= !Object.is(kept, member);
    return [key, kept] as const;
  });
  // An untouched field error is not copied, because a copy would lose its marks.
  if (!isChanged) return value;
  const copy = isList(value)
    ? shown.map(([, member]) => member)
    : Object.fromEntries(shown.filter(([, member]) => member !== undefined));
  seen.set(value, copy);
  return copy as T;
}

/** Takes the private texts out of an error that was made from `thrown`, and keeps them for its record. */
export function withholdTexts(error: ErrorHandler, thrown: unknown, origin: Origin): ErrorHandler {
  if (error.data === undefined && error.errors.length === 0) return withOrigin(origin, error);
  const withheld: string[] = [];
  const context = {};
  // Many field errors have the same message.
  const publicTexts = new Set<string>();
  const isPrivate = (text: string) => {
    if (publicTexts.has(text)) return false;
    if (isPrivateText(text, thrown, context, origin.isTrusted)) return withheld.push(text) > 0;
    publicTexts.add(text);
    return false;
  };
  // The field errors that are not sent are dropped here, so that they need no search.
  const { length } = error.errors;
  const omitted = omittedFrom(error.errors) + Math.max(0, length - MAX_FIELD_ERRORS);
  const sent = error.errors.slice(0, MAX_FIELD_ERRORS);
  const [shown, data] = attempt(() => withoutTexts([sent, error.data] as const, isPrivate)) ?? [[]];
  const errors = withOmitted(omitted, shown);
  return withOrigin({ ...origin, withheld }, Object.assign(error, { errors, data }));
}
