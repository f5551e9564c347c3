import { CORE } from '../error/brand';
import type { Chooser } from '../formats/choose';
import type { Library } from '../libraries/library';
import type { Log } from '../logging/log';
import type { Preset, SettledConfig } from '../types/config';
import type { Body, ErrorHandler, ErrorHandlerClass } from '../types/error';
import type { Wordbook } from '../types/wordbook';
import { refuse } from '../values/check';
import { read } from '../values/read';
import type { CoreContext } from './exchange';

export interface Coding {
  /** For what no translator knows. */
  readonly english: Wordbook;
  /** Before the messages are translated. */
  addCodes(error: ErrorHandler, body: Body): Body;
  /** After. What is still a key with arguments has no sentence anywhere. */
  spellOutFields(body: Body): void;
  plainBody(message: string): Body;
}

/** Everything the pipeline needs of one `createErrorHandler` call. */
export interface Core {
  readonly ErrorHandler: ErrorHandlerClass<string>;
  readonly config: SettledConfig;
  readonly log: Log;
  /** For the request id, which every record needs, and whose function may fail too. */
  readonly logFailure: (context: CoreContext, what: string, failure: unknown) => void;
  /** The `generateBody` that no app has overridden. */
  readonly ownGenerateBody: unknown;
  /** The presets that could answer an error of this library, in the order to try them. */
  readonly presetsFor: (library: Library) => readonly Preset<string>[];
  /** The `unexpectedErrorMessage`, if the app has set one. */
  readonly ownUnexpectedMessage: string | undefined;
  /** Loaded only under `codes`. */
  readonly coding: Coding | undefined;
  readonly chooseFormat: Chooser;
  readonly chooseJsonFormat: Chooser;
}

/** How an entry point gets at the core of a class. */
export function coreOf(ErrorHandler: unknown): Core {
  const core = read(ErrorHandler, CORE) as Core | undefined;
  return core ?? refuse('ErrorHandler', 'a class made by createErrorHandler', ErrorHandler);
}

/** In place of an error's own text. Nothing stands for the status phrase. */
export function hiddenMessage(core: Core, status: number): string | undefined {
  return status === 500 ? core.ownUnexpectedMessage : undefined;
}
