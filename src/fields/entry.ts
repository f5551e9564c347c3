// Makes one field error, with the keys that all libraries share.
import { detailOf, withDetail } from '../error/origin';
import type { FieldError, Message } from '../types/error';
import type { Problem, TextFormat, Unit } from '../types/keys';
import { MAX_FIELD_NAME } from '../values/limits';
import { attempt, isList, isObject, isPlainObject, isText, read } from '../values/read';
import { addWork } from './work';

/** Each pattern matches the names that validators have for a format, in lower case and without punctuation. */
const FORMATS: [RegExp, TextFormat][] = [
  [/email/, 'email'],
  [/ur[il]$/, 'url'],
  [/[gu]uid/, 'uuid'],
  [/datetime|timestamp|8601/, 'datetime'],
  [/date(?:string|format)?$/, 'date'],
  [/time$/, 'time'],
  [/(?:^|is|string)ip(?:v[46]|version)?$/, 'ip'],
];
const MAX_OPTIONS = 100;

/**
 * Makes the message for a broken rule. `about` is the bound, the name of the format, or the values that are allowed.
 */
export function problem(kind: Problem = 'invalid_value', about?: unknown, unit?: Unit | false): Message {
  if (kind === 'invalid_format' && isText(about)) {
    const name = about.toLowerCase().replace(/[\W_]/g, '');
    const format = FORMATS.find(([names]) => names.test(name))?.[1];
    return format ? withDetail({ format }, [kind] as const) : kind;
  }
  // A single allowed value is not listed, because it may be a secret that the input has to equal.
  if (kind === 'invalid_value' && isList(about) && about.length > 1 && about.length <= MAX_OPTIONS) {
    const arePlain = about.every(isPlainValue);
    return arePlain ? withDetail({ options: about }, [kind] as const) : kind;
  }
  if (!kind.endsWith('%s')) return kind;
  if (typeof about === 'bigint') return [kind, about.toString()];
  if (about instanceof Date) return [kind, about.toJSON()];
  if (!Number.isFinite(about)) return 'invalid_value';
  return unit ? withDetail({ unit }, [kind, about] as const) : [kind, about];
}

function isPlainValue(value: unknown): boolean {
  return (
    typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean' || value === null
  );
}

/** Makes a field error. `path` is a dotted string or its segments, and an empty one stands for the whole input. */
export function fieldError(path: unknown, message: Message): FieldError {
  const field = nameOf(path);
  const fields = field ? [field] : [];
  // The body has `invalid_format` and not `['invalid_format']`. A string cannot carry which format, so the field error does.
  const detail = isList(message) && message.length === 1 && detailOf(message);
  return detail ? withDetail(detail, { fields, message: message[0] }) : { fields, message };
}

/** Joins the segments of a path with dots. A long name is cut before it is joined, and ends in an ellipsis. */
export function nameOf(path: unknown): string {
  let name = isText(path) ? path : '';
  if (isList(path)) {
    for (let index = 0; index < path.length && name.length <= MAX_FIELD_NAME; index++)
      name += `${index > 0 ? '.' : ''}${String(path[index]).slice(0, MAX_FIELD_NAME + 1)}`;
  }
  addWork(isList(path) ? name.length + path.length : name.length);
  return name.length > MAX_FIELD_NAME ? `${name.slice(0, MAX_FIELD_NAME).replace(/\p{Cs}$/u, '')}…` : name;
}

/** Lists the segments of an issue's path. Standard Schema lets each be an object with a `key`. */
export function pathOf(issue: unknown): unknown[] {
  const path = read(issue, 'path');
  if (!isList(path)) return isText(path) ? [path] : [];
  return Array.from(path, (segment) => (isObject(segment) ? segment.key : segment));
}

/** Lists the fields that a field error in the app's own shape is about. */
export function fieldsNamedBy(entry: unknown): string[] {
  const named =
    read(entry, 'fields') ?? read(entry, 'field') ?? read(entry, 'param') ?? nameOf(pathOf(entry));
  return [named].flat().filter(isText);
}

/** Turns a path such as `items[0].sku` into `items.0.sku`. */
export function dotted(path: unknown): string {
  if (!isText(path)) return '';
  addWork(path.length);
  return nameOf(
    path
      .slice(0, 4 * MAX_FIELD_NAME)
      .replace(/\["?([^[\]"]*)"?\]/g, '.$1')
      .replace(/^\./, ''),
  );
}

/** Spells each field as the request's body did. A database may say `user_name` where the client said `userName`. */
export function asSubmitted(entry: FieldError, req: unknown): FieldError {
  const body = read(req, 'body');
  if (entry.fields.length === 0 || !isPlainObject(body)) return entry;
  const letters = (name: string) => name.replace(/[_-]/g, '').toLowerCase();
  let byLetters: Map<string, string> | undefined;
  const fields = entry.fields.map((field) => {
    if (Object.hasOwn(body, field)) return field;
    const keys = byLetters ? [] : (attempt(() => Object.keys(body)) ?? []);
    byLetters ??= new Map(keys.reverse().map((key) => [letters(key), key]));
    return nameOf(byLetters.get(letters(field)) ?? field);
  });
  return Object.assign(entry, { fields });
}
