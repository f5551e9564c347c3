// Finds secrets in one text. Every scan is linear, since the client chooses both.
import type { Secret } from '../../values/secret';
import { isEveryday, isNoise, LONG } from './looks';

export const REDACTED = '[redacted]';

/** This many characters from either end of a generated secret are enough to know it by. */
const TELLING = 8;
/** This many characters of any secret are enough, where an ellipsis shows that it was cut. */
const CUT_SHORT = 4;
const MAX_ELLIPSES = 20;

type Hide = (start: number, end: number) => void;

/**
 * Gives `text` without the secrets. It marks them all before it replaces any, so that none is sought inside a
 * `[redacted]`.
 */
export function without(secrets: readonly Secret[], text: string): string {
  let hidden: Uint8Array | undefined;
  const hide: Hide = (start, end) => (hidden ??= new Uint8Array(text.length)).fill(1, start, end);
  const ellipses = /\.\.\.|\u2026/.test(text)
    ? [...text.matchAll(/ ?(?:\.{3,}|\u2026) ?/g)].slice(0, MAX_ELLIPSES)
    : [];

  for (const secret of secrets) {
    if (secret.text.length < LONG || secret.onlyAfterName) findWhole(secret, text, hide);
    else findByEnds(secret, text, hide);
    if (secret.onlyAfterName) continue;
    for (const { index, 0: dots } of ellipses)
      findBeside(secret.text, text, [index, index + dots.length], hide);
  }

  let [result, from] = ['', 0];
  for (let at; hidden && (at = hidden.indexOf(1, from)) !== -1;) {
    result += text.slice(from, at) + REDACTED;
    from = hidden.indexOf(0, at);
    if (from === -1) return result;
  }
  return result + text.slice(from);
}

function findWhole({ text: secret, name, onlyAfterName }: Secret, text: string, hide: Hide): void {
  for (let at = text.indexOf(secret); at !== -1; at = text.indexOf(secret, at + 1)) {
    const end = at + secret.length;
    if (standsAlone(text, at, end) && (!onlyAfterName || isValueOf(name, text, at))) hide(at, end);
  }
}

/** Messages cut long values short, so a long secret is sought by its first and its last characters. */
function findByEnds({ text: secret, isGenerated }: Secret, text: string, hide: Hide): void {
  const size = isGenerated ? TELLING : LONG;
  const consider = (start: number, end: number) => {
    const isFound =
      end - start < LONG ? isNoise(text.slice(start, end)) : isGenerated || standsAlone(text, start, end);
    if (isFound) hide(start, end);
  };

  const [head, tail] = [secret.slice(0, size), secret.slice(-size)];
  for (let at = text.indexOf(head), end; at !== -1; at = text.indexOf(head, end)) {
    end = at + size;
    while (end < text.length && text[end] === secret[end - at]) end++;
    consider(at, end);
  }
  for (let at = text.indexOf(tail), done = 0; at !== -1; at = text.indexOf(tail, done)) {
    const offset = secret.length - size - at;
    let start = at;
    while (start > Math.max(0, done - LONG) && text[start - 1] === secret[start - 1 + offset]) start--;
    consider(start, (done = at + size));
  }
}

/** Finds the start of a secret before an ellipsis, or its end after one. */
function findBeside(secret: string, text: string, [from, to]: [number, number], hide: Hide): void {
  const consider = (start: number, end: number) => {
    if (standsAlone(text, start, end) && !isEveryday(text.slice(start, end))) hide(start, end);
  };
  for (let size = Math.min(secret.length, LONG); size >= CUT_SHORT; size--) {
    if (text.endsWith(secret.slice(0, size), from)) consider(from - size, from);
    if (text.startsWith(secret.slice(-size), to)) consider(to, to + size);
  }
}

/**
 * Matches a Latin, Greek or Cyrillic letter. In scripts that put no spaces between words, a secret always stands alone.
 */
const IN_WORD = /[\w\u00c0-\u024f\u0386-\u0482]/;
/** Matches an escape such as `%3D` or `\n`. It ends in a letter or a digit, but stands for a separator. */
const ESCAPE = /%[\da-f]{2}$|\\[nrt]$/i;

function standsAlone(text: string, start: number, end: number): boolean {
  const joins = (at: number) => IN_WORD.test(text[at - 1] ?? '') && IN_WORD.test(text[at] ?? '');
  return !joins(end) && (!joins(start) || ESCAPE.test(text.slice(Math.max(0, start - 3), start)));
}

const ASSIGNMENT_AT_END = /\\?["'\]]? ?(?:=>|[:=]) ?\[?\\?["'`]?$| \\?["'`]$/;

/** Whether the text at `at` follows its name, as in `password=admin`, `"password": "admin"` and `Bearer admin`. */
function isValueOf(name: string, text: string, at: number): boolean {
  const before = text.slice(Math.max(0, at - 100), at).toLowerCase();
  const gap = (/^bearer$/i.test(name) ? / $/ : ASSIGNMENT_AT_END).exec(before);
  return gap !== null && before.endsWith(name.toLowerCase(), gap.index);
}
