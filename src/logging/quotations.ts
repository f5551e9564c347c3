// Sets aside the parts of a text that quote a cause. Each is cleaned by the rules of its own library, and what remains is
// judged without it. So no word of the app's can change how a database's message is read.
import { isCopyOf } from '../libraries/ownership';
import { find } from '../values/find';
import { MAX_QUOTATIONS } from '../values/limits';

/** A text of an error in the chain, and what is left of it without its values. */
export interface Quotation {
  readonly was: string;
  readonly is: string;
  /** Whether a database's error is behind the text, and shows that values were involved. A timeout does not. */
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
  // A library's rules may have cut a mark in two.
  return text.replace(
    /\ufdd1[\ue000-\uf8ff]?/g,
    (mark) => quoted[mark.charCodeAt(1) - FIRST_NUMBER]?.is ?? '',
  );
}

/** Gives each cleaned quotation on a line of its own, after the words that lead into it, such as `Caused by: Error: `. */
export function onlyQuotations({ text, quoted }: Marked): string {
  const leads = text.split(MARKS);
  const lines = [...text.matchAll(MARKS)].map(
    ([mark], index) => `\n${LEAD_AT_END.exec(leads[index]!.slice(-MAX_LEAD))?.[1] ?? ''}${mark}`,
  );
  return withoutMarks(lines.join(''), quoted);
}

/** Changes each stretch of the text around the marks. `before` is the quotation that the stretch follows. */
export function mapStretches(
  { text, quoted }: Marked,
  change: (stretch: string, before?: Quotation) => string,
): string {
  const [first = '', ...rest] = text.split(MARK);
  const changed = rest.map(
    (part) => part.charAt(0) + change(part.slice(1), quoted[part.charCodeAt(0) - FIRST_NUMBER]),
  );
  return [change(first), ...changed].join(MARK);
}
