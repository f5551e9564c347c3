import { defaultBody, publicMembers } from '../body/default-body';
import { extrasOf } from '../body/extras';
import { statusOf } from '../error/brand';
import { findStatus } from '../error/status';
import { hiddenMessage, type Core } from '../exchange/core';
import { coreFrom, type EntryPointOptions } from '../factory/class-option';
import { withoutErrors } from '../guard/copy';
import { hostFor } from '../hosts/choose';
import { publicMessage } from '../libraries/ownership';
import { answer, type Flow } from '../pipeline/answer';
import { sendJson } from '../pipeline/send';
import { setErrorHeaders } from '../pipeline/start-reply';
import { logError } from '../records/log-error';
import { fromDescription } from '../resolve/described';
import { earlierStatus, faultOf, recognise } from '../resolve/resolve';
import type { ErrorHandler, ErrorHandlerClass } from '../types/error';
import { isObject, read } from '../values/read';
import { isDispatched } from './dispatched-error';

type ErrorMiddleware = ReturnType<ErrorHandlerClass['middleware']>;

const bonfireFlow: Flow = {
  ownShape: true,
  *resolve(exchange) {
    const { core, thrown } = exchange;
    if (isDispatched(thrown)) {
      const error = fromDescription(core, thrown);
      if (error) return Object.assign(error, { status: thrown.statusHTTP });
    }
    return (
      (yield* recognise(exchange, thrown)) ??
      handMade(core, thrown) ??
      faultOf(exchange, earlierStatus(exchange))
    );
  },

  reply(exchange, error) {
    const { message, code } = defaultBody(error);
    const own = { error: true, message, ...(error.code !== undefined && { errorCode: code }) };
    // A dispatcher's `extra` has the last word. Other errors' data overrides nothing, as in `negotiate`.
    const body = isDispatched(exchange.thrown)
      ? { ...own, ...Object.fromEntries(publicMembers(error.data)) }
      : { ...own, ...extrasOf(error), ...own };

    const status = statusOf(error);
    setErrorHeaders(exchange, error);
    logError(exchange, status);
    sendJson(exchange, status, withoutErrors(body));
  },
};

/**
 * Resolves an app's own error that has the members of a dispatched one. Nothing says that the text of its 5xx is
 * public, so that is hidden.
 */
function handMade(core: Core, cause: unknown): ErrorHandler | undefined {
  const status = findStatus(read(cause, 'statusHTTP'), {});
  if (status === undefined || !isObject(cause)) return undefined;
  const code = (read(cause, 'errorCode') || undefined) as ErrorHandler['code'];
  const data = read(cause, 'extraData') as ErrorHandler['data'];
  return new core.ErrorHandler(status, publicMessage(cause, status) ?? hiddenMessage(core, status), {
    code,
    data,
    cause,
  });
}

/** Makes an `errorMiddleware` that resolves and logs as `ErrorHandler` does. */
export function createErrorMiddleware(options: EntryPointOptions = {}): ErrorMiddleware {
  const core = coreFrom(options, 'createErrorMiddleware(options)');
  return (err, req, res, _next) => answer(core, hostFor(req, res), err, bonfireFlow);
}

/** Answers `{ error: true, message, errorCode?, ...extra }`. Mount it last. */
export const errorMiddleware: ErrorMiddleware = createErrorMiddleware();
