// What all records have in common.
import { inspect } from 'node:util';
import { withoutErrors } from '../guard/copy';
import { logOfRequest } from '../logging/log';
import { safeError } from '../logging/safe-copy';
import type { SafeError } from '../logging/safe-error';
import { redactGenerated, redactText } from '../logging/secrets/redact';
import { loggable, oneLine } from '../logging/text';
import type { Level } from '../types/config';
import { attempt, readText, type Members } from '../values/read';
import type { Scope } from './exchange';
import { requestIdOf } from './request-id';

export interface Fields extends Members {
  method?: string;
  path?: string;
  requestId?: string;
  status?: number;
  err?: SafeError;
}

/** `compose` adds to the request's fields and returns the text. It runs only if the record is wanted. */
export function write(scope: Scope, level: Level, compose: (fields: Fields) => string): void {
  const log = logOfRequest(scope.core.log, scope.req);
  if (!log.enabled(level)) return;
  attempt(() => {
    const fields = requestFields(scope);
    log.record(level, oneLine(compose(fields)), fields);
  });
}

export function writeFailure(scope: Scope, what: string, failure: unknown): void {
  write(scope, 'error', (fields) => {
    fields.err = safeError(failure, scope);
    return `${what} failed`;
  });
}

export function warn(scope: Scope, text: string, subject: unknown): void {
  write(
    scope,
    'warn',
    () =>
      `${text}: ${redactText(inspect(withoutErrors(subject), { depth: -1, maxStringLength: 100 }), scope)}`,
  );
}

function requestFields(scope: Scope): Fields {
  const { req } = scope;
  const fields: Fields = {};
  const method = readText(req, 'method');
  const url = readText(req, 'originalUrl') ?? readText(req, 'url');
  const requestId = requestIdOf(scope);
  if (method) fields.method = method.toUpperCase();
  if (url) fields.path = redactGenerated(loggable(url.replace(/[?#].*/s, '')), scope);
  if (requestId) fields.requestId = requestId;
  return fields;
}
