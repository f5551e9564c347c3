// Lets the errors of ponds and bonfire tell the core what they mean, without the core importing either.
import { BORROWED, withOrigin } from '../error/origin';
import type { Core } from '../exchange/core';
import type { ErrorHandler } from '../types/error';
import { attempt, isObject, read, readText } from '../values/read';

/** The key of a method that returns the error's `Description`. */
export const DESCRIBE = Symbol.for('error-negotiator.describe');

/** What such an error says of itself. A client may read all of it. */
export interface Description {
  status: number;
  message: string;
  code?: string | number;
  data?: object;
}

export function fromDescription({ ErrorHandler }: Core, thrown: unknown): ErrorHandler | undefined {
  const describe = read(thrown, DESCRIBE);
  if (typeof describe !== 'function') return undefined;

  return attempt(() => {
    const description: unknown = describe.call(thrown);
    if (!isObject(description)) return undefined;
    const { status, code, data } = description as unknown as Description;
    const message = readText(description, 'message');
    return withOrigin(BORROWED, new ErrorHandler(status, message, { code, data, cause: thrown }));
  });
}
