import { inspect } from 'node:util';
import type { Level } from '../config/types';
import type { Core } from '../core';
import { logOfRequest } from '../logging/log';
import { briefError, safeError, type SafeError } from '../logging/safe-error';
import { loggable, oneLine } from '../logging/text';
import { stateOf } from '../transport/state';
import { attempt, readText, type Members } from '../values/read';
import type { Exchange } from './exchange';
import { requestIdOf } from './request-id';

const UNANSWERED = {
  streaming: 'the reply had begun, so the connection is cut',
  ended: 'the reply had already ended',
  gone: 'the client had gone',
};

/** The one record of an error. */
export function logError(exchange: Exchange, status: number): void {
  const { core, req, res } = exchange;
  exchange.loggedAs = status;

  write(core, req, status >= 500 ? 'error' : 'debug', ({ method, path }) => {
    const err = status >= 500 ? safeError(exchange.thrown) : clientError(exchange);
    const state = stateOf(res);
    const summary = [method, path, status, err.message.slice(0, 200)].filter(Boolean).join(' ');
    return [state === 'open' ? summary : `${summary} (${UNANSWERED[state]})`, { status, err }];
  });
}

/** A callback of the app's has failed while an error was being handled. */
export function logFailure(core: Core, req: unknown, what: string, failure: unknown): void {
  write(core, req, 'error', () => [`${what} failed`, { err: safeError(failure) }]);
}

export function warn(core: Core, req: unknown, text: string, subject: unknown): void {
  write(core, req, 'warn', () => [`${text}: ${inspect(subject, { depth: -1, maxStringLength: 100 })}`, {}]);
}

/** What the client was told. Of the original only its kind, since validators quote what was submitted. */
function clientError({ error, thrown }: Exchange): SafeError {
  const err = briefError(error, readText(error, 'message') ?? '');
  const original = thrown === error ? error?.cause : thrown;
  if (original !== undefined) err.cause = briefError(original, '');
  return err;
}

interface RequestFields {
  method?: string;
  path?: string;
  requestId?: string;
}

function write(
  core: Core,
  req: unknown,
  level: Level,
  compose: (request: RequestFields) => [text: string, fields: Members],
): void {
  const log = logOfRequest(core.log, req);
  if (!log.enabled(level)) return;
  attempt(() => {
    const request = requestFields(core, req);
    const [text, fields] = compose(request);
    log.record(level, oneLine(text), { ...request, ...fields });
  });
}

function requestFields(core: Core, req: unknown): RequestFields {
  const fields: RequestFields = {};
  const method = readText(req, 'method');
  const url = readText(req, 'originalUrl') ?? readText(req, 'url');
  if (method) fields.method = method.toUpperCase();
  if (url) fields.path = loggable(url.replace(/[?#].*/s, ''));
  const requestId = requestIdOf(core, req);
  if (requestId) fields.requestId = requestId;
  return fields;
}
