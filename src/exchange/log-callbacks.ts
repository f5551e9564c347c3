// Runs the app's `logLevel` and `logFields`. If one fails, that is logged, and the error still gets its record.
import { copyForJson } from '../guard/copy';
import { isLevel } from '../logging/log';
import { redactFields } from '../logging/secrets/redact';
import type { Level } from '../types/config';
import { ignoreRejection, isList, isObject, isThenable, type Members } from '../values/read';
import type { Exchange } from './exchange';
import { logFailure } from './report';
import { unexpected } from './unexpected';
import type { Fields } from './write';

/** `logFields` cannot set these. They are the record's own fields, and those to which loggers give a meaning. */
const RESERVED = new Set([
  'method',
  'path',
  'requestId',
  'status',
  'err',
  'level',
  'message',
  'msg',
  'stack',
  'time',
]);

export function chosenLevel(exchange: Exchange): Level | false | undefined {
  const isValid = (level: unknown): level is Level | false => level === false || isLevel(level);
  return ask(exchange, 'logLevel', isValid, 'silly, debug, info, warn, error or false');
}

export function addOwnFields(exchange: Exchange, fields: Fields): void {
  const isValid = (given: unknown): given is Members =>
    isObject(given) && !isList(given) && !isThenable(given);
  const given = ask(exchange, 'logFields', isValid, 'an object');
  const own = given && copyForJson(given);
  if (!isObject(own)) return;
  const safe = redactFields(own, fields.path, exchange);
  for (const key of Object.keys(safe)) if (!RESERVED.has(key)) fields[key] = safe[key];
}

/** Gives what the app's callback says of this error. It gives nothing if there is no such callback, or if it fails. */
function ask<T>(
  exchange: Exchange,
  key: 'logLevel' | 'logFields',
  isValid: (result: unknown) => result is T,
  expected: string,
): T | undefined {
  const { core, req, thrown, error } = exchange;
  const callback = core.config[key];
  if (!callback) return undefined;
  try {
    const result: unknown = callback(error ?? unexpected(core, thrown), req);
    if (result === undefined || result === null) return undefined;
    if (isValid(result)) return result;
    ignoreRejection(result);
    throw new TypeError(`It must return ${expected}, and cannot be async`);
  } catch (failure) {
    logFailure(exchange, key, failure);
    return undefined;
  }
}
