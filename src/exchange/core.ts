import { CORE } from '../error/brand';
import type { Chooser } from '../formats/choose';
import type { Log } from '../logging/log';
import type { SettledConfig } from '../types/config';
import type { ErrorHandlerClass } from '../types/error';
import type { Wordbook } from '../types/wordbook';
import { refuse } from '../values/check';
import { read } from '../values/read';

/** Everything the pipeline needs of one `createErrorHandler` call. */
export interface Core {
  readonly ErrorHandler: ErrorHandlerClass<string>;
  readonly config: SettledConfig;
  readonly log: Log;
  /** Under `codes`, for what no translator knows. */
  readonly english: Wordbook | undefined;
  readonly chooseFormat: Chooser;
  readonly chooseJsonFormat: Chooser;
}

/** How an entry point gets at the core of a class. */
export function coreOf(ErrorHandler: unknown): Core {
  const core = read(ErrorHandler, CORE) as Core | undefined;
  return core ?? refuse('ErrorHandler', 'a class made by createErrorHandler', ErrorHandler);
}
