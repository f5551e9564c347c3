// The one look at an error.
import { anyOf } from '../values/pattern';
import { attempt, isObject, readText, type Members } from '../values/read';
import { isWholeResponse } from './clients/response';
import { isOfHttpErrors } from './frameworks/conventions';
import type { Library } from './library';
import { LIBRARIES } from './list';
import { isInputCheck } from './system/bugs';

const UNKNOWN: Library = { kind: 'unknown', claims: () => false };
const WORDED = LIBRARIES.filter(({ wording }) => wording);
const ANY_WORDING = anyOf(WORDED.map(({ wording }) => wording!));

/** What a request has found out so far. */
export interface Memory {
  identified?: { error: unknown; library: Library; earlier: Memory['identified'] } | undefined;
}

/** Whose error it is. Never throws. */
export function identify(error: unknown, memory: Memory = {}): Library {
  if (!isObject(error)) return UNKNOWN;
  for (let known = memory.identified; known; known = known.earlier)
    if (known.error === error) return known.library;
  const library = claimant(error);
  memory.identified = { error, library, earlier: memory.identified };
  return library;
}

function claimant(error: Members): Library {
  let asked = LIBRARIES;
  // Most errors are a plain bug or come from http-errors.
  if (attempt(() => isBare(error))) asked = ANY_WORDING.test(readText(error, 'message') ?? '') ? WORDED : [];
  // What cannot be read as a library's error is a look-alike.
  return asked.find((library) => attempt(() => library.claims(error))) ?? UNKNOWN;
}

const BUILT_IN = new Set<unknown>(
  [Error, TypeError, RangeError, ReferenceError].map(({ prototype }) => prototype),
);
const PLAIN_MEMBERS = new Set(['message', 'stack', 'status', 'statusCode', 'expose']);

/** Whether it has no class, member or cause that any library could be known by. */
function isBare(error: Members): boolean {
  const isHttpError = isOfHttpErrors(error);
  if (!isHttpError && !BUILT_IN.has(Object.getPrototypeOf(error))) return false;
  return Object.getOwnPropertyNames(error).every(
    (key) => PLAIN_MEMBERS.has(key) || (isHttpError && key === 'name'),
  );
}

const MAX_WRAPPERS = 5;

/** The error, and then each that a known library has wrapped in it. A `cause` that the app has set is none of them. */
export function withInnerErrors(error: unknown, memory?: Memory): unknown[] {
  const errors = [error];
  while (errors.length <= MAX_WRAPPERS) {
    const outer = errors.at(-1);
    const inner = attempt(() => identify(outer, memory).inner?.(outer as Members));
    if (!isObject(inner) || errors.includes(inner)) break;
    errors.push(inner);
  }
  return errors;
}

/** The app's own bug, among what a validator took for issues. */
export function bugInside(error: unknown, memory?: Memory): unknown {
  const caught = attempt(() => identify(error, memory).caught?.(error as Members));
  return caught?.find((thrown) => {
    if (!isObject(thrown) || isInputCheck(thrown)) return false;
    return (
      /^(?:Type|Reference|Range|Assertion|Timeout|Abort)Error$/.test(readText(thrown, 'name') ?? '') ||
      isOthers(thrown)
    );
  });
}

/** Whether data that an app passes on came from the system, a database or another server. */
export function isOthers(value: unknown): boolean {
  const library = identify(value);
  return isInternal(library) || library.kind === 'client' || isWholeResponse(value);
}

export function isInternal({ kind }: Library): boolean {
  return kind === 'system' || kind === 'database';
}
