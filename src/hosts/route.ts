// Tells which route a request has reached, as far as its framework says.
import { attempt, isList, isObject, read, readText } from '../values/read';
import { once } from '../values/remember';
import { HONO } from './request';

const names = new WeakMap<object, string>();
let count = 0;

/** Gives a text that is the same for all requests to one route, and has nothing that a client chose. It may be empty. */
export function routeOf(req: unknown): string {
  const route = read(req, 'route');
  // An Express route's pattern lacks the path of its router, so many routes have `/:id`. A number tells those apart.
  if (isObject(route) && isList(read(route, 'stack'))) return once(names, route, () => `#${count++}`);
  return (
    readText(route, 'path') ??
    readText(read(req, 'routeOptions'), 'url') ?? // Fastify
    readText(read(req, 'ctx'), '_matchedRoute') ?? // Koa
    honoRouteOf(read(req, HONO)) ??
    readText(req, 'routeKey') ?? // Lambda
    readText(req, 'resource') ??
    ''
  );
}

/** Hono 5 has no `routePath`. Its request keeps the matched routes under a symbol, where its own helper reads them. */
function honoRouteOf(request: unknown): string | undefined {
  if (!isObject(request)) return undefined;
  const matched = () => {
    const [key] = Object.getOwnPropertySymbols(Object.getPrototypeOf(request));
    return (request[key!] as [[[unknown, unknown]][]])[0][request.routeIndex as number]![0][1];
  };
  return readText(request, 'routePath') ?? readText(attempt(matched), 'path');
}

const unmatched = new WeakSet<object>();

/** Notes that a request has come to the handler for those that no route has answered. */
export function noteUnmatched(req: object): void {
  unmatched.add(req);
}

export function isUnmatched(req: object): boolean {
  return unmatched.has(req);
}
