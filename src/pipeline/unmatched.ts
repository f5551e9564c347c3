// Answers a request that no route has answered.
import type { Core } from '../exchange/core';
import { hostFor } from '../hosts/choose';
import { isOfAppAll, routesAt, type RouteMethods } from '../hosts/express-routes';
import { noteUnmatched } from '../hosts/route';
import type { ErrorHandlerClass } from '../types/error';
import { aBoolean, shape } from '../values/check';
import { answer } from './answer';
import { mainFlow } from './main-flow';

type Handler = ReturnType<ErrorHandlerClass['notFound']>;

const checkOptions = shape({ methodNotAllowed: aBoolean });

export function notFoundHandler(
  core: Core,
  options: Parameters<ErrorHandlerClass['notFound']>[0] = {},
): Handler {
  checkOptions(options, 'notFound(options)');
  const { methodNotAllowed } = options;
  const { ErrorHandler } = core;

  return (req, res, next) => {
    const host = hostFor(req, res);
    if (host.hasReply()) return;
    if (core.config.sample4xx) noteUnmatched(host.req);
    const unmatched = (status: number) =>
      new ErrorHandler(status, status === 404 ? 'route_not_found' : undefined);
    if (host.afterOthers)
      return host.afterOthers((status) => answer(core, host, unmatched(status), mainFlow));

    const { method = '' } = host.req;
    const routes = methodNotAllowed || method === 'OPTIONS' ? routesAt(req) : [];
    if (typeof next === 'function' && expressAnswers(method, routes)) return void (next as () => void)();

    const allowed = methodNotAllowed ? otherMethods(method, routes) : [];
    const error =
      allowed.length > 0
        ? new ErrorHandler(405, undefined, { headers: { Allow: allowed.join(', ') } })
        : unmatched(404);
    return answer(core, host, error, mainFlow);
  };
}

/** Whether the request is an `OPTIONS` that will go to Express's own answer. */
export function expressAnswers(method: string | undefined, routes: RouteMethods[]): boolean {
  const lists = (methods: RouteMethods) =>
    methods.length > 0 && !methods.includes('OPTIONS') && !methods.includes('_ALL');
  return method === 'OPTIONS' && routes.some(lists);
}

/**
 * Lists the methods that the path allows. The list is empty if a route has this method too, and passed the request on.
 */
function otherMethods(method: string, routes: RouteMethods[]): string[] {
  // `app.all` and `app.options` are how apps mount middleware, such as CORS, on paths that may not exist.
  const own = routes.filter((methods) => !isOfAppAll(methods));
  const allowed = new Set(own.flat().filter((name) => name !== '_ALL'));
  if (allowed.has('GET')) allowed.add('HEAD');
  return allowed.has(method) || (allowed.size === 1 && allowed.has('OPTIONS')) ? [] : [...allowed].sort();
}
