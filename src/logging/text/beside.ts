// Masks the values that an app has written beside a database's message, as in `… with ["ann@example.com"]`. Quotes may be
// nested or cut off, so no value is trusted to end: from its start, all goes but a tail of plain words.
import type { Context } from '../../libraries/context';
import { afterLastQuote, beforeValues } from '../../libraries/databases/sql-text';
import { carriedIn } from '../../values/carried';
import { stretchesOf, type Marked, type Quotation } from './quotations';

/**
 * Matches a quote that opens a text, which the one in `user's` or `5"` does not, or what leads into a list of parameters.
 * Node prints a text that has both kinds of quote between backticks.
 */
const START_OF_VALUE =
  /(?<![\p{L}\d])["'](?!$)|`(?=[^`]*')(?=[^`]*")|((?:^|[\s(])params: ?|\nsql: ?| - (?:parameters|detail): ?)/gu;
/** Matches a quoted name of a program's in a sentence, as in `Saving "user_profile" failed`. */
const PLAIN_NAME = /(?<=^|[A-Za-z] )(["'])([a-z]{1,30}(?:[A-Z_-][a-z]{1,30}){0,4})\1(?!\w)/y;
const MAX_NAMES = 10;
/** Matches words in lower case and small numbers, as in ` failed (attempt 3): `. */
const PLAIN_TAIL = /^[\]}]{0,9}(?:[ ,.:;()]{1,9}(?:[a-z]{1,30}|\d{1,3})){0,30}[ ,.:;()]{0,9}$/;
/** Matches a number in a list or an object, as in `[7, 8]` or `{ age: 30 }`. */
const NUMBER_IN_DATA = /(?=[-\d])(?<=[[,:]\s{0,20})-?\d+(?:\.\d+)?n?(?=\s{0,20}[\]},])/g;
const EMAIL_ADDRESS = /[^@]@[^@]+\.[a-z]{2}/i;
/** Matches a part of an address, or a long number that is no part of a code such as `E11000`. */
const LIKE_A_VALUE = /@|(?<![A-Z\d])\d{4}/;

/** Matches what may be a person's name or number, such as `Ann Smith`. It goes if the request carried it. */
const NAME_OR_NUMBER = /\d{7,}|\p{Lu}\p{Ll}+(?: \p{Lu}\p{Ll}+)+/gu;

/** A plain name in quotes stays, unless the database or the request has it as a value. */
export function maskValuesBeside(marked: Marked, context: Context): string {
  const wasSent = (value: string) => carriedIn(context).hasExactly(value);
  let names = 0;
  const isName = (name: string) =>
    names++ < MAX_NAMES &&
    !marked.quoted.some(({ was, is }) => was.includes(name) && !is.includes(name)) &&
    !wasSent(name);

  const maskStretch = (stretch: string, before: Quotation | undefined) => {
    if (stretch === '') return '';
    // If the database's message ends in values or has a query, what the app has added to it may be more of them.
    if (before && !PLAIN_TAIL.test(stretch) && beforeValues(before.was) !== before.was)
      return ` ?${separatorOf(stretch)}`;
    const value = before?.is.includes(' - ') ? LIKE_A_VALUE : EMAIL_ADDRESS;
    // The app may have put the database's message itself in quotes.
    const closing = before && /^["'](?![\p{L}\d])/u.test(stretch) ? 1 : 0;
    const unquoted = stretch.slice(0, closing) + withoutQuoted(stretch.slice(closing), isName);
    const masked = /[[{]/.test(stretch) ? unquoted.replace(NUMBER_IN_DATA, '?') : unquoted;
    return masked
      .replace(/\S+/g, (word) => (value.test(word) ? '?' : word))
      .replace(NAME_OR_NUMBER, (each) => (wasSent(each) ? '?' : each));
  };
  return stretchesOf(marked)
    .map(({ mark, text, before }) => mark + maskStretch(text, before))
    .join('');
}

function withoutQuoted(stretch: string, isName: (name: string) => boolean): string {
  const starts = new RegExp(START_OF_VALUE);
  for (let start; (start = starts.exec(stretch)); starts.lastIndex = PLAIN_NAME.lastIndex) {
    const { index, 1: listLead } = start;
    if (listLead) return `${stretch.slice(0, index)}${listLead}?${separatorOf(stretch)}`;
    PLAIN_NAME.lastIndex = index;
    const name = PLAIN_NAME.exec(stretch)?.[2];
    if (name && isName(name)) continue;

    const tail = afterLastQuote(stretch, index, '"\'`');
    return `${stretch.slice(0, index)}?${tail !== undefined && PLAIN_TAIL.test(tail) ? tail : separatorOf(stretch)}`;
  }
  return stretch;
}

/** Gives what sets a stretch off from the quotation after it. */
function separatorOf(stretch: string): string {
  return /[:;,]? ?$/.exec(stretch.slice(-2))![0];
}
