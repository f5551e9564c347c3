import { isErrorHandler } from '../error/brand';
import { asMapped } from '../error/origin';
import type { Core } from '../exchange/core';
import { omittedFrom, withOmitted } from '../fields/collect';
import { chainOf } from '../libraries/chain';
import { libraryErrorsFrom } from '../libraries/link';
import { logFailure } from '../records/tracker';
import type { ErrorHandler, ErrorMap, ThrownError } from '../types/error';
import { ignoreRejection, type Members } from '../values/read';
import { matchingKeys } from './resolve';

export function mapError(core: Core, map: ErrorMap, original: unknown): unknown {
  const matched = libraryErrorsFrom(chainOf(original)).find((each) => matchingKeys(map, each).length > 0);
  for (const key of matchingKeys(map, matched)) {
    const target = map[key];
    if (!target) continue;
    if (typeof target !== 'function')
      return isErrorHandler(target) ? asMapped(withCause(target, original)) : target;

    try {
      const mapped: unknown = target(matched as ThrownError);
      if (mapped === undefined || mapped === null) continue;
      if (isErrorHandler(mapped))
        return asMapped(mapped.cause === undefined ? withCause(mapped, original) : mapped);
      ignoreRejection(mapped);
      throw new TypeError('It must return an ErrorHandler, or nothing');
    } catch (failure) {
      if (isErrorHandler(failure)) return asMapped(failure);
      logFailure({ core }, `mapErrors' ${key}`, failure);
      return original;
    }
  }
  return original;
}

/** Copies the map's error and gives the copy a cause. The original may be frozen, or shared between requests. */
function withCause(template: ErrorHandler, cause: unknown): ErrorHandler {
  const copy = new Error(undefined, { cause });
  Object.setPrototypeOf(copy, Object.getPrototypeOf(template) as object);
  for (const key of Reflect.ownKeys(template)) {
    if (key === 'cause') continue;
    const value = (template as unknown as Members)[key];
    Object.defineProperty(copy, key, {
      value: key === 'errors' ? withOmitted(omittedFrom(template.errors), template.errors.slice()) : value,
      enumerable: Object.prototype.propertyIsEnumerable.call(template, key),
      writable: true,
      configurable: true,
    });
  }
  return copy as ErrorHandler;
}
