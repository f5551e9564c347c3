import { coreOf, type Core } from '../exchange/core';
import type { ErrorHandlerClass } from '../types/error';
import { shape } from '../values/check';
import { createClass } from './create-class';

/** The options of the ponds and bonfire entry points. */
export interface EntryPointOptions {
  /** The class whose `constructors`, presets and logger are used. Its `customizeBody`, `beforeResponse` and formats are not. */
  ErrorHandler?: ErrorHandlerClass<never> | undefined;
}

export function coreFrom(options: EntryPointOptions, path: string): Core {
  shape({ ErrorHandler: coreOf })(options, path);
  return coreOf(options.ErrorHandler ?? createClass());
}
