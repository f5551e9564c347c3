// The errors of an action or a helper of Sails whose inputs break their rules.
import { isList } from '../../values/read';
import type { Library } from '../library';

/** Matches the start of a line that quotes a value, as in `· Value (7) was less than…`. Waterline has the other bullet. */
const START_OF_VALUE = /[\u00b7\u2022] Value \(/;
/** Matches such a line up to the next bullet, or to the end. A value may take several lines, but none starts with a bullet. */
const BROKEN_RULE = new RegExp(`(${START_OF_VALUE.source})([^]*?)(?=\\n *[\\u00b7\\u2022] |$)`, 'g');
/** Matches the value in such a line. It may have any words in it, so it is taken to end at the last verdict. */
const VALUE = /^[^]*(?=\) (?:was|did not|failed) )|^[^]*/;

export const sailsInputs: Library = {
  kind: 'validator',
  claims: ({ code, problems }) =>
    (code === 'E_MISSING_OR_INVALID_PARAMS' || code === 'E_INVALID_ARGINS') && isList(problems),
  isQuotedIn: (text) => text.includes(' Value (') && START_OF_VALUE.test(text),
  mask: (text) =>
    text.replace(BROKEN_RULE, (_, start: string, rest: string) => start + rest.replace(VALUE, '?')),
};
