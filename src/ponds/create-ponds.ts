import { coreFrom, type EntryPointOptions } from '../factory/class-option';
import { hostFor } from '../hosts/choose';
import { routesAt } from '../hosts/express-routes';
import { answer } from '../pipeline/answer';
import { expressAnswers } from '../pipeline/unmatched';
import { aFunction, anObject, aText, nearest, shape } from '../values/check';
import { runUnhurried, wait, type Steps } from '../values/steps';
import { errors } from './errors';
import { pondFlow } from './flow';
import { outcomeOf } from './outcome';
import { PublicError } from './public-error';
import type { FinalHandler, Pond, PondRequest, PondResponse, Ponds, RouteHandler, Transforms } from './types';

const passNotFound: RouteHandler = (req, res, next) => {
  const host = hostFor(req, res);
  if (host.hasReply()) return;
  const { method } = host.req;
  if (method === 'OPTIONS' && expressAnswers(method, routesAt(req))) next();
  else next(new PublicError(errors.NotFound));
};

/** Makes a registry of ponds, with transforms of its own. */
export function createPonds(options: EntryPointOptions = {}): Ponds {
  const core = coreFrom(options, 'createPonds(options)');
  const registry = new Map<string, Pond>();
  const transforms: Transforms = {};

  function* deliver(pond: Pond, passed: unknown, req: object, res: object): Steps {
    let { failed, value } = outcomeOf(passed);
    if (!failed) {
      try {
        const data = transforms.data ? yield* wait(transforms.data(value)) : value;
        const state = hostFor(req, res).state();
        if (state !== 'open' && state !== 'streaming') return;
        yield* wait(pond.data(data, req as PondRequest, res as PondResponse));
      } catch (failure) {
        [failed, value] = [true, failure];
      }
    }
    if (failed) yield* wait(answer(core, hostFor(req, res), value, pondFlow(pond, transforms)));
  }

  function get(name: string, notFound = true): [RouteHandler, FinalHandler] | FinalHandler {
    const pond = registry.get(name);
    if (!pond) {
      const hint = registry.size > 0 ? ` Did you mean "${nearest(String(name), [...registry.keys()])}"?` : '';
      throw new TypeError(`error-negotiator: no pond is named "${name}".${hint}`);
    }
    const finalHandler: FinalHandler = (passed, req, res, _next) =>
      runUnhurried(deliver(pond, passed, req, res));
    return notFound ? [passNotFound, finalHandler] : finalHandler;
  }

  return {
    get: get as Ponds['get'],
    exists: (name) => registry.has(name),
    set(name, pond) {
      aText(name, "a pond's name");
      anObject(pond, `the pond "${name}"`);
      for (const key of ['data', 'error'] as const) aFunction(Reflect.get(pond, key), `${name}.${key}`);
      registry.set(name, pond);
    },
    transform(given) {
      shape({ data: aFunction, error: aFunction })(given, 'ponds.transform(transforms)');
      transforms.data = given.data ?? transforms.data;
      transforms.error = given.error ?? transforms.error;
    },
  };
}
