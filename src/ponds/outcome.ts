// A route's outcome travels through Express's `next`, which gives some values a meaning of its own.
import { isError, read } from '../values/read';

const BOXED = Symbol.for('error-negotiator.outcome');

export interface Outcome {
  failed: boolean;
  value: unknown;
}

export function returned(value: unknown): unknown {
  const steersExpress = !value || value === 'route' || value === 'router';
  return steersExpress ? { [BOXED]: { failed: false, value } } : value;
}

export function thrown(value: unknown): unknown {
  if (isError(value)) return value;
  // The box is an `Error`, for the sake of any other error middleware on the way.
  const box = new Error('A route threw something other than an error', { cause: value });
  return Object.assign(box, { [BOXED]: { failed: true, value } });
}

export function outcomeOf(passed: unknown): Outcome {
  return (read(passed, BOXED) as Outcome | undefined) ?? { failed: isError(passed), value: passed };
}
