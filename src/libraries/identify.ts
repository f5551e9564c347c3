// Finds out which library threw an error, once for each request.
import { hasCostlyMessage } from '../values/costly';
import { anyOf } from '../values/pattern';
import { attempt, isObject, readText, type Members } from '../values/read';
import type { Context } from './context';
import { isOfHttpErrors } from './frameworks/conventions';
import type { Library } from './library';
import { LIBRARIES } from './list';
import { standardSchema } from './validators/standard-schema';
import { zod } from './validators/zod';

const UNKNOWN: Library = { kind: 'unknown', claims: () => false };
const WORDED = LIBRARIES.filter(({ wording }) => wording);
const LISTING_ISSUES = [zod, standardSchema];
const ANY_WORDING = anyOf(WORDED.map(({ wording }) => wording!));

/** Gives the library that made the error. It never throws. */
export function identify(error: unknown, context: Context = {}): Library {
  if (!isObject(error)) return UNKNOWN;
  for (let known = context.identified; known; known = known.earlier)
    if (known.error === error) return known.library;
  const library = claimant(error);
  context.identified = { error, library, earlier: context.identified };
  return library;
}

function claimant(error: Members): Library {
  let asked = LIBRARIES;
  // Most errors are a plain bug or come from http-errors, so they are spared the whole list.
  if (attempt(() => isBare(error))) asked = ANY_WORDING.test(readText(error, 'message') ?? '') ? WORDED : [];
  // Many `claims` read the message, so those of other libraries are not asked about a costly one.
  else if (hasCostlyMessage(error)) asked = LISTING_ISSUES;
  // If `claims` throws, the error only looks like that library's.
  return asked.find((library) => attempt(() => library.claims(error))) ?? UNKNOWN;
}

const BUILT_IN = new Set<unknown>(
  [Error, TypeError, RangeError, ReferenceError].map(({ prototype }) => prototype),
);
const PLAIN_MEMBERS = new Set(['message', 'stack', 'status', 'statusCode', 'expose']);

/** Whether the error has no class, member or cause that any library could be known by. */
function isBare(error: Members): boolean {
  const isHttpError = isOfHttpErrors(error);
  if (!isHttpError && !BUILT_IN.has(Object.getPrototypeOf(error))) return false;
  return Object.getOwnPropertyNames(error).every(
    (key) => PLAIN_MEMBERS.has(key) || (isHttpError && key === 'name'),
  );
}
