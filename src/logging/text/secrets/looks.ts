// Tells whether a value looks made by a program, or like a word that any error message may have.
import { FORM_WORDS } from '../../../fields/authored';
import { wordsOf } from '../../../values/words';

export const LONG = 16;
/** Matches what a client sends when it has no token, such as `undefined`. */
export const NO_VALUE = /^\s*(?:(?:undefined|null|\[object Object\])\s*)?$/;
const ENOUGH_NOISE = 10;
const UUID = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/i;
/** Matches a number, or words in any usual case with a number after them, such as `userName2`. */
const READABLE = /^(?:[A-Z]*|[A-Z]?[a-z]+(?:[A-Z][a-z]{2,})*)\d*$/;
/** Matches each run of letters and digits that is no mere number. */
const PARTS_WITH_LETTERS = /(?<!\d)\d*[a-z][a-z\d]*/gi;
const UNSPEAKABLE = /[b-df-hj-np-tv-xz]{6}|[a-z]{24}/i;
/** Matches the start of a URL or of a path, as in `https://` or `/orders/`. */
const START_OF_ADDRESS = /^(?:https?:\/\/|\/[a-z\d_.-]*(?:[/?#]|$))/;

/** Whether the value is long, and is not made of words and numbers. */
export function looksGenerated(value: string): boolean {
  if (value.length < LONG) return false;
  const sample = value.slice(0, 200);
  return (sample.includes('-') && UUID.test(sample)) || hasNoise(sample, ENOUGH_NOISE);
}

/** Whether most of a short text is neither words nor numbers. */
export function isNoise(text: string): boolean {
  return hasNoise(text, Math.floor(text.length / 2) + 1);
}

/** Whether this many characters of the text are in parts that are neither words nor numbers. */
function hasNoise(text: string, count: number): boolean {
  let left = count;
  const isNoisy = (part: string) => !READABLE.test(part) || UNSPEAKABLE.test(part);
  return (text.match(PARTS_WITH_LETTERS) ?? []).some((part) => isNoisy(part) && (left -= part.length) <= 0);
}

/** Whether the value is a URL or a path. Base64 may start with a slash too, but has no word after it. */
export function isAddress(value: string): boolean {
  return START_OF_ADDRESS.test(value) && !/^[a-z\d+/]{20,}=+$/i.test(value);
}

const EVERYDAY = new Set([
  ...FORM_WORDS,
  ...`access account admin administrator allowed already argument array auth authentication authorization bad bearer been
  boolean column connect connection could credentials data database default defined denied disabled error exist exists
  expected expired failed failure false file forbidden found from function guest host incorrect input internal key locked
  login message method missing null object pass path permission pin properties property query read reading record
  redacted refused request reset response role root secret server service session sign status string system table timeout
  token true type unauthorized undefined unexpected unknown user users was wrong yes`.split(/\s+/),
]);

/** Whether the value is nothing but words that error messages use anyway. */
export function isEveryday(value: string): boolean {
  return (
    value.length < 100 && /^[a-z][a-z _]*$/i.test(value) && wordsOf(value).every((word) => EVERYDAY.has(word))
  );
}
