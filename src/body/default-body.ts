import { omittedFrom } from '../fields/collect';
import { copyData, hasToJson } from '../guard/copy';
import type { Context } from '../libraries/context';
import { holdsCredentials, isErrorOrCopy } from '../libraries/private';
import { safeError } from '../logging/copy/safe-copy';
import type { SafeError } from '../logging/copy/safe-error';
import type { Body, DebugDetail, ErrorHandler, FieldError, Wording } from '../types/error';
import { MAX_FIELD_ERRORS } from '../values/limits';
import { attempt, isList, isObject, isPlainObject, type Members } from '../values/read';

/** Makes the body as it is before any hook runs. It shares nothing with the error that a hook could alter. */
export function defaultBody(error: ErrorHandler): Body {
  const { message, code, data } = error;
  const errors = isList(error.errors) ? error.errors : [];

  const body: Body = {
    errors: errors.length > 0 ? copyEntries(errors.slice(0, MAX_FIELD_ERRORS)) : [],
    message: typeof message === 'string' ? message : copyData(message),
  };
  if (code !== undefined) body.code = isObject(code) ? copyData(code) : code;
  const omitted = Math.max(0, errors.length - MAX_FIELD_ERRORS) + omittedFrom(errors);
  if (omitted > 0) body.omittedErrors = omitted;
  if (data !== undefined) {
    for (const [key, value] of publicMembers(data)) if (!Object.hasOwn(body, key)) body[key] = value;
  }
  return body;
}

/**
 * Copies the members that `data` adds to a body. Functions are left out, because a `toJSON` or a `then` would take the
 * body over.
 */
export function publicMembers(data: unknown): [string, unknown][] {
  if (isOpaque(data)) return [];
  // A model's `toJSON` is what hides its private members.
  const shown = hasToJson(data) ? attempt(() => data.toJSON()) : data;
  if (!isObject(shown) || isList(shown) || isOpaque(shown)) return [];
  const copy: unknown = copyData(isPlainObject(shown) ? shown : attempt(() => ({ ...(shown as Members) })));
  return isObject(copy) ? Object.entries(copy).filter(([, value]) => typeof value !== 'function') : [];
}

/** Whether the value is an error or holds credentials. Spreading such a value would pass its members off as data. */
function isOpaque(value: unknown): boolean {
  return isObject(value) && attempt(() => isErrorOrCopy(value) || holdsCredentials(value)) !== false;
}

function copyEntries(entries: FieldError[]): FieldError[] {
  const copies = attempt(() => entries.map(plainCopy));
  return copies && !copies.includes(undefined) ? (copies as FieldError[]) : copyData(entries.map(asLiteral));
}

/**
 * Copies a field error as presets make it, which holds no object and so needs no search. It gives nothing for any
 * other.
 */
function plainCopy(entry: FieldError): FieldError | undefined {
  const keys = Object.keys(entry);
  if (keys.length !== 2 || keys[0] !== 'fields' || keys[1] !== 'message' || entry.constructor !== Object)
    return undefined;
  const fields = entry.fields.slice();
  const message =
    typeof entry.message === 'string' ? entry.message : (entry.message.slice() as unknown as Wording);
  return isFlat(fields) && (typeof message === 'string' || isFlat(message)) ? { fields, message } : undefined;
}

function isFlat(list: unknown): boolean {
  return isList(list) && list.every((item) => typeof item === 'string' || typeof item === 'number');
}

/**
 * Turns a field error that is an instance into an object literal. Hooks edit field errors, and `copyData` does not copy
 * instances.
 */
function asLiteral(entry: FieldError): FieldError {
  if (!isObject(entry) || isList(entry) || isPlainObject(entry) || hasToJson(entry) || isOpaque(entry))
    return entry;
  return attempt(() => ({ ...(entry as FieldError) })) ?? entry;
}

export function debugDetail(thrown: unknown, context: Context): NonNullable<Body['debug']> {
  const detail = ({ name, message = '', stack }: SafeError): DebugDetail => ({ name, message, stack });
  const original = safeError(thrown, context, true);
  const causes: DebugDetail[] = [];
  for (let next = original.cause; next; next = next.cause) causes.push(detail(next));
  return { ...detail(original), causes };
}
