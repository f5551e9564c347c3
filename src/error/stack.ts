// Walking the stack is the main cost of an error.
import { framesOf } from '../values/frames';

const canSkip = Object.getOwnPropertyDescriptor(Error, 'stackTraceLimit')?.writable === true;

export function needsStack(status: number, debug: boolean): boolean {
  return status >= 500 || debug;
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
  const frames = framesOf(cause);
  if (!frames) return create();
  const limit = pauseStacks();
  try {
    const error = create();
    error.stack = `${error.name}: ${error.message}${frames}`;
    return error;
  } finally {
    resumeStacks(limit);
  }
}
