// Tells which route a request has reached, as far as its framework says.
import { isList, isObject, read, readText } from '../values/read';
import { once } from '../values/remember';
import { routesAt } from './express-routes';
import { honoRequestOf } from './request';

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
    readText(honoRequestOf(req), 'routePath') ??
    readText(req, 'routeKey') ?? // Lambda
    readText(req, 'resource') ??
    ''
  );
}

/** Lists the routes and the middleware that match the path. Koa's router and Hono know them before they run any. */
export function matchedRoutesOf(req: unknown): readonly unknown[] | undefined {
  const matched = read(read(req, 'ctx'), 'matched') ?? read(honoRequestOf(req), 'matchedRoutes');
  return isList(matched) ? matched : undefined;
}

const unmatched = new WeakSet<object>();

/** Notes that a request has come to the handler for those that no route has answered. */
export function noteUnmatched(req: object): void {
  unmatched.add(req);
}

/** Whether this status only says that no route has the request. A 401 from middleware before the routes says more. */
export function hasNoRoute(req: object, status: number): boolean {
  if (unmatched.has(req)) return true;
  if (status !== 404 || read(req, 'route') !== undefined) return false;
  if (read(req, 'is404') === true) return true;
  // The app may have a last handler of its own, as in `app.use((req, res, next) => next(createError(404)))`.
  const matched = matchedRoutesOf(req);
  if (matched) return matched.every(isMiddleware);
  return typeof read(req, 'app') === 'function' && routesAt(req).length === 0;
}

/** Koa's router lists middleware as a route with no methods. Hono lists it as one for all methods that takes `next`. */
function isMiddleware(route: unknown): boolean {
  const takesNext = read(route, 'method') === 'ALL' && read(read(route, 'handler'), 'length') === 2;
  return takesNext || read(read(route, 'methods'), 'length') === 0;
}
