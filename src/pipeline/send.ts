import { statusOf } from '../error/brand';
import type { ErrorHandler } from '../error/types';
import { removeHeader } from '../transport/headers';
import { isOpen, markAnswered } from '../transport/state';
import { setStatus, writeJson, writeText } from '../transport/write';
import { copyForJson } from '../values/copy';
import type { Exchange } from './exchange';
import { logError, warn } from './log';
import { requestIdOf } from './request-id';
import { setErrorHeaders, startReply } from './start-reply';
import { wait, type Steps } from './steps';

const JSON_TYPE = 'application/json; charset=utf-8';

export function sendJson(
  { core, req, res }: Exchange,
  status: number,
  value: unknown,
  type = JSON_TYPE,
): void {
  try {
    writeJson(res, status, type, value);
  } catch (failure) {
    if (!isOpen(res)) throw failure;
    writeJson(res, status, type, copyForJson(value));
    warn(core, req, 'Replaced what JSON cannot hold in the body of a reply with status', status);
  }
  markAnswered(res);
}

export function sendText({ res }: Exchange, status: number, text: string, type: string): void {
  writeText(res, status, type, text);
  markAnswered(res);
}

/** Lets a handler of the app's write the reply, now or later. It fails if it has not begun in time. */
export function* sendThrough(
  exchange: Exchange,
  error: ErrorHandler,
  handler: (req: object, res: object) => unknown,
): Steps {
  const { req, res } = exchange;
  const status = statusOf(error);
  setErrorHeaders(exchange, error);
  setStatus(res, status);
  logError(exchange, status);

  yield* wait(handler(req, res));
  try {
    // Such as `res.render`, which answers from a callback.
    if (res.headersSent === false && res.on && isOpen(res)) {
      yield new Promise<void>((resolve) => res.on?.('close', resolve));
    }
  } catch (tooLate) {
    if (isOpen(res)) throw tooLate;
  }
  markAnswered(res);
}

/** The last resort, on which no hook runs. */
export function sendPlain500(exchange: Exchange): void {
  const { core, req, res, errorHeaders } = exchange;
  if (!isOpen(res)) return;
  for (const name of errorHeaders?.keys() ?? []) {
    if (name.toLowerCase() !== 'set-cookie') removeHeader(res, name);
  }

  const requestId = requestIdOf(core, req);
  const body = { errors: [], message: core.config.unexpectedErrorMessage, ...(requestId && { requestId }) };
  const text = JSON.stringify(body);
  try {
    startReply(exchange);
    writeJson(res, 500, JSON_TYPE, body);
  } catch {
    // The app's own `res.json` is what fails.
    if (isOpen(res)) writeText(res, 500, JSON_TYPE, text);
  }
  markAnswered(res);
}
