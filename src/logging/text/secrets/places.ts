// Tells from the text around a match whether it is a secret, or a coincidence.

/**
 * Matches a Latin, Greek or Cyrillic letter. In scripts that put no spaces between words, a secret always stands alone.
 */
const IN_WORD = /[\w\u00c0-\u024f\u0386-\u0482]/;
/** Matches an escape such as `%3D` or `\n`. It ends in a letter or a digit, but stands for a separator. */
const ESCAPE = /%[\da-f]{2}$|\\[nrt]$/i;
const ASSIGNMENT_AT_END = /\\?["'\]]? ?(?:=>|[:=]) ?\[?\\?["'`]?$| \\?["'`]$/;
const MAX_ASSIGNMENT = 10;
const MAX_NAME = 100;

export function standsAlone(text: string, start: number, end: number): boolean {
  const joins = (at: number) => IN_WORD.test(text[at - 1] ?? '') && IN_WORD.test(text[at] ?? '');
  return !joins(end) && (!joins(start) || ESCAPE.test(text.slice(Math.max(0, start - 3), start)));
}

/** Whether the text at `at` follows its name, as in `password=admin`, `"password": "admin"` and `Bearer admin`. */
export function followsName(name: string, text: string, at: number): boolean {
  if (name.length > MAX_NAME) return false;
  const sought = name.toLowerCase();
  const gap = (sought === 'bearer' ? / $/ : ASSIGNMENT_AT_END).exec(
    text.slice(Math.max(0, at - MAX_ASSIGNMENT), at),
  );
  const end = at - (gap?.[0].length ?? 0);
  return gap !== null && text.slice(Math.max(0, end - sought.length), end).toLowerCase() === sought;
}
