import { read, readText } from '../../values/read';

/**
 * These are the codes that streams, `send`, parsers and an aborted signal give when the other end is no longer there.
 */
const CODES = new Set<unknown>([
  'ERR_STREAM_PREMATURE_CLOSE',
  'ERR_STREAM_DESTROYED',
  'ERR_STREAM_UNABLE_TO_PIPE',
  'ERR_HTTP2_INVALID_STREAM',
  'ERR_CANCELED',
]);
/** Matches what body parsers, and SDKs like OpenAI's, say of a cancelled request. */
const CANCELLED_WORDING = /^request (?:aborted|closed|was aborted\.)$/i;

/** Whether the error says no more than that something was called off. */
export function isCancellation(thrown: unknown): boolean {
  const cause = readText(read(thrown, 'cause'), 'name');
  if (cause === 'TimeoutError') return false;
  return (
    CODES.has(read(thrown, 'code')) ||
    [read(thrown, 'name'), cause].includes('AbortError') ||
    CANCELLED_WORDING.test(readText(thrown, 'message') ?? '')
  );
}
