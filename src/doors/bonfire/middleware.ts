import { statusOf } from '../../error/brand';
import type { ErrorMiddleware } from '../../error/types';
import { answer } from '../../pipeline/answer';
import { publicMembers } from '../../pipeline/default-body';
import { fromDescription } from '../../pipeline/described';
import type { Door } from '../../pipeline/exchange';
import { logError } from '../../pipeline/log';
import { resolve } from '../../pipeline/resolve';
import { sendJson } from '../../pipeline/send';
import { setErrorHeaders } from '../../pipeline/start-reply';
import { coreFrom, type DoorOptions } from '../core-option';
import { extrasOf } from '../extras';
import { isDispatched } from './dispatched-error';

const bonfireDoor: Door = {
  *resolve({ core, thrown, req }) {
    if (isDispatched(thrown)) {
      const error = fromDescription(core, thrown);
      if (error) return Object.assign(error, { status: thrown.statusHTTP });
    }
    return yield* resolve(core, thrown, req);
  },

  reply(exchange, error) {
    const { message, code, data } = error;
    const own = { error: true, message, ...(code !== undefined && { errorCode: code }) };
    // A dispatcher's `extra` has the last word. Other errors' data overrides nothing, as in `negotiate`.
    const body = isDispatched(exchange.thrown)
      ? { ...own, ...Object.fromEntries(publicMembers(data)) }
      : { ...own, ...extrasOf(error), ...own };

    const status = statusOf(error);
    setErrorHeaders(exchange, error);
    logError(exchange, status);
    sendJson(exchange, status, body);
  },
};

/** Makes an `errorMiddleware` that resolves and logs as `ErrorHandler` does. */
export function createErrorMiddleware(options: DoorOptions = {}): ErrorMiddleware {
  const core = coreFrom(options, 'createErrorMiddleware(options)');
  return (err, req, res, _next) => answer(core, req, res, err, bonfireDoor);
}

/** Answers `{ error: true, message, errorCode?, ...extra }`. Mount it last. */
export const errorMiddleware: ErrorMiddleware = createErrorMiddleware();
