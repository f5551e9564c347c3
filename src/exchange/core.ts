import { CORE } from '../error/brand';
import type { Chooser } from '../formats/choose';
import type { Library } from '../libraries/library';
import type { Log } from '../logging/entry/log';
import type { Preset, SettledConfig } from '../types/config';
import type { Body, ErrorHandler, ErrorHandlerClass } from '../types/error';
import type { Wordbook } from '../types/wordbook';
import { refuse } from '../values/check';
import { read } from '../values/read';
import type { CoreContext } from './exchange';

export interface Coding {
  /** The English sentences, for a key that no translator knows. */
  readonly english: Wordbook;
  /** Adds the codes. It runs before the messages are translated. */
  addCodes(error: ErrorHandler, body: Body): Body;
  /**
   * Fills in each key that still has its arguments. It runs after translation, so no sentence exists for such a key.
   */
  spellOutFields(body: Body): void;
  plainBody(message: string): Body;
}

/** Everything the pipeline needs of one `createErrorHandler` call. */
export interface Core {
  readonly ErrorHandler: ErrorHandlerClass<string>;
  readonly config: SettledConfig;
  readonly log: Log;
  /**
   * Logs a callback of the app's that has failed. `request-id.ts` needs this, and may not import it from `records/`.
   */
  readonly logFailure: (context: CoreContext, what: string, failure: unknown) => void;
  /** Our own `generateBody`, by which we can tell whether an app has overridden it. */
  readonly ownGenerateBody: unknown;
  /** Lists the presets that could answer an error of this library, in the order to try them. */
  readonly presetsFor: (library: Library) => readonly Preset<string>[];
  /** The `unexpectedErrorMessage`, if the app has set one. */
  readonly ownUnexpectedMessage: string | undefined;
  /** This is loaded only if the option `codes` is on. */
  readonly coding: Coding | undefined;
  /**
   * For the option `sample4xx`: when each kind of 4xx was last sampled, and how many have been passed over since. The kind
   * with the oldest sample is first.
   */
  readonly samples: Map<string, { readonly at: number; passed: number }>;
  readonly chooseFormat: Chooser;
  readonly chooseJsonFormat: Chooser;
}

/** Gives the core of a class that `createErrorHandler` made, and throws for anything else. */
export function coreOf(ErrorHandler: unknown): Core {
  const core = read(ErrorHandler, CORE) as Core | undefined;
  return core ?? refuse('ErrorHandler', 'a class made by createErrorHandler', ErrorHandler);
}

/** Gives the message to send in place of a private one. If it gives nothing, the status phrase is sent. */
export function hiddenMessage(core: Core, status: number): string | undefined {
  return status === 500 ? core.ownUnexpectedMessage : undefined;
}
