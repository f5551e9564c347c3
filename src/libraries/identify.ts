// The one look at an error.
import { anyOf } from '../values/pattern';
import { attempt, isObject, readText, type Members } from '../values/read';
import { isWholeResponse } from './clients/response';
import { isOfHttpErrors } from './frameworks/conventions';
import type { Library } from './library';
import type { Link } from './link';
import { LIBRARIES } from './list';
import { isInputCheck } from './system/bugs';

const UNKNOWN: Library = { kind: 'unknown', claims: () => false };
const WORDED = LIBRARIES.filter(({ wording }) => wording);
const ANY_WORDING = anyOf(WORDED.map(({ wording }) => wording!));

/** What a request has found out so far. */
export interface Memory {
  identified?: { error: unknown; library: Library; earlier: Memory['identified'] } | undefined;
  chain?: Link | undefined;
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
  return isPrivateKind(identify(value)) || isWholeResponse(value);
}

/** Whether no client may read this library's texts. */
export function isPrivateKind(library: Library): boolean {
  return isInternal(library) || library.kind === 'client';
}

export function isInternal({ kind }: Library): boolean {
  return kind === 'system' || kind === 'database';
}
