// Express has no public way to ask which routes a path has, so its routers are read as Express reads them.
import { attempt, isList, read, readText } from '../values/read';
import { sentPathOf } from '../values/submitted';

interface Layer {
  name: string;
  /** In the versions where `match` returns a boolean, it leaves what it matched here. */
  path: string;
  route?: { methods: Record<string, boolean> };
  handle: unknown;
  match(path: string): boolean | { path: string };
}

/** A route's methods in upper case, and `_ALL` if it has a handler for any. */
export type RouteMethods = readonly string[];

/** Lists the routes at the request's path. The list is empty if they cannot be read, or if this is not Express. */
export function routesAt(req: unknown): RouteMethods[] {
  // Express gives no way from an app to one that is mounted in it. So the apps are collected from the innermost one
  // upwards.
  const apps: unknown[] = [];
  for (let app = read(req, 'app'); app && !apps.includes(app); app = read(app, 'parent')) apps.unshift(app);
  return attempt(() => routesIn(apps[0], currentPath(req), apps.slice(1))) ?? [];
}

/** Whether a route came from `app.all`, which lists every method, even a rare one. */
export function isOfAppAll(methods: RouteMethods): boolean {
  return methods.includes('GET') && methods.includes('M-SEARCH');
}

/**
 * Gives the whole path. It is read from the current URL and not the original one, because middleware may have rewritten
 * it.
 */
function currentPath(req: unknown): string {
  const [base, path] = [readText(req, 'baseUrl') ?? '', readText(req, 'path') ?? ''];
  const slashWasAdded = base && path === '/' && !sentPathOf(req).endsWith('/');
  return slashWasAdded ? base : base + path;
}

function routesIn(owner: unknown, path: string, innerApps: unknown[]): RouteMethods[] {
  // An app keeps its router in `_router` on Express 4, and in `router` on Express 5. A router has the layers itself.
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
