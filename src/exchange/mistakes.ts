// A mistake in calling us.
import { safeError } from '../logging/safe-copy';
import { readText } from '../values/read';
import type { Scope } from './exchange';
import { write } from './write';

const RIGHT_CALL = Symbol.for('error-negotiator.rightCall');

export function tellMistake(scope: Scope, text: string): void {
  write(scope, 'warn', (fields) => {
    // The frames lead to the call.
    fields.err = safeError(new TypeError(text));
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
