import { shape } from '../config/check';
import { coreOf, type Core } from '../core';
import { createErrorHandler } from '../create-error-handler';
import type { ErrorHandlerClass } from '../error/types';

export interface DoorOptions {
  /** The class whose constructors, presets and logger apply. Its hooks and formats do not. */
  ErrorHandler?: ErrorHandlerClass<never>;
}

export function coreFrom(options: DoorOptions, path: string): Core {
  shape({ ErrorHandler: coreOf })(options, path);
  return coreOf(options.ErrorHandler ?? createErrorHandler());
}
