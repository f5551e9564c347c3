// What a request carried.
import { parse } from 'node:querystring';
import { attempt, isObject, read, readText, type Members } from './read';

const MAX_MEMBERS = 20_000;

export interface Submitted {
  value: string;
  /** Whether `isMarked` held for its name, or for one above it. */
  marked: boolean;
}

/** The strings and numbers in its query, parameters and parsed body, the nearest to the top first. */
export function submittedValues(req: unknown, isMarked?: (name: string) => boolean): Submitted[] {
  const found: Submitted[] = [];
  const roots = [read(req, 'query') ?? queryOf(req), read(req, 'params'), read(req, 'body')];
  const queue = roots.filter(isObject).map((owner): [Members, boolean] => [owner, false]);
  let left = MAX_MEMBERS;
  for (const [owner, isBelowMark] of queue) {
    for (const key of (!ArrayBuffer.isView(owner) && attempt(() => Object.keys(owner))) || []) {
      if (left-- === 0) return found;
      const [value, marked] = [read(owner, key), isBelowMark || isMarked?.(key) === true];
      if (isObject(value)) queue.push([value, marked]);
      else if (typeof value === 'string' || typeof value === 'number')
        found.push({ value: String(value), marked });
    }
  }
  return found;
}

function queryOf(req: unknown): unknown {
  const url = readText(req, 'url');
  return url?.includes('?') ? parse(url.slice(url.indexOf('?') + 1)) : undefined;
}
