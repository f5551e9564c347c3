import { createErrorHandler as create } from './create-error-handler';
import type * as types from './types';

const createErrorHandler = Object.assign(create, { createErrorHandler: create, default: create });

declare namespace createErrorHandler {
  export type Body = types.Body;
  export type Catalog<Entries> = types.Catalog<Entries>;
  export type CatalogEntry<Name extends string = StatusName> = types.CatalogEntry<Name>;
  export type Config<Custom extends string = never> = types.Config<Custom>;
  export type ConsoleStyleLogger = types.ConsoleStyleLogger;
  export type ErrorConstructor<Name extends string = StatusName> = types.ErrorConstructor<Name>;
  export type ErrorHandler = types.ErrorHandler;
  export type ErrorHandlerClass<Name extends string = StatusName> = types.ErrorHandlerClass<Name>;
  export type ErrorOptions = types.ErrorOptions;
  export type FieldError = types.FieldError;
  export type Format = types.Format;
  export type FormatName = types.FormatName;
  export type Logger = types.Logger;
  export type Message = types.Message;
  export type Preset<Name extends string = StatusName> = types.Preset<Name>;
  export type RequestLike = types.RequestLike;
  export type ResponseLike = types.ResponseLike;
  export type SettledConfig = types.SettledConfig;
  export type Status<Name extends string = StatusName> = types.Status<Name>;
  export type StatusName = types.StatusName;
  export type Translate = types.Translate;
}

export = createErrorHandler;
