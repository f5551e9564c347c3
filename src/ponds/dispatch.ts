import { hostFor } from '../hosts/choose';
import { aFunction, recordOf } from '../values/check';
import { runUnhurried, wait, type Steps } from '../values/steps';
import { returned, thrown } from './outcome';
import type { Next, PondRequest, PondResponse, Route, RouteHandler } from './types';

/** Makes a handler that passes what `route` returns or throws to `next`. */
export function dispatch(route: Route): RouteHandler {
  aFunction(route, "dispatch's route");
  return (req, res, next) => runUnhurried(passOn(route, req as PondRequest, res as PondResponse, next));
}

/** `dispatch` for each member of an object. */
dispatch.all = <Key extends string>(routes: Readonly<Record<Key, Route>>): Record<Key, RouteHandler> => {
  recordOf(aFunction)(routes, 'dispatch.all(routes)');
  const entries = Object.entries<Route>(routes).map(([key, route]) => [key, dispatch(route.bind(routes))]);
  return Object.fromEntries(entries) as Record<Key, RouteHandler>;
};

function* passOn(route: Route, req: PondRequest, res: PondResponse, next: Next): Steps {
  let value: unknown;
  try {
    value = yield* wait(route(req, res));
  } catch (failure) {
    return next(thrown(failure));
  }
  // `res.json()` and `stream.pipe(res)` both return `res`: such a route answers by itself.
  if (value === res) return;
  if (value !== undefined) next(returned(value));
  else if (hostFor(req, res).state() === 'open') next();
}
