// The marks that the log's cleaner puts into a text. Each library's rules must know `CUT` and `QUOTATION`, whose characters
// Unicode keeps for a program's own use.

export const REDACTED = '[redacted]';

/** Ends a query that was cut before its values were masked, so that nothing takes its end for the end of a value. */
export const CUT = '\ufdd0';
/** This and the character after it stand for a quoted cause that has been cleaned already. */
export const QUOTATION = '\ufdd1';

/** Gives the start of a database's text, for a search that keeps no part of a value that the cut splits. */
export function startWithin(text: string, length: number): string {
  return text.length > length ? text.slice(0, length) + CUT : text;
}
