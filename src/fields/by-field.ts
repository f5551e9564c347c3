import type { FieldError, Message } from '../types/error';
import { isList, isObject, isPlainObject, isText, readText, type Members } from '../values/read';
import { fieldError } from './entry';

/** Makes field errors from a text, a list, or a map by field. `value` must be plain JSON. */
export function entriesOf(value: unknown, path: string[] = []): FieldError[] {
  if (value === undefined || value === null || value === '') return [];
  // A list that starts with a `%s` text is one key with its arguments, and not several messages.
  if (isList(value) && value.length > 1 && String(value[0]).includes('%s'))
    return [fieldError(path, value as unknown as Message)];
  if (isList(value))
    return value.flatMap((item) => (isPlainObject(item) ? entryOf(item, path) : entriesOf(item, path)));
  if (isText(value)) return [fieldError(path, value)];
  if (!isObject(value)) return [{ ...fieldError(path, 'invalid_value'), value }];
  if (path.length > 0 && isText(value.message)) return [entryOf(value, path)];
  return Object.entries(value).flatMap(([field, inner]) => entriesOf(inner, [...path, field]));
}

function entryOf({ fields, message, ...rest }: Members, path: string[]): FieldError {
  const text = message ?? readText(rest, 'msg') ?? 'invalid_value';
  const entry = fieldError(path.length > 0 ? path : (rest.field ?? rest.path ?? rest.param), text as Message);
  return { ...entry, ...(isList(fields) && { fields: fields.map(String) }), ...rest };
}
