import { read } from '../../values/read';

/**
 * Matches V8's text for a mistake in code. Each has a part that no person would write, so `Cannot set a past date` does
 * not match.
 */
export const BUG_WORDING =
  /\bCannot (?:(?:read|set) properties of (?:undefined|null)|destructure property '|access '[\w$]+' before init|convert undefined or null to object)|^\S+ is not (?:a function|a constructor|iterable)\b/;
/** Matches the codes of a bad URL, and of bytes that are no text. */
const INPUT_CHECK_CODE = /^ERR_(?:INVALID_URL|ENCODING_INVALID_ENCODED_DATA)$/;

/**
 * Whether the error is from `new URL(value)` or a strict `TextDecoder`. Apps check input with those, so the client is
 * to blame.
 */
export function isInputCheck(error: unknown): boolean {
  return INPUT_CHECK_CODE.test(String(read(error, 'code')));
}

/**
 * Whether the error is a mistake in code. A bad URL is none, even when `fetch` has wrapped it in a `TypeError` of its
 * own.
 */
export function isBug(error: unknown): boolean {
  const name = read(error, 'name');
  return (
    (name === 'TypeError' || name === 'ReferenceError') && ![error, read(error, 'cause')].some(isInputCheck)
  );
}
