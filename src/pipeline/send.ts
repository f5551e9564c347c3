import { statusOf } from '../error/brand';
import { isOpen, type Exchange } from '../exchange/exchange';
import { copyForJson } from '../guard/copy';
import { JSON_TYPE, writeJson, writeText } from '../hosts/write';
import { logError } from '../records/log-error';
import { warn } from '../records/write';
import type { ErrorHandler } from '../types/error';
import { wait, type Steps } from '../values/steps';
import { setErrorHeaders } from './start-reply';

export function sendJson(exchange: Exchange, status: number, value: unknown, type = JSON_TYPE): void {
  const { host } = exchange;
  try {
    writeJson(host, status, type, value);
  } catch (failure) {
    if (!isOpen(exchange)) throw failure;
    writeJson(host, status, type, copyForJson(value));
    warn(exchange, 'Replaced what JSON cannot hold in the body of a reply with status', status);
  }
  host.markAnswered();
}

export function sendText({ host }: Exchange, status: number, text: string, type: string): void {
  writeText(host, status, type, text);
  host.markAnswered();
}

/** Lets a handler of the app's write the reply, now or later. It fails if it has not begun in time. */
export function* sendThrough(
  exchange: Exchange,
  error: ErrorHandler,
  handler: (req: object, res: object) => unknown,
): Steps {
  const { req, host } = exchange;
  const status = statusOf(error);
  setErrorHeaders(exchange, error);
  host.setStatus(status);
  logError(exchange, status);

  yield* wait(handler(req, host.res));
  try {
    // A handler such as `res.render` answers later, from a callback.
    yield* wait(host.pending());
  } catch (tooLate) {
    if (isOpen(exchange)) throw tooLate;
  }
  host.markAnswered();
}
