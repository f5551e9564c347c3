// Keeps count of how much of one error has been searched for the log.
import type { Context } from '../libraries/context';
import { MAX_LOGGED, MAX_SEARCHED, MAX_SEARCHED_WHOLE } from '../values/limits';

/** Stands in the log for a text that could not be searched. */
export const LEFT_OUT = '[left out: too much to search]';

/** Starting a search takes about as long as reading this many characters. */
const COST_OF_TEXT = 10;
/** These start a URL or a named value, which may go on for any length. */
export const OPENERS = ['=', '://', '":'];
/** Looking at one URL or name takes about as long as reading this many characters. */
const COST_OF_OPENER = 40;
/** A shorter text cannot be slow, whatever it has. */
const LIGHT = 200;
const ROOM = 500;

export function spentBy(context: Context): NonNullable<Context['spent']> {
  return (context.spent ??= { values: 0, texts: 0, secrets: 0 });
}

/**
 * Pays for the search of a text, and says how much of it may be searched. The search for a library's values and the one
 * for URLs and names each have a budget. `weight` is how many times as slow as plain words the text is to search.
 */
export function allowanceFor(
  length: number,
  search: 'values' | 'texts',
  context: Context,
  weight = 1,
): 'whole' | 'cut' | 'none' {
  const spent = spentBy(context);
  const isWhole = length <= MAX_LOGGED || spent[search] + length * weight <= MAX_SEARCHED_WHOLE;
  const cost = COST_OF_TEXT + (isWhole ? length : MAX_LOGGED) * weight;
  if (spent[search] + cost > MAX_SEARCHED) return 'none';
  spent[search] += cost;
  return isWhole ? 'whole' : 'cut';
}

/** Lets a few short texts be searched even if the budget is spent, such as a user's id after a large body. */
export function makeRoom(context: Context): void {
  const spent = spentBy(context);
  spent.texts = Math.min(spent.texts, MAX_SEARCHED - ROOM);
}

/** Gives the `weight` of a text in the search for URLs and names. */
export function weightOf(text: string): number {
  if (text.length < LIGHT) return 1;
  const sample = text.slice(0, MAX_SEARCHED_WHOLE);
  let count = 0;
  for (const opener of sample.includes(':') ? OPENERS : ['='])
    for (let at = sample.indexOf(opener); at !== -1; at = sample.indexOf(opener, at + 1)) count++;
  return 1 + (count * COST_OF_OPENER) / sample.length;
}
