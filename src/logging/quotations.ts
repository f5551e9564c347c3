// Sets aside the parts of a text that quote a cause. Each is cleaned by the rules of its own library, and what remains is
// judged without it. So no word of the app's can change how a database's message is read.
import { isCopyOf } from '../libraries/ownership';
import { beforeValues } from '../libraries/databases/sql-text';
import { find } from '../values/find';
import { MAX_QUOTATIONS } from '../values/limits';

/** A text of an error in the chain, and what is left of it without its values. */
export interface Quotation {
  readonly was: string;
  readonly is: string;
  /** Whether a database's error is behind the text. */
  readonly isDatabases: boolean;
}

/** A text in which a mark stands for each quotation. */
export interface Marked {
  readonly text: string;
  readonly quoted: readonly Quotation[];
}

/** A mark is this character, which Unicode keeps for a program's own use, and one that numbers the quotation. */
const MARK = '\ufdd1';
const FIRST_NUMBER = 0xe000;
const MARKS = /\ufdd1[\ue000-\uf8ff]/g;
const BETWEEN_MARKS = /(?<!\ufdd1)[^\ufdd1]+/g;

/**
 * Matches a text in quotation marks. An apostrophe opens none after a letter, and closes none before one. Node prints a
 * text that has both kinds between backticks.
 */
const IN_QUOTES =
  /(?<!\\)"((?:[^"\\\ufdd1]|\\[^\ufdd1])*)"|(?<![\p{L}\d])'((?:[^'\ufdd1]|'(?=\p{L}))*)'|`(?=[^`]*')(?=[^`]*")[^`\ufdd1]*`/gu;
/** Matches a name in a program, such as `profile` or `save_profile`. */
const PLAIN_NAME = /^[a-z]{1,30}(?:[_-][a-z]{1,30}){0,4}$/;
/** Matches a part of an address, or a long number that is no part of a code such as `E11000`. */
const LIKE_A_VALUE = /@|(?<![A-Z\d])\d{4}/;
/** Matches a number in a list or an object, as in `[7, 8]` or `{ age: 30 }`. */
const NUMBER_IN_DATA = /(?=[-\d])(?<=[[,:]\s{0,20})-?\d+(?:\.\d+)?n?(?=\s{0,20}[\]},])/g;
const MAX_KEPT_IN_QUOTES = 10;
const EMAIL_ADDRESS = /[\w+-]@[a-z][\w-]*\.[a-z]/i;
/** Matches a line of nothing but words that ends in a colon. */
const LEAD_AT_END = /\n([A-Za-z: ]*: )$/;
const MAX_LEAD = 100;

/** `sources` has the longest last. This gives nothing if the text quotes them too often. */
export function withMarks<Source extends { readonly text: string }>(
  given: string,
  sources: readonly Source[],
  quotationOf: (source: Source) => Quotation | undefined,
): Marked | undefined {
  let text = given.includes(MARK) ? given.replaceAll(MARK, '\ufffd') : given;
  const quoted: Quotation[] = [];
  // The longest goes first, because it may quote a shorter one itself.
  for (let index = sources.length - 1; index >= 0; index--) {
    const quotation = isCopyOf(sources[index]!.text, text) && quotationOf(sources[index]!);
    if (!quotation) continue;
    let [marked, from] = ['', 0];
    for (let at; (at = find(text, quotation.was, from)) !== -1; from = at + quotation.was.length) {
      if (at === undefined || quoted.length === MAX_QUOTATIONS) return undefined;
      marked += text.slice(from, at) + MARK + String.fromCharCode(FIRST_NUMBER + quoted.length);
      quoted.push(quotation);
    }
    text = marked + text.slice(from);
  }
  return { text, quoted };
}

/** Puts the cleaned quotations in place of their marks. */
export function withoutMarks(text: string, quoted: readonly Quotation[]): string {
  if (quoted.length === 0) return text;
  return text
    .replace(MARKS, (mark) => quoted[mark.charCodeAt(1) - FIRST_NUMBER]?.is ?? '')
    .replaceAll(MARK, '');
}

/** Gives each cleaned quotation on a line of its own, after the words that lead into it, such as `Caused by: Error: `. */
export function onlyQuotations({ text, quoted }: Marked): string {
  const leads = text.split(MARKS);
  const lines = [...text.matchAll(MARKS)].map(
    ([mark], index) => `\n${LEAD_AT_END.exec(leads[index]!.slice(-MAX_LEAD))?.[1] ?? ''}${mark}`,
  );
  return withoutMarks(lines.join(''), quoted);
}

/**
 * Masks what the app has put in quotation marks beside a database's message, as in `… with ["ann@example.com"]`. A plain
 * name in a sentence stays, as in `Saving "profile" failed`, unless the database or the request has it as a value.
 */
export function withoutOwnValues({ text, quoted }: Marked, wasSent: (value: string) => boolean): string {
  let kept = 0;
  const isValue = (name: string) =>
    quoted.some(({ was, is }) => was.includes(name) && !is.includes(name)) || wasSent(name);
  const unlisted = text.replace(BETWEEN_MARKS, beforeValues);
  const unquoted = unlisted.replace(
    IN_QUOTES,
    (whole, double: string | undefined, single: string | undefined, at: number) => {
      const name = double ?? single ?? '';
      const isInSentence = /(?:^|[a-z] )$/i.test(unlisted.slice(Math.max(0, at - 2), at));
      return isInSentence && PLAIN_NAME.test(name) && kept++ < MAX_KEPT_IN_QUOTES && !isValue(name)
        ? whole
        : '?';
    },
  );
  const masked = /[[{]/.test(text) ? unquoted.replace(NUMBER_IN_DATA, '?') : unquoted;

  // If the database's message ends in values or has a query, what the app has added to it may be more of them.
  const leadsToValues = (mark: string) => {
    const { was = '', is = '' } = quoted[mark.charCodeAt(1) - FIRST_NUMBER] ?? {};
    return was !== is && (was.startsWith(is) || is.includes(' - '));
  };
  const from = [...masked.matchAll(MARKS)].find(([mark]) => leadsToValues(mark))?.index ?? masked.length;
  return withoutWords(masked.slice(0, from), EMAIL_ADDRESS) + withoutWords(masked.slice(from), LIKE_A_VALUE);
}

function withoutWords(text: string, value: RegExp): string {
  return text.replace(/[^\s\ufdd1\ue000-\uf8ff]+/g, (word) => (value.test(word) ? '?' : word));
}
