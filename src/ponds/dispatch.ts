import { hostFor } from '../hosts/choose';
import { aFunction, is, recordOf } from '../values/check';
import { runUnhurried, wait, type Steps } from '../values/steps';
import { returned, thrown } from './outcome';
import type { Next, PondRequest, PondResponse, Route, RouteHandler } from './types';

/** Makes a handler that passes what `route` returns or throws to `next`. */
export function dispatch(route: Route): RouteHandler {
  aFunction(route, "dispatch's route");
  return (req, res, next) => runUnhurried(passOn(route, req as PondRequest, res as PondResponse, next));
}

type Controller = Readonly<
  Record<string, Route | object | string | number | bigint | boolean | symbol | null>
>;
type Dispatched<Routes> = {
  -readonly [Key in keyof Routes]: Routes[Key] extends (...args: never[]) => unknown
    ? RouteHandler
    : Routes[Key];
};

function all<Key extends string>(routes: Readonly<Record<Key, Route>>): Record<Key, RouteHandler>;
function all<Routes extends Controller>(routes: Routes): Dispatched<Routes>;
function all(routes: Controller): object {
  // An undefined member is refused, because that is what a misspelt import gives.
  recordOf(is('a function, or a value to pass through', (member) => member !== undefined))(
    routes,
    'dispatch.all(routes)',
  );
  return Object.fromEntries(
    Object.entries(routes).map(([key, member]) => [
      key,
      typeof member === 'function' ? dispatch((member as Route).bind(routes)) : member,
    ]),
  );
}

/** Applies `dispatch` to each function of an object. Its other members pass through. */
dispatch.all = all;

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
