import { originOf } from '../error/origin';
import { copyForJson } from '../guard/copy';
import type { State } from '../hosts/host';
import { isCancellation } from '../libraries/system/cancelled';
import { scrubbed } from '../libraries/text';
import { isLevel } from '../logging/log';
import { briefError, safeError } from '../logging/safe-copy';
import type { SafeError } from '../logging/safe-error';
import { redactGenerated, redactText } from '../logging/secrets/redact';
import { headline, loggable } from '../logging/text';
import type { Level } from '../types/config';
import {
  attempt,
  ignoreRejection,
  isList,
  isObject,
  isText,
  isThenable,
  readText,
  type Members,
} from '../values/read';
import { adviceOn } from './advice';
import type { Exchange } from './exchange';
import { logFailure, report } from './report';
import { unexpected } from './unexpected';
import { write, type Fields } from './write';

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
  const { host, thrown, error } = exchange;
  const isFault = status >= 500 || exchange.isFault;
  exchange.loggedAs = isFault ? 'fault' : 'refusal';
  const isOurs = isFault && !onlyClientLeft(exchange);

  const { debug } = exchange.core.config;
  let copy: SafeError | undefined;
  const whole = () => (copy ??= safeError(exchange.logged ?? thrown, exchange, debug));
  if (isOurs && status >= 500) attempt(() => host.tellRequestLogger(whole));

  const level =
    chosenLevel(exchange) ??
    (isOurs ? 'error' : !isFault && error && originOf(error)?.mayBeOurs ? 'warn' : 'debug');
  if (!level) return;
  write(exchange, level, (fields) => {
    const { method = '', path = '' } = fields;
    const isWhole = isFault || level === 'warn' || level === 'error' || debug;
    fields.status = status;
    fields.err = isWhole ? whole() : refusalOf(exchange);
    addOwnFields(exchange, fields);

    const { message = '' } = fields.err;
    // The whole copy of a refusal is the original's, which does not say what the client got.
    const told =
      isWhole && !isFault && error?.message !== message && thrown !== error
        ? `${redactText(loggable(toldOf(exchange)), exchange)}: `
        : '';
    return (
      `${method} ${path} ${status} ${headline(told + message)}`.trim() +
      adviceOn(exchange) +
      UNANSWERED[host.state()]
    );
  });
  if (level === 'error') report(exchange, thrown, error, status);
}

/** Whether the client has left, and what was thrown says no more than that. */
function onlyClientLeft({ host, thrown }: Exchange): boolean {
  const connectionErrors = attempt(() => host.departure());
  if (!connectionErrors || !isObject(thrown)) return false;
  // By identity, since a database's connection is reset in the same words.
  return connectionErrors.includes(thrown) || isCancellation(thrown);
}

/** The message that the client got, without the values that a library's own text may quote. */
function toldOf(exchange: Exchange): string {
  const { error, thrown } = exchange;
  const message = readText(error, 'message') ?? '';
  const isQuoted = thrown !== error && message === readText(thrown, 'message');
  return isQuoted ? scrubbed(message, thrown, exchange) : message;
}

/** What the client was told, and of the original its kind and its facts. */
function refusalOf(exchange: Exchange): SafeError {
  const { error, thrown } = exchange;
  const err = briefError(error, toldOf(exchange), exchange);
  // Or pino prints an empty one.
  err.stack = `${err.name}: ${err.message}`;
  const original = thrown === error ? error?.cause : thrown;
  if (original !== undefined) err.cause = briefError(original, undefined, exchange);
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
  if (!isObject(own)) return;
  const safe = JSON.parse(
    JSON.stringify(own, (_key, value: unknown) => (isText(value) ? redactGenerated(value, exchange) : value)),
  ) as Members;
  for (const key of Object.keys(safe)) if (!RESERVED.has(key)) fields[key] = safe[key];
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
