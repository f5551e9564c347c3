// Writes a record, with the fields that all records have.
import { inspect } from 'node:util';
import type { CoreContext } from '../exchange/exchange';
import { requestIdOf } from '../exchange/request-id';
import { withoutErrors } from '../guard/copy';
import { safeError } from '../logging/copy/safe-copy';
import type { SafeError } from '../logging/copy/safe-error';
import type { RecordLevel } from '../logging/entry/log';
import { logOfRequest } from '../logging/entry/request-log';
import { cleanText } from '../logging/text/clean';
import { IN_PATH } from '../logging/text/secrets/reach';
import { oneLine } from '../logging/text/shorten';
import { attempt, readText, type Members } from '../values/read';
import { sentPathOf } from '../values/submitted';

export interface Fields extends Members {
  method?: string;
  path?: string;
  requestId?: string;
  status?: number;
  err?: SafeError;
}

/**
 * Writes one record. `compose` adds to the request's fields and returns the text. It runs only if the level is enabled.
 */
export function write(context: CoreContext, level: RecordLevel, compose: (fields: Fields) => string): void {
  const log = logOfRequest(context.core.log, context.req);
  if (!log.keepsRecord(level, context.req)) return;
  attempt(() => {
    const fields = requestFields(context);
    log.record(level, oneLine(compose(fields)), fields);
  });
}

export function isPrinted({ core, req }: CoreContext, level: RecordLevel): boolean {
  return logOfRequest(core.log, req).keepsRecord(level, req);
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
    () =>
      `${text}: ${cleanText(inspect(withoutErrors(value), { depth: -1, maxStringLength: 100 }), context)}`,
  );
}

function requestFields(context: CoreContext): Fields {
  const { req } = context;
  const fields: Fields = {};
  const method = readText(req, 'method');
  const path = sentPathOf(req);
  const requestId = requestIdOf(context);
  if (method) fields.method = method.toUpperCase();
  if (path) fields.path = cleanText(path, context, { reach: IN_PATH });
  if (requestId) fields.requestId = requestId;
  return fields;
}
