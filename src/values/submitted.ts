// Reads the values that a request carried.
import { parse } from 'node:querystring';
import { MAX_REQUEST_MEMBERS } from './limits';
import { attempt, isList, isObject, isPlainObject, read, readText, type Members } from './read';

export interface Submitted {
  /** The value's own key. For an item of a list, it is the list's key. */
  name: string;
  value: string;
}

/** The keys of an object, or only the length of a dense list. */
type Keys = readonly string[] | number;

interface Owner {
  readonly members: Members;
  readonly keys: Keys;
  readonly name: string;
  readonly isMarked: boolean;
  /** Whether this is an instance or inside one. No parser makes those, and one may lead to all the app's objects. */
  readonly isApps: boolean;
}

/** A longer array is sparse, and is walked by its keys. */
const MAX_DENSE = 10_000_000;

/** Gives the path as the client sent it, before any router or middleware changed `req.url`. It may be empty. */
export function sentPathOf(req: unknown): string {
  return pathIn(readText(req, 'originalUrl') ?? readText(req, 'url') ?? '');
}

/** Gives a URL without its query and its fragment. */
export function pathIn(url: string): string {
  return before('#', before('?', url));
}

/** Gives all that follows a URL's `?`, if it has one. */
export function queryIn(url: string): string | undefined {
  const at = url.indexOf('?');
  return at === -1 ? undefined : url.slice(at + 1);
}

function before(mark: string, text: string): string {
  const end = text.indexOf(mark);
  return end === -1 ? text : text.slice(0, end);
}

/** Decodes a part of a path. One that cannot be decoded is given as it was sent. */
export function decoded(sent: string): string {
  return (sent.includes('%') && attempt(() => decodeURIComponent(sent))) || sent;
}

export function queryAndBodyOf(req: unknown): [query: unknown, body: unknown] {
  return [queryOf(req) ?? queryInUrl(req), read(req, 'body')];
}

/**
 * Calls `visit` with each string, number and null in `roots` that stands under a marked name, at any depth. It starts
 * with those nearest to the top, and ends when `visit` gives `false`.
 */
export function walkMarked(
  roots: readonly unknown[],
  isMarked: (name: string, value: unknown) => boolean,
  visit: (name: string, value: string | number | null) => boolean | void,
): void {
  const queue: Owner[] = [];
  for (const members of roots)
    if (isObject(members))
      queue.push({ members, keys: keysOf(members), name: '', isMarked: false, isApps: false });
  let seen: Map<unknown, boolean> | undefined;
  let left = MAX_REQUEST_MEMBERS;
  for (let next = 0; next < queue.length; next++) {
    const owner = queue[next]!;
    const { members, keys } = owner;
    const isArray = typeof keys === 'number' || isList(members);
    for (let index = 0; index < countOf(keys); index++) {
      if (owner.isApps && left-- <= 0) break;
      const key = typeof keys === 'number' ? index : keys[index]!;
      const value = read(members, key);
      const name = isArray ? owner.name : (key as string);
      const marked = (!isArray && isMarked(name, value)) || owner.isMarked;
      if (isObject(value)) {
        // An object that two names share is walked again if the second is marked and the first was not.
        const wasMarked = (seen ??= new Map<unknown, boolean>()).get(value);
        const inner = wasMarked || wasMarked === marked ? 0 : keysOf(value);
        // An empty object takes three bytes of a request, so it must cost next to nothing.
        if (countOf(inner) === 0) continue;
        seen.set(value, marked);
        const isApps = owner.isApps || !(isPlainObject(value) || isList(value));
        queue.push({ members: value, keys: inner, name, isMarked: marked, isApps });
      } else if (marked && (typeof value === 'string' || typeof value === 'number' || value === null)) {
        if (visit(name, value) === false) return;
      }
    }
  }
}

function countOf(keys: Keys): number {
  return typeof keys === 'number' ? keys : keys.length;
}

function keysOf(members: Members): Keys {
  try {
    if (ArrayBuffer.isView(members)) return 0;
    return isList(members) && members.length <= MAX_DENSE ? members.length : Object.keys(members);
  } catch {
    return 0;
  }
}

/** Lists the first values in the request's query, parameters and parsed body. `noteName` gets every member. */
export function submittedValues(
  req: unknown,
  noteName?: (name: string, value: unknown) => void,
): Submitted[] {
  const found: Submitted[] = [];
  let names = 0;
  const mark = (name: string, value: unknown) => (
    names++ < MAX_REQUEST_MEMBERS && noteName?.(name, value),
    true
  );
  // The parts are put under a name, so that the items of a body that is a list count as marked too.
  const [query, body] = queryAndBodyOf(req);
  const roots = [query, read(req, 'params'), body].map((part) => (isList(part) ? { '': part } : part));
  walkMarked(roots, mark, (name, value) => found.push({ name, value: String(value) }) < MAX_REQUEST_MEMBERS);
  return found;
}

const parsedQueries = new WeakMap<object, { url: unknown; query: unknown }>();

/**
 * Gives `req.query`, parsed only once. Express 5 parses the URL again at each look, and a validator may ask once for
 * each of its issues.
 */
export function queryOf(req: unknown): unknown {
  if (!isObject(req) || !attempt(() => 'query' in req)) return undefined;
  const own = attempt(() => Object.getOwnPropertyDescriptor(req, 'query'));
  if (own && 'value' in own) return own.value;
  const url = read(req, 'url');
  let parsed = parsedQueries.get(req);
  if (!parsed || parsed.url !== url) parsedQueries.set(req, (parsed = { url, query: read(req, 'query') }));
  return parsed.query;
}

function queryInUrl(req: unknown): unknown {
  const query = queryIn(readText(req, 'url') ?? '');
  return query === undefined ? undefined : parse(query);
}
