// Waterline and actions2 describe a bad value only in prose, and the prose quotes that value. This file reads the
// problem from it.
import { problem } from '../../fields/entry';
import type { Message } from '../../types/error';
import type { Problem } from '../../types/keys';

const PHRASES: [RegExp, Problem][] = [
  [/configured minimum length \((\d+)\)$/m, 'min_len %s'],
  [/configured maximum length \((\d+)\)$/m, 'max_len %s'],
  [/configured minimum \((-?[\d.]+)\)$/m, 'min %s'],
  [/configured maximum \((-?[\d.]+)\)$/m, 'max %s'],
  [/was not a valid ([\w ]{1,20})\.$|did not match the configured regular expression/m, 'invalid_format'],
  [/was an empty string\.$/m, 'empty_string'],
  [/was not an? (?:integer|number|string|boolean)\.$/m, 'invalid_type'],
  [/[\u00b7\u2022] Value /, 'invalid_value'],
  [/is not a valid `|Expecting /, 'invalid_type'],
  [/ required (?:attribute|association|input)|" is required, but/, 'required'],
  [/Cannot use `null`/, 'invalid_type'],
];

export function problemIn(prose: string): Message {
  for (const [phrase, kind] of PHRASES) {
    const match = phrase.exec(prose);
    if (match) return problem(kind, kind === 'invalid_format' ? match[1] : Number(match[1]));
  }
  return problem('invalid_value');
}

/** Matches what Waterline says of a bad `where`, and captures the attribute and the reason. */
export const BAD_FILTER =
  /^Could not use the provided `where` clause\.\s+Could not filter by `([\w.-]{1,128})`: (.*)/;
