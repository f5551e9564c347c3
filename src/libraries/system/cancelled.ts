import { read, readText } from '../../values/read';

/** What streams, `send`, parsers and an aborted signal throw when the other end is no longer there. */
const CODES = new Set<unknown>([
  'ERR_STREAM_PREMATURE_CLOSE',
  'ERR_STREAM_DESTROYED',
  'ERR_STREAM_UNABLE_TO_PIPE',
  'ERR_HTTP2_INVALID_STREAM',
  'ERR_CANCELED',
]);
/** Of parsers, and of OpenAI's SDK and those generated like it. */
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
