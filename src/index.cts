import { byClass } from './factory/by-class';
import { createClass } from './factory/create-class';
import type {
  Body,
  Catalog,
  CatalogEntry,
  CodedBody,
  Config,
  ConsoleStyleLogger,
  ErrorConstructor,
  ErrorHandler,
  ErrorHandlerClass,
  ErrorOptions,
  FieldError,
  Format,
  FormatName,
  Logger,
  Message,
  Preset,
  RequestLike,
  ResponseLike,
  SettledConfig,
  Status,
  StatusName,
  Translate,
} from './types';

/**
 * Makes an `ErrorHandler` class with a configuration of its own.
 *
 * @throws TypeError for a misspelt key or a bad value.
 */
function createErrorHandler<Custom extends string = never>(
  options?: Config<Custom>,
): ErrorHandlerClass<StatusName | Custom> {
  return createClass(options);
}
Object.assign(createErrorHandler, { createErrorHandler, default: createErrorHandler, byClass });

// These are re-exports and not aliases, so that an app's declarations can name the types through this entry point.
declare namespace createErrorHandler {
  export { createErrorHandler, createErrorHandler as default, byClass };
  export type {
    Body,
    Catalog,
    CatalogEntry,
    CodedBody,
    Config,
    ConsoleStyleLogger,
    ErrorConstructor,
    ErrorHandler,
    ErrorHandlerClass,
    ErrorOptions,
    FieldError,
    Format,
    FormatName,
    Logger,
    Message,
    Preset,
    RequestLike,
    ResponseLike,
    SettledConfig,
    Status,
    StatusName,
    Translate,
  };
}

export = createErrorHandler;
