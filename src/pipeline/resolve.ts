import type { ErrorConstructor, RequestLike } from '../config/types';
import type { Core } from '../core';
import { isErrorHandler } from '../error/brand';
import type { ErrorHandler } from '../error/types';
import { attempt, isObject, isThenable, read } from '../values/read';
import { fromConventions } from './conventions';
import { logFailure } from './log';
import type { Steps } from './steps';

type Candidate = [label: string, construct: ErrorConstructor<string>];

/** Turns any thrown value into an `ErrorHandler`. Never throws. */
export function* resolve(core: Core, thrown: unknown, req: unknown): Steps<ErrorHandler> {
  return (yield* recognise(core, thrown, req)) ?? unexpected(core, thrown);
}

/** As `resolve`, but gives nothing for an unexpected error. */
export function* recognise(core: Core, thrown: unknown, req: unknown): Steps<ErrorHandler | undefined> {
  if (isErrorHandler(thrown)) return thrown;

  for (const [label, construct] of candidates(core, thrown)) {
    try {
      let result: unknown = construct(thrown as Error, req as RequestLike, core.ErrorHandler);
      if (isThenable(result)) result = yield result;
      if (isErrorHandler(result)) return result;
      if (result !== undefined && result !== null) {
        throw new TypeError('It must return an ErrorHandler, or nothing');
      }
    } catch (failure) {
      logFailure(core, req, label, failure);
      return undefined;
    }
  }
  return fromConventions(core, thrown);
}

export function unexpected({ ErrorHandler, config }: Core, cause: unknown): ErrorHandler {
  return new ErrorHandler('serverError', config.unexpectedErrorMessage, { cause });
}

function candidates({ config: { constructors } }: Core, thrown: unknown): Candidate[] {
  return matchingKeys(constructors, thrown).map((key) => [`constructors.${key}`, constructors[key]!]);
}

/** Which of the error's name, code and class name are own keys of `map`, in that order. */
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
