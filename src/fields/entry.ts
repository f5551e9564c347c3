// One field error, in the keys that all libraries share.
import { ofItems } from '../error/origin';
import type { FieldError, Message } from '../types/error';
import type { Problem } from '../types/keys';
import { attempt, isPlainObject, isText, read } from '../values/read';

export function problem(kind: Problem | undefined, limit?: unknown, isOfList = false): Message {
  if (!kind?.endsWith('%s')) return kind ?? 'invalid_value';
  if (typeof limit === 'bigint') return [kind, limit.toString()];
  if (limit instanceof Date) return [kind, limit.toJSON()];
  if (!Number.isFinite(limit)) return 'invalid_value';
  return isOfList ? ofItems([kind, limit]) : [kind, limit];
}

/** `path` is a dotted string or its segments. An empty one stands for the whole input. */
export function fieldError(path: unknown, message: Message): FieldError {
  const field = Array.isArray(path) ? path.map(String).join('.') : path;
  return { fields: isText(field) ? [field] : [], message };
}

/** For validators that write a path as `items[0].sku`. */
export function dotted(path: unknown): string {
  return isText(path) ? path.replace(/\["?([^[\]"]*)"?\]/g, '.$1').replace(/^\./, '') : '';
}

/** A database says `user_name` where the client said `userName`. */
export function asSubmitted(entry: FieldError, req: unknown): FieldError {
  const body = read(req, 'body');
  if (entry.fields.length === 0 || !isPlainObject(body)) return entry;
  const letters = (name: string) => name.replace(/[_-]/g, '').toLowerCase();
  const keys = attempt(() => Object.keys(body)) ?? [];
  const fields = entry.fields.map((field) =>
    keys.includes(field) ? field : (keys.find((key) => letters(key) === letters(field)) ?? field),
  );
  return Object.assign(entry, { fields });
}
