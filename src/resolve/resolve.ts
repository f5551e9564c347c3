import { isErrorHandler } from '../error/brand';
import { originOf } from '../error/origin';
import { isErrorStatus } from '../error/status';
import type { Exchange, CoreContext } from '../exchange/exchange';
import { builtInOf } from '../exchange/presets';
import { unexpected } from '../exchange/unexpected';
import { identify } from '../libraries/identify';
import { logFailure } from '../records/tracker';
import type { Preset, RequestLike } from '../types/config';
import type { ErrorHandler } from '../types/error';
import { attempt, isObject, isThenable, read, type Members } from '../values/read';
import type { Steps } from '../values/steps';
import { fromConventions } from './conventions';
import { fromDescription } from './described';

/** Turns any thrown value into an `ErrorHandler`. Never throws. */
export function* resolve(context: CoreContext, thrown: unknown): Steps<ErrorHandler> {
  return (yield* recognise(context, thrown)) ?? unexpected(context.core, thrown);
}

/** Works as `resolve` does, but an unexpected error may keep the status that the route had set. */
export function resolveIn(exchange: Exchange, heedsEarlier: boolean): Steps<ErrorHandler> | ErrorHandler {
  const { core, thrown } = exchange;
  if (isErrorHandler(thrown)) return thrown;
  const status = heedsEarlier ? earlierStatus(exchange) : 500;
  // With no constructor or preset to ask, there is nothing to wait for, and no generator is needed.
  const hasCallbacks =
    hasKeys(core.config.constructors) || core.presetsFor(identify(thrown, exchange)).length > 0;
  return hasCallbacks
    ? resolveInSteps(exchange, status)
    : (fromItself(exchange, thrown) ?? faultOf(exchange, status));
}

function* resolveInSteps(exchange: Exchange, status: number): Steps<ErrorHandler> {
  return (yield* recognise(exchange, exchange.thrown)) ?? faultOf(exchange, status);
}

/** Makes the error for what nothing has recognised. That is the server's fault, whatever status it is sent with. */
export function faultOf(exchange: Exchange, status: number, cause = exchange.thrown): ErrorHandler {
  exchange.isFault = true;
  return unexpected(exchange.core, cause, status);
}

/** Gives the error status that the route has already set, as with `res.status(401)`, or else 500. */
export function earlierStatus({ host }: Exchange): number {
  const status = attempt(() => host.status());
  return isErrorStatus(status) ? status : 500;
}

/** Works as `resolve` does, but gives nothing for an unexpected error. */
export function* recognise(
  context: CoreContext,
  thrown: unknown,
  flowPresets: readonly Preset<string>[] = [],
): Steps<ErrorHandler | undefined> {
  if (isErrorHandler(thrown)) return thrown;

  const { core, req } = context;
  const { constructors, presets } = core.config;
  const keys = hasKeys(constructors) ? matchingKeys(constructors, thrown) : [];
  const library = identify(thrown, context);
  const asked = core.presetsFor(library);
  const first = [...keys.map((key) => constructors[key] as Preset<string>), ...flowPresets];
  const candidates = first.length > 0 ? [...first, ...asked] : asked;

  for (const construct of candidates) {
    try {
      const builtIn = builtInOf(construct);
      let result: unknown = builtIn
        ? builtIn.answer(thrown as Members, context, library)
        : construct(thrown, req as RequestLike, core.ErrorHandler);
      if (isThenable(result)) result = yield result;
      if (isErrorHandler(result)) {
        // `byClass(Class)` does not count as mapping, because trusting a class says nothing of this one error.
        context.isMapped = !builtIn && !flowPresets.includes(construct) && !originOf(result)?.isTrusted;
        return result;
      }
      if (result !== undefined && result !== null) {
        throw new TypeError('It must return an ErrorHandler, or nothing');
      }
    } catch (failure) {
      const key = keys[candidates.indexOf(construct)];
      logFailure(context, key ? `constructors.${key}` : `presets[${presets.indexOf(construct)}]`, failure);
      return undefined;
    }
  }
  return fromItself(context, thrown);
}

function fromItself(context: CoreContext, thrown: unknown): ErrorHandler | undefined {
  return fromDescription(context.core, thrown) ?? fromConventions(context, thrown);
}

function hasKeys(map: object): boolean {
  for (const key in map) if (Object.hasOwn(map, key)) return true;
  return false;
}

/** Lists those of the error's name, code and class name that are own keys of `map`, in that order. */
export function matchingKeys(map: object, thrown: unknown): string[] {
  if (!isObject(thrown) || !isObject(map)) return [];
  const ownClass = read(
    attempt(() => Object.getPrototypeOf(thrown) as unknown),
    'constructor',
  );

  const keys: string[] = [];
  for (const value of [read(thrown, 'name'), read(thrown, 'code'), read(ownClass, 'name')]) {
    if (typeof value !== 'string' && typeof value !== 'number') continue;
    const key = String(value);
    if (Object.hasOwn(map, key) && !keys.includes(key)) keys.push(key);
  }
  return keys;
}
