import { isAnyArrayBuffer } from 'node:util/types';
import { isObject, readText } from './read';

/**
 * Describes binary data by its size, as in `[Buffer: 12 bytes]`. It gives nothing for any other value. Ask this before
 * `toJSON` or `Object.keys`, which make a value or a key of each byte.
 */
export function sizeOfBinary(value: unknown): string | undefined {
  if (!isObject(value) || !(ArrayBuffer.isView(value) || isAnyArrayBuffer(value))) return undefined;
  return `[${readText(value.constructor, 'name')}: ${value.byteLength} bytes]`;
}
