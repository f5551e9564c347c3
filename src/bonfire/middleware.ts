import { publicMembers } from '../body/default-body';
import { extrasOf } from '../body/extras';
import { statusOf } from '../error/brand';
import { logError } from '../exchange/records';
import { coreFrom, type DoorOptions } from '../factory/class-option';
import { hostFor } from '../hosts/choose';
import { answer, type Flow } from '../pipeline/answer';
import { sendJson } from '../pipeline/send';
import { setErrorHeaders } from '../pipeline/start-reply';
import { fromDescription } from '../resolve/described';
import { resolve } from '../resolve/resolve';
import type { ErrorHandlerClass } from '../types/error';
import { isDispatched } from './dispatched-error';

type ErrorMiddleware = ReturnType<ErrorHandlerClass['middleware']>;

const bonfireFlow: Flow = {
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
  return (err, req, res, _next) => answer(core, hostFor(req, res), err, bonfireFlow);
}

/** Answers `{ error: true, message, errorCode?, ...extra }`. Mount it last. */
export const errorMiddleware: ErrorMiddleware = createErrorMiddleware();
