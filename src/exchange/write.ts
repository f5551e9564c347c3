// Writes a record, with the fields that all records have.
import { inspect } from 'node:util';
import { withoutErrors } from '../guard/copy';
import { safeFields } from '../logging/fields';
import { logOfRequest } from '../logging/log';
import { safeError } from '../logging/safe-copy';
import type { SafeError } from '../logging/safe-error';
import { AS_PATH, loggable, oneLine } from '../logging/text';
import type { Level } from '../types/config';
import { attempt, readText, type Members } from '../values/read';
import type { CoreContext } from './exchange';
import { requestIdOf } from './request-id';

export interface Fields extends Members {
  method?: string;
  path?: string;
  requestId?: string;
  status?: number;
  err?: SafeError;
}

/** An app cannot set these. They are the record's own fields, and those to which loggers give a meaning. */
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

/**
 * Writes one record. `compose` adds to the request's fields and returns the text. It runs only if the level is enabled.
 */
export function write(context: CoreContext, level: Level, compose: (fields: Fields) => string): void {
  const log = logOfRequest(context.core.log, context.req);
  if (!(log.keepsRecord?.(level, context.req) ?? log.enabled(level))) return;
  attempt(() => {
    const fields = requestFields(context);
    log.record(level, oneLine(compose(fields)), fields);
  });
}

/** Adds the app's own fields to a record, cleaned. */
export function addFields(fields: Fields, own: object, context: CoreContext): void {
  const safe = safeFields(own, fields.path, context);
  // A job has no request id of its own, and may give that of the request that started it.
  const isFree = (key: string) => !RESERVED.has(key) || (key === 'requestId' && !context.req);
  for (const key of Object.keys(safe)) if (isFree(key)) fields[key] = safe[key];
}

export function writeFailure(context: CoreContext, what: string, failure: unknown): void {
  write(context, 'error', (fields) => {
    fields.err = safeError(failure, context);
    return `${what} failed`;
  });
}

export function warn(context: CoreContext, text: string, value: unknown): void {
  write(
    context,
    'warn',
    () => `${text}: ${loggable(inspect(withoutErrors(value), { depth: -1, maxStringLength: 100 }), context)}`,
  );
}

function requestFields(context: CoreContext): Fields {
  const { req } = context;
  const fields: Fields = {};
  const method = readText(req, 'method');
  const url = readText(req, 'originalUrl') ?? readText(req, 'url');
  const requestId = requestIdOf(context);
  if (method) fields.method = method.toUpperCase();
  if (url) fields.path = loggable(url.replace(/[?#].*/s, ''), context, AS_PATH);
  if (requestId) fields.requestId = requestId;
  return fields;
}
