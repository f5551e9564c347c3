import type { SettledConfig } from './config/types';
import type { ErrorHandlerClass } from './error/types';
import type { Log } from './logging/log';

/** Everything the pipeline needs of one `createErrorHandler` call. */
export interface Core {
  readonly ErrorHandler: ErrorHandlerClass<string>;
  readonly config: SettledConfig<string>;
  readonly log: Log;
}
