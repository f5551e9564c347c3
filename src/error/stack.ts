// Decides when an error gets a stack. Walking the stack is the main cost of making an error.
import type { SettledConfig } from '../types/config';
import { framesOf } from '../values/frames';
import { isError } from '../values/read';

const canSkip = Object.getOwnPropertyDescriptor(Error, 'stackTraceLimit')?.writable === true;

/**
 * This makes the stack only when it is read. Reading the cause's stack makes V8 format it, and often nothing needs
 * that.
 */
const LAZY_STACK: PropertyDescriptor & ThisType<Error> = {
  configurable: true,
  get() {
    return `${this.name}: ${this.message}${framesOf(this.cause)}`;
  },
  set(value: unknown) {
    Object.defineProperty(this, 'stack', { value, writable: true, configurable: true });
  },
};

/** Whether anything may show this error's stack. `logLevel` may raise any error's level, and a job may report any error. */
export function needsStack(status: number, { debug, logLevel, report }: SettledConfig): boolean {
  return status >= 500 || debug || logLevel !== undefined || report !== undefined;
}

/** Errors get no stack until `resumeStacks` is called with the result. */
export function pauseStacks(): number {
  const limit = Error.stackTraceLimit;
  // A limit that is no number spares V8 the walk altogether; a limit of 0 does not.
  if (canSkip) Error.stackTraceLimit = undefined as unknown as number;
  return limit;
}

export function resumeStacks(limit: number): void {
  if (canSkip) Error.stackTraceLimit = limit;
}

/** Makes an error whose frames are its cause's, which tell more than ours would, and are already paid for. */
export function withFramesOf<T extends Error>(cause: unknown, create: () => T): T {
  if (!isError(cause) && !framesOf(cause)) return create();

  const limit = pauseStacks();
  try {
    return Object.defineProperty(create(), 'stack', LAZY_STACK);
  } finally {
    resumeStacks(limit);
  }
}
