import type { State } from '../hosts/host';
import { isLevel } from '../logging/log';
import { briefError, safeError, type SafeError } from '../logging/safe-error';
import type { Level } from '../types/config';
import { copyForJson } from '../values/copy';
import {
  attempt,
  ignoreRejection,
  isList,
  isObject,
  isThenable,
  readText,
  type Members,
} from '../values/read';
import { onlyClientLeft } from './client-left';
import type { Exchange, Scope } from './exchange';
import { report } from './report';
import { unexpected } from './unexpected';
import { write, writeFailure, type Fields } from './write';

const UNANSWERED: Record<State, string> = {
  open: '',
  streaming: ' (the reply had begun, so the connection is cut)',
  ended: ' (the reply had already ended)',
  broken: ' (a failed stream had cut the connection)',
  gone: ' (the client had gone)',
};

/** The record's own fields, and those that loggers give a meaning. */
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

/** The one record of an error. */
export function logError(exchange: Exchange, status: number): void {
  const { host, thrown } = exchange;
  const isFault = status >= 500 || exchange.isFault;
  exchange.loggedAs = isFault ? 'fault' : 'refusal';
  const isOurs = isFault && !onlyClientLeft(exchange);

  let err: SafeError | undefined;
  const copy = () => (err ??= isFault ? safeError(exchange.logged ?? thrown) : clientError(exchange));
  if (isOurs && status >= 500) attempt(() => host.tellRequestLogger(copy));

  const level = chosenLevel(exchange) ?? (isOurs ? 'error' : 'debug');
  if (!level) return;
  write(exchange, level, (fields) => {
    const { method = '', path = '' } = fields;
    fields.status = status;
    fields.err = copy();
    addOwnFields(exchange, fields);
    return (
      `${method} ${path} ${status} ${fields.err.message.slice(0, 200)}`.trim() + UNANSWERED[host.state()]
    );
  });
  if (level === 'error') report(exchange, thrown, exchange.error, status);
}

/** A callback of the app's has failed while an error was being handled. */
export function logFailure(scope: Scope, what: string, failure: unknown): void {
  writeFailure(scope, what, failure);
  report(scope, failure, undefined, 500);
}

/** What the client was told. Of the original only its kind, since validators quote what was submitted. */
function clientError({ error, thrown }: Exchange): SafeError {
  const err = briefError(error, readText(error, 'message') ?? '');
  const original = thrown === error ? error?.cause : thrown;
  if (original !== undefined) err.cause = briefError(original, '');
  return err;
}

function chosenLevel(exchange: Exchange): Level | false | undefined {
  const isValid = (level: unknown): level is Level | false => level === false || isLevel(level);
  return ask(exchange, 'logLevel', isValid, 'silly, debug, info, warn, error or false');
}

function addOwnFields(exchange: Exchange, fields: Fields): void {
  const isValid = (given: unknown): given is Members =>
    isObject(given) && !isList(given) && !isThenable(given);
  const given = ask(exchange, 'logFields', isValid, 'an object');
  const own = given && copyForJson(given);
  if (isObject(own)) for (const key of Object.keys(own)) if (!RESERVED.has(key)) fields[key] = own[key];
}

/** What the app's callback says of this error. Nothing if there is none, or it fails. */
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
