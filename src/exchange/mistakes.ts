// A mistake in calling us.
import { safeError } from '../logging/safe-copy';
import { readText } from '../values/read';
import type { CoreContext } from './exchange';
import { write } from './write';

const RIGHT_CALL = Symbol.for('error-negotiator.rightCall');

export function tellMistake(context: CoreContext, text: string): void {
  // Its frames lead to the call.
  const mistake = new TypeError(text);
  Error.captureStackTrace(mistake, tellMistake);
  write(context, 'warn', (fields) => {
    fields.err = safeError(mistake);
    return `error-negotiator: ${text}`;
  });
}

/** Marks a function of ours that people throw, or pass to `next`, for an error. */
export function toBeCalled<T extends object>(action: T, rightCall: string): T {
  return Object.defineProperty(action, RIGHT_CALL, { value: rightCall });
}

export function rightCallFor(thrown: unknown): string | undefined {
  return readText(thrown, RIGHT_CALL);
}
