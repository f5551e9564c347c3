import { attempt, isObject, read, readText } from '../values/read';
import type { Exchange } from './exchange';

/** What streams, `send`, parsers and an aborted signal throw when the other end is no longer there. */
const CODES = new Set<unknown>([
  'ERR_STREAM_PREMATURE_CLOSE',
  'ERR_STREAM_DESTROYED',
  'ERR_STREAM_UNABLE_TO_PIPE',
  'ERR_HTTP2_INVALID_STREAM',
  'ERR_CANCELED',
]);
const MESSAGES = /^request (?:aborted|closed)$/i;

/** Whether the client has left, and what was thrown says no more than that. */
export function onlyClientLeft({ host, thrown }: Exchange): boolean {
  const connectionErrors = attempt(() => host.departure());
  if (!connectionErrors || !isObject(thrown)) return false;
  // By identity, since a database's connection is reset in the same words.
  if (connectionErrors.includes(thrown)) return true;
  if (read(read(thrown, 'cause'), 'name') === 'TimeoutError') return false;
  return (
    CODES.has(read(thrown, 'code')) ||
    read(thrown, 'name') === 'AbortError' ||
    MESSAGES.test(readText(thrown, 'message') ?? '')
  );
}
