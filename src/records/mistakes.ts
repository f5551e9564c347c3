// Tells the app of a mistake in the way that it calls us.
import type { CoreContext } from '../exchange/exchange';
import { safeError } from '../logging/copy/safe-copy';
import { readText } from '../values/read';
import { write } from './write';

const RIGHT_CALL = Symbol.for('error-negotiator.rightCall');

export function tellMistake(context: CoreContext, text: string): void {
  // The warning has an error, because its stack leads to the wrong call.
  const mistake = new TypeError(text);
  Error.captureStackTrace(mistake, tellMistake);
  write(context, 'warn', (fields) => {
    fields.err = safeError(mistake);
    return `error-negotiator: ${text}`;
  });
}

/**
 * Marks a function of ours that people throw, or pass to `next`, in place of an error. The record then says what to
 * write.
 */
export function toBeCalled<T extends object>(action: T, rightCall: string): T {
  return Object.defineProperty(action, RIGHT_CALL, { value: rightCall });
}

export function rightCallFor(thrown: unknown): string | undefined {
  return readText(thrown, RIGHT_CALL);
}
