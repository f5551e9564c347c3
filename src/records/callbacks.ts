// Runs the app's `logLevel` and `logFields`. If one fails, that is logged, and the error still gets its record.
import type { Exchange } from '../exchange/exchange';
import { unexpected } from '../exchange/unexpected';
import { isLevel } from '../logging/entry/log';
import type { Level, UsualLevel } from '../types/config';
import { ignoreRejection, isList, isObject, isThenable, type Members } from '../values/read';
import { logFailure } from './tracker';

export function chosenLevel(exchange: Exchange, usual: UsualLevel): Level | false | undefined {
  const isValid = (level: unknown): level is Level | false => level === false || isLevel(level);
  return ask(exchange, 'logLevel', isValid, 'silly, debug, info, warn, error or false', usual);
}

export function chosenFields(exchange: Exchange): Members | undefined {
  const isValid = (given: unknown): given is Members =>
    isObject(given) && !isList(given) && !isThenable(given);
  return ask(exchange, 'logFields', isValid, 'an object');
}

/** Gives what the app's callback says of this error. It gives nothing if there is no such callback, or if it fails. */
function ask<T>(
  exchange: Exchange,
  key: 'logLevel' | 'logFields',
  isValid: (result: unknown) => result is T,
  expected: string,
  ...more: [usual: UsualLevel] | []
): T | undefined {
  const { core, req, thrown, error } = exchange;
  const callback = core.config[key] as ((...args: unknown[]) => unknown) | undefined;
  if (!callback) return undefined;
  try {
    const result = callback(error ?? unexpected(core, thrown), req, ...more);
    if (result === undefined || result === null) return undefined;
    if (isValid(result)) return result;
    ignoreRejection(result);
    throw new TypeError(`It must return ${expected}, and cannot be async`);
  } catch (failure) {
    logFailure(exchange, key, failure);
    return undefined;
  }
}
