// Steps are generators, so that one piece of code runs synchronously until a user's callback returns a promise.
import type { Awaitable } from '../types/error';
import { isThenable } from './read';

export type Steps<T = void> = Generator<PromiseLike<unknown>, T, unknown>;

/** A promise that takes longer than this counts as failed, so that it cannot hang the reply. */
export const PATIENCE_MS = 10_000;

/** `yield* wait(value)` does in a step what `await value` does in an async function. */
export function* wait<T>(value: Awaitable<T>): Steps<T> {
  return (isThenable(value) ? yield value : value) as T;
}

export function run<T>(steps: Steps<T>): T | Promise<T> {
  return proceed(steps, steps.next(), inTime);
}

/** Runs steps with no time limit. This is for an app's ordinary work, which may take as long as it likes. */
export function runUnhurried<T>(steps: Steps<T>): T | Promise<T> {
  return proceed(steps, steps.next(), (promise) => Promise.resolve(promise));
}

function proceed<T>(
  steps: Steps<T>,
  step: IteratorResult<PromiseLike<unknown>, T>,
  settle: typeof inTime,
): T | Promise<T> {
  if (step.done) return step.value;
  return settle(step.value).then(
    (value) => proceed(steps, steps.next(value), settle),
    (failure) => proceed(steps, steps.throw(failure), settle),
  );
}

function inTime(promise: PromiseLike<unknown>): Promise<unknown> {
  let timer: NodeJS.Timeout;
  const late = new Promise((_, reject) => {
    timer = setTimeout(() => reject(new Error(`No result after ${PATIENCE_MS} ms`)), PATIENCE_MS);
  });
  return Promise.race([promise, late]).finally(() => clearTimeout(timer));
}
