// What happens to the response before any hook sees it, so that the headers a hook sets stay.
import { statusOf } from '../error/brand';
import type { ErrorHandler } from '../error/types';
import { dropAbandonedHeaders, framesBody } from '../transport/abandoned';
import { drainRequest } from '../transport/drain';
import { addCheckedHeader, setHeader } from '../transport/headers';
import { ignoreLateWrites } from '../transport/write';
import { attempt, isObject, read } from '../values/read';
import type { Exchange } from './exchange';
import { warn } from './log';
import { requestIdOf } from './request-id';

export function startReply({ core, req, res }: Exchange): void {
  dropAbandonedHeaders(res);
  drainRequest(req, res);
  ignoreLateWrites(res);
  setHeader(res, 'X-Content-Type-Options', 'nosniff');
  const requestId = requestIdOf(core, req);
  if (requestId) setHeader(res, 'X-Request-Id', requestId);
}

/** Sets the error's own headers. A second call sets only those that a hook has since changed on the error. */
export function setErrorHeaders(exchange: Exchange, error: ErrorHandler): void {
  const { headers } = error;
  if (!isObject(headers)) return;
  const applied = (exchange.errorHeaders ??= new Map<string, unknown>());

  for (const name of attempt(() => Object.keys(headers)) ?? []) {
    const value = read(headers, name);
    if (framesBody(name, statusOf(error)) || (applied.has(name) && applied.get(name) === value)) continue;
    applied.set(name, value);
    if (!addCheckedHeader(exchange.res, name, value)) {
      warn(exchange.core, exchange.req, 'Dropped a header that Node refuses', name);
    }
  }
}
