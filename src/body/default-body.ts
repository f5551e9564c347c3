import { copyData, hasToJson } from '../guard/copy';
import { holdsCredentials, isErrorOrCopy } from '../libraries/private';
import { safeError, type Subject } from '../logging/safe-copy';
import type { SafeError } from '../logging/safe-error';
import type { Body, DebugDetail, ErrorHandler, FieldError } from '../types/error';
import { attempt, isList, isObject, isPlainObject, type Members } from '../values/read';

const MAX_FIELD_ERRORS = 1000;

/** The body before any hook. It shares nothing with the error that a hook could alter. */
export function defaultBody(error: ErrorHandler): Body {
  const { message, code, data } = error;
  const errors = isList(error.errors) ? error.errors : [];

  const body: Body = {
    errors: errors.length > 0 ? copyData(errors.slice(0, MAX_FIELD_ERRORS).map(asLiteral)) : [],
    message: typeof message === 'string' ? message : copyData(message),
  };
  if (code !== undefined) body.code = isObject(code) ? copyData(code) : code;
  if (errors.length > MAX_FIELD_ERRORS) body.omittedErrors = errors.length - MAX_FIELD_ERRORS;
  if (data !== undefined) {
    for (const [key, value] of publicMembers(data)) if (!Object.hasOwn(body, key)) body[key] = value;
  }
  return body;
}

/** Copies of what `data` adds to a body. No functions: a `toJSON` or a `then` would take the body over. */
export function publicMembers(data: unknown): [string, unknown][] {
  if (isOpaque(data)) return [];
  // A model's `toJSON` is what hides its private members.
  const shown = hasToJson(data) ? attempt(() => data.toJSON()) : data;
  if (!isObject(shown) || isList(shown) || isOpaque(shown)) return [];
  const copy: unknown = copyData(isPlainObject(shown) ? shown : attempt(() => ({ ...(shown as Members) })));
  return isObject(copy) ? Object.entries(copy).filter(([, value]) => typeof value !== 'function') : [];
}

/** Spreading it would pass its members off as data. */
function isOpaque(value: unknown): boolean {
  return isObject(value) && attempt(() => isErrorOrCopy(value) || holdsCredentials(value)) !== false;
}

/** `copyData` leaves instances alone, and hooks edit field errors. */
function asLiteral(entry: FieldError): FieldError {
  if (!isObject(entry) || isList(entry) || isPlainObject(entry) || hasToJson(entry) || isOpaque(entry))
    return entry;
  return attempt(() => ({ ...(entry as FieldError) })) ?? entry;
}

export function debugDetail(thrown: unknown, subject: Subject): NonNullable<Body['debug']> {
  const detail = ({ name, message = '', stack }: SafeError): DebugDetail => ({ name, message, stack });
  const original = safeError(thrown, subject);
  const causes: DebugDetail[] = [];
  for (let next = original.cause; next; next = next.cause) causes.push(detail(next));
  return { ...detail(original), causes };
}
