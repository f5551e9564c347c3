// Anything can be thrown, so nothing here trusts a getter or a proxy.
import { hasCostlyMessage } from './costly';

export type Members = Record<PropertyKey, unknown>;

export function isObject(value: unknown): value is Members {
  return typeof value === 'object' && value !== null;
}

/** Whether the value is an object literal, from this realm or another. */
export function isPlainObject(value: unknown): value is Members {
  if (!isObject(value)) return false;
  try {
    const prototype: unknown = Object.getPrototypeOf(value);
    return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
  } catch {
    return false;
  }
}

export function isList(value: unknown): value is readonly unknown[] {
  return Array.isArray(value);
}

/** Whether the value is a string that is not empty. */
export function isText(value: unknown): value is string {
  return typeof value === 'string' && value !== '';
}

/** Gives the member, or nothing if its getter throws or would cost too much. */
export function read(value: unknown, key: PropertyKey): unknown {
  try {
    if ((key === 'message' || key === 'stack') && hasCostlyMessage(value)) return undefined;
    return (value as Members | null | undefined)?.[key];
  } catch {
    return undefined;
  }
}

export function readText(value: unknown, key: PropertyKey): string | undefined {
  const member = read(value, key);
  return typeof member === 'string' ? member : undefined;
}

export function hasMethod(value: unknown, key: PropertyKey): boolean {
  return typeof read(value, key) === 'function';
}

/** Gives the result of `action`, or `undefined` if it throws. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export function isError(value: unknown): boolean {
  try {
    if (value instanceof Error) return true;
    if (!isObject(value) || Object.getPrototypeOf(value) === Object.prototype) return false;
    // The tag also holds for errors of another realm, such as Node's own under Jest.
    return Object.prototype.toString.call(value) === '[object Error]';
  } catch {
    return false;
  }
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return isObject(value) && hasMethod(value, 'then');
}

/** Keeps a promise that nobody waits for from ending the process. */
export function ignoreRejection(value: unknown): void {
  if (isThenable(value)) Promise.resolve(value).catch(() => {});
}
