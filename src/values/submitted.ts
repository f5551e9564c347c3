// Reads the values that a request carried.
import { parse, unescape } from 'node:querystring';
import { attempt, isObject, read, readText, type Members } from './read';

const MAX_MEMBERS = 20_000;

export interface Submitted {
  /** The value's own key. For an item of a list, it is the list's key. */
  name: string;
  value: string;
  /** Whether `isMarked` held for the value's name, or for a name above it. */
  marked: boolean;
}

/**
 * Lists the strings, numbers and nulls in the request's query, parameters and parsed body, the nearest to the top
 * first.
 */
export function submittedValues(
  req: unknown,
  isMarked?: (name: string, value: unknown) => boolean,
): Submitted[] {
  const found: Submitted[] = [];
  const roots = [queryOf(req) ?? queryInUrl(req), read(req, 'params'), read(req, 'body')];
  const queue = roots.filter(isObject).map((owner): [Members, string, boolean] => [owner, '', false]);
  let left = MAX_MEMBERS;
  for (const [owner, ownersName, isBelowMark] of queue) {
    for (const key of (!ArrayBuffer.isView(owner) && attempt(() => Object.keys(owner))) || []) {
      if (left-- === 0) return found;
      const [name, value] = [Array.isArray(owner) ? ownersName : key, read(owner, key)];
      const marked = isBelowMark || isMarked?.(key, value) === true;
      if (isObject(value)) queue.push([value, name, marked]);
      else if (typeof value === 'string' || typeof value === 'number' || value === null)
        found.push({ name, value: String(value), marked });
    }
  }
  return found;
}

/**
 * Lists every pair of a `Cookie` header, even where a name repeats. Each has its value as it was sent, and as the app
 * reads it.
 */
export function cookiesOf(header: string): { name: string; raw: string; value: string }[] {
  return header.split(';').map((pair) => {
    const at = pair.indexOf('=');
    const raw = pair
      .slice(at + 1)
      .trim()
      .replace(/^"(.*)"$/s, '$1');
    return { name: pair.slice(0, Math.max(0, at)).trim(), raw, value: unescape(raw) };
  });
}

const parsedQueries = new WeakMap<object, { url: unknown; query: unknown }>();

/**
 * Gives `req.query`, parsed only once. Express 5 parses the URL again at each look, and a validator may ask once for
 * each of its issues.
 */
export function queryOf(req: unknown): unknown {
  if (!isObject(req)) return undefined;
  const own = attempt(() => Object.getOwnPropertyDescriptor(req, 'query'));
  if (own && 'value' in own) return own.value;
  const url = read(req, 'url');
  let parsed = parsedQueries.get(req);
  if (!parsed || parsed.url !== url) parsedQueries.set(req, (parsed = { url, query: read(req, 'query') }));
  return parsed.query;
}

function queryInUrl(req: unknown): unknown {
  const url = readText(req, 'url');
  return url?.includes('?') ? parse(url.slice(url.indexOf('?') + 1)) : undefined;
}
