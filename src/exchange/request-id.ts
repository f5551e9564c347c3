import { randomUUID } from 'node:crypto';
import { isObject, read } from '../values/read';
import type { Core } from './core';

/** The app's own id only has to fit in a header. */
const PRINTABLE = /^[!-~](?:[ -~]{0,254}[!-~])?$/;
const SHORT_AND_PLAIN = /^[\w.:=-]{1,128}$/;

// Kept apart from the request, which is not ours to change.
const ids = new WeakMap<object, string>();

/** The same for every use within a request. Nothing unless the class asks for it. */
export function requestIdOf({ config }: Core, req: unknown): string | undefined {
  if (!config.requestId || !isObject(req)) return undefined;
  let id = ids.get(req);
  if (id === undefined) {
    const sent = read(req, 'headers');
    id =
      matching(PRINTABLE, read(req, 'id')) ??
      matching(SHORT_AND_PLAIN, read(sent, 'x-request-id') ?? read(sent, 'X-Request-Id')) ??
      randomUUID();
    ids.set(req, id);
  }
  return id;
}

function matching(pattern: RegExp, value: unknown): string | undefined {
  const text = typeof value === 'number' || typeof value === 'bigint' ? String(value) : value;
  return typeof text === 'string' && pattern.test(text) ? text : undefined;
}
