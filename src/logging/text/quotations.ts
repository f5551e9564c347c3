// Sets aside the parts of a text that quote a cause. Each is cleaned by the rules of its own library, and what remains is
// judged without it. So no word of the app's can change how a database's message is read.
import { isCopyOf } from '../../libraries/ownership';
import { find } from '../../values/find';
import { MAX_QUOTATIONS } from '../../values/limits';
import { QUOTATION } from '../../values/marks';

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

/** The character after a mark numbers its quotation, from this one on. */
const FIRST_NUMBER = 0xe000;

/** Matches a line of nothing but words that ends in a colon. */
const LEAD_AT_END = /\n([A-Za-z: ]*: )$/;
const MAX_LEAD = 100;

/** `sources` has the longest last. This gives nothing if the text quotes them too often. */
export function withMarks<Source extends { readonly text: string }>(
  given: string,
  sources: readonly Source[],
  quotationOf: (source: Source) => Quotation | undefined,
): Marked | undefined {
  let text = given.includes(QUOTATION) ? given.replaceAll(QUOTATION, '\ufffd') : given;
  const quoted: Quotation[] = [];
  // The longest goes first, because it may quote a shorter one itself.
  for (let index = sources.length - 1; index >= 0; index--) {
    const quotation = isCopyOf(sources[index]!.text, text) && quotationOf(sources[index]!);
    if (!quotation) continue;
    let [marked, from] = ['', 0];
    for (let at; (at = find(text, quotation.was, from)) !== -1; from = at + quotation.was.length) {
      if (at === undefined || quoted.length === MAX_QUOTATIONS) return undefined;
      marked += text.slice(from, at) + QUOTATION + String.fromCharCode(FIRST_NUMBER + quoted.length);
      quoted.push(quotation);
    }
    text = marked + text.slice(from);
  }
  return { text, quoted };
}

/** Splits a text at its marks. Each stretch comes with the quotation that it follows, which the first has none of. */
export function stretchesOf({
  text,
  quoted,
}: Marked): { before?: Quotation | undefined; mark: string; text: string }[] {
  const [first = '', ...rest] = text.split(QUOTATION);
  const stretches = rest.map((part) => {
    const before = quoted[part.charCodeAt(0) - FIRST_NUMBER];
    // A library's rules may have cut a mark in two.
    return before ? { before, mark: QUOTATION + part[0], text: part.slice(1) } : { mark: '', text: part };
  });
  return [{ mark: '', text: first }, ...stretches];
}

/** Puts the cleaned quotations in the place of their marks. */
export function fillQuotations(text: string, { quoted }: Marked): string {
  if (quoted.length === 0) return text;
  return stretchesOf({ text, quoted })
    .map((stretch) => (stretch.before?.is ?? '') + stretch.text)
    .join('');
}

/** Gives each cleaned quotation on a line of its own, after the words that lead into it, such as `Caused by: Error: `. */
export function onlyQuotations(marked: Marked): string {
  const stretches = stretchesOf(marked);
  const leadOf = (index: number) => LEAD_AT_END.exec(stretches[index]!.text.slice(-MAX_LEAD))?.[1] ?? '';
  return stretches
    .slice(1)
    .map(({ before }, index) => `\n${leadOf(index)}${before!.is}`)
    .join('');
}
