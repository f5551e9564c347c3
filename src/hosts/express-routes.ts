// Express has no public way to ask which routes a path has, so its routers are read as Express reads them.
import { attempt, isList, read, readText } from '../values/read';

interface Layer {
  name: string;
  /** What `match` last matched, where it returns a boolean. */
  path: string;
  route?: { methods: Record<string, boolean> };
  handle: unknown;
  match(path: string): boolean | { path: string };
}

/** A route's methods in upper case, and `_ALL` if it has a handler for any. */
export type RouteMethods = readonly string[];

/** The routes at the request's path. None where they cannot be read, or this is not Express. */
export function routesAt(req: unknown): RouteMethods[] {
  // A mounted app can be reached only from within.
  const apps: unknown[] = [];
  for (let app = read(req, 'app'); app && !apps.includes(app); app = read(app, 'parent')) apps.unshift(app);
  return attempt(() => routesIn(apps[0], currentPath(req), apps.slice(1))) ?? [];
}

/** From `url`, since middleware may have rewritten it. */
function currentPath(req: unknown): string {
  const [base, path] = [readText(req, 'baseUrl') ?? '', readText(req, 'path') ?? ''];
  const slashWasAdded = base && path === '/' && !/^[^?]*\/(?:\?|$)/.test(readText(req, 'originalUrl') ?? '');
  return slashWasAdded ? base : base + path;
}

function routesIn(owner: unknown, path: string, innerApps: unknown[]): RouteMethods[] {
  // Express 4 and Express 5. An app may hold the router, or it is one.
  const layers = read(read(owner, '_router') ?? read(owner, 'router') ?? owner, 'stack');
  if (!isList(layers)) return [];

  return (layers as Layer[]).flatMap((layer) => {
    const match = attempt(() => layer.match(path));
    if (!match) return [];
    if (layer.route) return [Object.keys(layer.route.methods).map((method) => method.toUpperCase())];
    const rest = path.slice((match === true ? layer : match).path.length) || '/';
    if (!rest.startsWith('/')) return [];
    return layer.name === 'mounted_app'
      ? routesIn(innerApps[0], rest, innerApps.slice(1))
      : routesIn(layer.handle, rest, innerApps);
  });
}
