// Recognises the objects whose members no client may see, wherever they turn up in a body.
import { EventEmitter } from 'node:events';
import { BRAND, PUBLIC_ERROR } from '../error/brand';
import { isError, isObject, read, readText, type Members } from '../values/read';
import { isWholeResponse } from './clients/response';
import { identify } from './identify';
import { isPrivateKind } from './library';

/** Whether the value is an error that is not ours. The JSON of ours is public by design. */
export function isForeignError(value: unknown): boolean {
  return isError(value) && !isOurs(value);
}

/** Whether the value is what `toJSON`, a spread or a serialiser has made of an error. */
export function isErrorCopy(value: unknown): boolean {
  const stack = read(value, 'stack');
  if (typeof stack !== 'string') return read(value, 'isAxiosError') === true;
  return stack.includes('\n    at ') && typeof read(value, 'message') === 'string' && !isOurs(value);
}

export function isErrorOrCopy(value: unknown): boolean {
  return isObject(value) && (isForeignError(value) || isErrorCopy(value));
}

/** Whether data that an app passes on came from the system, a database or another server. */
export function isFromOutside(value: unknown): boolean {
  return isPrivateKind(identify(value)) || isWholeResponse(value);
}

/**
 * Whether the value is a stream, such as a request or a socket, or the options of axios, got or ky. Those hold
 * credentials.
 */
export function holdsCredentials(value: Members): boolean {
  const isStream = value instanceof EventEmitter && 'pipe' in value;
  return isStream || 'transformRequest' in value || 'throwHttpErrors' in value;
}

/** Gives all that a body may show of an error. */
export function nameAndCode(error: unknown): { name: string; code?: string | number } {
  const [name, code] = [readText(error, 'name') ?? 'Error', read(error, 'code')];
  return typeof code === 'string' || typeof code === 'number' ? { name, code } : { name };
}

function isOurs(error: unknown): boolean {
  return read(error, BRAND) === true || read(error, PUBLIC_ERROR) === true;
}
