import { inspect } from 'node:util';
import { logOfRequest } from '../logging/log';
import { briefError, safeError, type SafeError } from '../logging/safe-error';
import { loggable, oneLine } from '../logging/text';
import type { Level } from '../types/config';
import { attempt, readText } from '../values/read';
import type { Core } from './core';
import type { Exchange } from './exchange';
import { requestIdOf } from './request-id';

const UNANSWERED = {
  open: '',
  streaming: ' (the reply had begun, so the connection is cut)',
  ended: ' (the reply had already ended)',
  gone: ' (the client had gone)',
};

type Fields = { method?: string; path?: string; requestId?: string; status?: number; err?: SafeError };

/** The one record of an error. */
export function logError(exchange: Exchange, status: number): void {
  const { core, req, host } = exchange;
  const isFault = status >= 500 || exchange.isFault;
  exchange.loggedAs = isFault ? 'fault' : 'refusal';

  write(core, req, isFault ? 'error' : 'debug', (fields) => {
    const { method = '', path = '' } = fields;
    fields.status = status;
    fields.err = isFault ? safeError(exchange.thrown) : clientError(exchange);
    return (
      `${method} ${path} ${status} ${fields.err.message.slice(0, 200)}`.trim() + UNANSWERED[host.state()]
    );
  });
}

/** A callback of the app's has failed while an error was being handled. */
export function logFailure(core: Core, req: unknown, what: string, failure: unknown): void {
  write(core, req, 'error', (fields) => {
    fields.err = safeError(failure);
    return `${what} failed`;
  });
}

export function warn(core: Core, req: unknown, text: string, subject: unknown): void {
  write(core, req, 'warn', () => `${text}: ${inspect(subject, { depth: -1, maxStringLength: 100 })}`);
}

/** What the client was told. Of the original only its kind, since validators quote what was submitted. */
function clientError({ error, thrown }: Exchange): SafeError {
  const err = briefError(error, readText(error, 'message') ?? '');
  const original = thrown === error ? error?.cause : thrown;
  if (original !== undefined) err.cause = briefError(original, '');
  return err;
}

/** `compose` adds to the request's fields and returns the text. It runs only if the record is wanted. */
function write(core: Core, req: unknown, level: Level, compose: (fields: Fields) => string): void {
  const log = logOfRequest(core.log, req);
  if (!log.enabled(level)) return;
  attempt(() => {
    const fields = requestFields(core, req);
    log.record(level, oneLine(compose(fields)), fields);
  });
}

function requestFields(core: Core, req: unknown): Fields {
  const fields: Fields = {};
  const method = readText(req, 'method');
  const url = readText(req, 'originalUrl') ?? readText(req, 'url');
  const requestId = requestIdOf(core, req);
  if (method) fields.method = method.toUpperCase();
  if (url) fields.path = loggable(url.replace(/[?#].*/s, ''));
  if (requestId) fields.requestId = requestId;
  return fields;
}
