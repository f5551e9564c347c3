// Express has no public way to ask which routes a path has, so its routers are read as Express reads them.
import { attempt, isList, read, readText } from '../values/read';

interface Layer {
  name: string;
  /** In the versions where `match` returns a boolean, it leaves what it matched in these two. */
  path: string;
  params: object;
  route?: { methods: Record<string, boolean> };
  handle: unknown;
  match(path: string): boolean | { path: string; params: object };
}

/** A route's methods in upper case, and `_ALL` if it has a handler for any. */
export type RouteMethods = readonly string[];

/** A layer that matches a path. It is a route if it has `methods`, and otherwise middleware or a router. */
interface Match {
  readonly methods: RouteMethods | undefined;
  readonly params: object;
}

/** Lists the routes at the request's path. The list is empty if they cannot be read, or if this is not Express. */
export function routesAt(req: unknown): RouteMethods[] {
  return matchesAt(req, currentPath(req)).flatMap(({ methods }) => (methods ? [methods] : []));
}

/** Lists the parameters that each layer takes from `path`, and from the path that middleware may have put in its place. */
export function expressParams(req: unknown, path: string): object[] {
  const matches = [...new Set([path, currentPath(req)])].flatMap((each) => matchesAt(req, each));
  // The route for another method may give the same segment another name, so it counts only if this method has none.
  const method = readText(req, 'method')?.toUpperCase().replace('HEAD', 'GET') ?? '';
  const hasRoute = matches.some(({ methods }) => methods?.includes(method) && !isForAll(methods));
  return matches
    .filter(({ methods }) => !hasRoute || !methods || methods.includes(method) || isForAll(methods))
    .map(({ params }) => params);
}

/** Whether a route came from `app.all`, which lists every method, even a rare one. */
export function isOfAppAll(methods: RouteMethods): boolean {
  return methods.includes('GET') && methods.includes('M-SEARCH');
}

/** Whether a route came from `app.all`, or from `router.all`, which lists `_ALL`. */
function isForAll(methods: RouteMethods): boolean {
  return methods.includes('_ALL') || isOfAppAll(methods);
}

function matchesAt(req: unknown, path: string): Match[] {
  // Express gives no way from an app to one that is mounted in it. So the apps are collected from the innermost one
  // upwards.
  const apps: unknown[] = [];
  for (let app = read(req, 'app'); app && !apps.includes(app); app = read(app, 'parent')) apps.unshift(app);
  // A request on a Sails socket has no app, and goes through a router of the same kind.
  const root = apps[0] ?? read(read(read(req, '_sails'), 'router'), '_privateRouter');
  return attempt(() => matchesIn(root, path, apps.slice(1))) ?? [];
}

/**
 * Gives the whole path. It is read from the current URL and not the original one, because middleware may have rewritten
 * it.
 */
function currentPath(req: unknown): string {
  const [base, path] = [readText(req, 'baseUrl') ?? '', readText(req, 'path') ?? ''];
  const slashWasAdded = base && path === '/' && !/^[^?]*\/(?:\?|$)/.test(readText(req, 'originalUrl') ?? '');
  return slashWasAdded ? base : base + path;
}

function matchesIn(owner: unknown, path: string, innerApps: unknown[]): Match[] {
  // An app keeps its router in `_router` on Express 4, and in `router` on Express 5. A router has the layers itself.
  const layers = read(read(owner, '_router') ?? read(owner, 'router') ?? owner, 'stack');
  if (!isList(layers)) return [];

  return (layers as Layer[]).flatMap((layer) => {
    const match = attempt(() => layer.match(path));
    if (!match) return [];
    const { path: matched, params } = match === true ? layer : match;
    const methods = layer.route && Object.keys(layer.route.methods).map((method) => method.toUpperCase());
    if (methods) return [{ methods, params }];
    const rest = path.slice(matched.length) || '/';
    if (!rest.startsWith('/')) return [];
    const inner =
      layer.name === 'mounted_app'
        ? matchesIn(innerApps[0], rest, innerApps.slice(1))
        : matchesIn(layer.handle, rest, innerApps);
    return [{ methods, params }, ...inner];
  });
}
