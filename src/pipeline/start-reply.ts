// Prepares the response before any hook sees it, so that the headers that a hook sets stay.
import { statusOf } from '../error/brand';
import type { Exchange } from '../exchange/exchange';
import { requestIdOf } from '../exchange/request-id';
import { dropAbandonedHeaders, framesBody } from '../hosts/abandoned';
import { addCheckedHeader } from '../hosts/headers';
import { warn } from '../records/write';
import type { ErrorHandler } from '../types/error';
import { attempt, isObject, read } from '../values/read';

export function startReply(exchange: Exchange): void {
  const { host } = exchange;
  dropAbandonedHeaders(host);
  host.takeOver();
  host.setHeader('X-Content-Type-Options', 'nosniff');
  const requestId = requestIdOf(exchange);
  if (requestId) host.setHeader('X-Request-Id', requestId);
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
    if (!addCheckedHeader(exchange.host, name, value)) {
      warn(exchange, 'Dropped a header that Node refuses', name);
    }
  }
}
