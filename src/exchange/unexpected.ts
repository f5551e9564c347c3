import { withFramesOf } from '../error/stack';
import type { ErrorHandler } from '../types/error';
import type { Core } from './core';

/** Makes the error that is sent when nothing has recognised what was thrown. */
export function unexpected({ ErrorHandler, config }: Core, cause: unknown, status = 500): ErrorHandler {
  return withFramesOf(cause, () =>
    status === 500
      ? new ErrorHandler('serverError', config.unexpectedErrorMessage, { cause })
      : new ErrorHandler(status, undefined, { cause }),
  );
}
