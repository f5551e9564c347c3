import { refuse } from './config/check';
import type { SettledConfig } from './config/types';
import { CORE } from './error/brand';
import type { ErrorHandlerClass } from './error/types';
import type { Chooser } from './formats/choose';
import type { Log } from './logging/log';
import { read } from './values/read';

/** Everything the pipeline needs of one `createErrorHandler` call. */
export interface Core {
  readonly ErrorHandler: ErrorHandlerClass<string>;
  readonly config: SettledConfig;
  readonly log: Log;
  readonly chooseFormat: Chooser;
  readonly chooseJsonFormat: Chooser;
}

/** How a door gets at the core of a class. */
export function coreOf(ErrorHandler: unknown): Core {
  const core = read(ErrorHandler, CORE) as Core | undefined;
  return core ?? refuse('ErrorHandler', 'a class made by createErrorHandler', ErrorHandler);
}
