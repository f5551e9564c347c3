// Most errors are a plain bug or come from http-errors. One look at them spares each built-in preset and convention its own.
import { PRESET_WORDING } from '../error/brand';
import type { Preset } from '../types/config';
import { readText } from '../values/read';

const BUILT_IN = new Set<unknown>(
  [Error, TypeError, RangeError, ReferenceError].map(({ prototype }) => prototype),
);
const PLAIN_MEMBERS = new Set(['message', 'stack', 'status', 'statusCode', 'expose']);

/** Whether it has no class, member or cause that any library could be known by. */
export function isBare(thrown: unknown): thrown is Error {
  try {
    if (!(thrown instanceof Error)) return false;
    const prototype = Object.getPrototypeOf(thrown) as object;
    // Only the classes of http-errors have `expose` there, and they give each instance its name.
    const isHttpError = Object.hasOwn(prototype, 'expose') && Object.hasOwn(prototype, 'statusCode');
    if (!isHttpError && !BUILT_IN.has(prototype)) return false;
    return Object.getOwnPropertyNames(thrown).every(
      (key) => PLAIN_MEMBERS.has(key) || (isHttpError && key === 'name'),
    );
  } catch {
    return false;
  }
}

/** The app's own presets see every error. */
export function presetsForBare(presets: readonly Preset<string>[], thrown: Error): Preset<string>[] {
  const message = readText(thrown, 'message') ?? '';
  return presets.filter((preset) => {
    const wording = (preset as { [PRESET_WORDING]?: RegExp | null })[PRESET_WORDING];
    return wording === undefined || wording?.test(message);
  });
}
