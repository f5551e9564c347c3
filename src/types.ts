// The public types.
export type { Catalog, CatalogEntry } from './catalog/types';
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
} from './config/types';
export type { StatusName } from './error/status-names';
export type {
  Body,
  ErrorHandler,
  ErrorHandlerClass,
  ErrorOptions,
  FieldError,
  Message,
  Status,
} from './error/types';
export type { Format, FormatName } from './formats/types';
