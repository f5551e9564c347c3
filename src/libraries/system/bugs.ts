import { read } from '../../values/read';

/** How V8 words a mistake in code. Each has a part that no person would write, as `Cannot set a past date` has not. */
export const BUG_WORDING =
  /\bCannot (?:(?:read|set) properties of (?:undefined|null)|destructure property '|access '[\w$]+' before init|convert undefined or null to object)|^\S+ is not (?:a function|a constructor|iterable)\b/;
/** Matches the codes of a bad URL, and of bytes that are no text. */
const INPUT_CHECK_CODE = /^ERR_(?:INVALID_URL|ENCODING_INVALID_ENCODED_DATA)$/;

/** `new URL(value)` and a strict `TextDecoder` are how input is checked, so their errors are the client's. */
export function isInputCheck(error: unknown): boolean {
  return INPUT_CHECK_CODE.test(String(read(error, 'code')));
}

/** `fetch` wraps the error of a bad URL in a `TypeError` of its own. */
export function isBug(error: unknown): boolean {
  const name = read(error, 'name');
  return (
    (name === 'TypeError' || name === 'ReferenceError') && ![error, read(error, 'cause')].some(isInputCheck)
  );
}
