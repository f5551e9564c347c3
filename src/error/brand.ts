import type { Translate } from '../types/config';
import type { ErrorHandler } from '../types/error';
import type { Wordbook } from '../types/wordbook';
import { read } from '../values/read';
import { isStatus } from './status';

// Registered symbols, so that every copy of this package recognises the others' classes and presets.
export const BRAND = Symbol.for('error-negotiator.ErrorHandler');
export const PUBLIC_ERROR = Symbol.for('error-negotiator.PublicError');
export const CORE = Symbol.for('error-negotiator.core');

export function isErrorHandler(value: unknown): value is ErrorHandler {
  return read(value, BRAND) === true && typeof read(value, 'generateBody') === 'function';
}

/** The status to send, whatever a subclass made of `statusNumber`. */
export function statusOf(error: ErrorHandler): number {
  const status = error.statusNumber();
  return isStatus(status) ? status : 500;
}

/** On the translator that `sentences` makes: what chooses a request's wordbook. */
export const WORDBOOK = Symbol.for('error-negotiator.wordbook');

export function wordbookFor(translate: Translate | undefined, req: unknown): Wordbook | undefined {
  return (translate as { [WORDBOOK]?: (req: unknown) => Wordbook } | undefined)?.[WORDBOOK]?.(req);
}

/** On `sentences` and a built-in preset's factory: its name. */
export const FACTORY_NAME = Symbol.for('error-negotiator.presetFactory');
/** On a built-in preset: the statuses given in its options. */
export const PRESET_STATUSES = Symbol.for('error-negotiator.presetStatuses');
/** On the preset that `byClass(Class)` makes: the class. */
export const TRUSTED_CLASS = Symbol.for('error-negotiator.trustedClass');
