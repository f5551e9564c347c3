import type { Translate } from '../types/config';
import type { ErrorHandler } from '../types/error';
import type { Wordbook } from '../types/wordbook';
import { hasMethod, read } from '../values/read';
import { isStatus } from './status';

// These symbols are registered, so that every copy of this package recognises the others' classes and presets.
export const BRAND = Symbol.for('error-negotiator.ErrorHandler');
export const PUBLIC_ERROR = Symbol.for('error-negotiator.PublicError');
export const CORE = Symbol.for('error-negotiator.core');

export function isErrorHandler(value: unknown): value is ErrorHandler {
  return read(value, BRAND) === true && hasMethod(value, 'generateBody');
}

/** Gives the status to send. It is a valid one, even if a subclass has overridden `statusNumber`. */
export function statusOf(error: ErrorHandler): number {
  const status = error.statusNumber();
  return isStatus(status) ? status : 500;
}

/** The translator that `sentences` makes has a function under this key, which chooses a request's wordbook. */
export const WORDBOOK = Symbol.for('error-negotiator.wordbook');

export function wordbookFor(translate: Translate | undefined, req: unknown): Wordbook | undefined {
  return (translate as { [WORDBOOK]?: (req: unknown) => Wordbook } | undefined)?.[WORDBOOK]?.(req);
}

/**
 * `sentences` and each built-in preset's factory have their name under this key, so that a missing call can be
 * reported.
 */
export const FACTORY_NAME = Symbol.for('error-negotiator.presetFactory');
/** A built-in preset has the statuses from its options under this key, so that the class can check them. */
export const PRESET_STATUSES = Symbol.for('error-negotiator.presetStatuses');
/** The preset that `byClass(Class)` makes has the class under this key. */
export const TRUSTED_CLASS = Symbol.for('error-negotiator.trustedClass');
