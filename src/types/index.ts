// The public types.
export type { Catalog, CatalogEntry } from './catalog';
export type { CodedBody } from './coded-body';
export type {
  Config,
  ConsoleStyleLogger,
  ErrorConstructor,
  Logger,
  Preset,
  RequestLike,
  ResponseLike,
  SettledConfig,
  Translate,
} from './config';
export type {
  Body,
  ErrorHandler,
  ErrorHandlerClass,
  ErrorOptions,
  FieldError,
  Message,
  Status,
} from './error';
export type { Format, FormatName } from './format';
export type { StatusName } from './status-name';
