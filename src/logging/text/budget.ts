// Keeps count of how much of one error has been searched for the log. A text is searched whole, or it is left out.
import type { Context } from '../../libraries/context';
import { placesOf } from '../../values/find';
import { MAX_COMPARED, MAX_LOGGED, MAX_SEARCHED, MAX_SEARCHED_WHOLE } from '../../values/limits';

/** Stands in the log for a text that could not be searched. */
export const LEFT_OUT = '[left out: too much to search]';

/** Starting a search takes about as long as reading this many characters. */
const COST_OF_TEXT = 10;
/** These start a URL or a named value. */
const OPENERS = ['=', '://', '":'];
/** Looking at one URL or name takes about as long as reading this many characters. */
const COST_OF_OPENER = 40;
/** A shorter text cannot be slow, whatever it has. */
const LIGHT = 200;
/** `makeRoom` frees this much of the budget. It is enough for a few short texts, even beside some thousands of secrets. */
const ROOM = { texts: 500, secrets: 100_000 };

function spentBy(context: Context): NonNullable<Context['spent']> {
  return (context.spent ??= { values: 0, texts: 0, secrets: 0 });
}

/** Pays for reading this many characters in the search for a library's values. It gives `false` if that is too many. */
export function payForValues(length: number, context: Context): boolean {
  return pay('values', length, length, context);
}

/** Pays for the search of a text for URLs and named values. It gives `false` if that costs too much. */
export function payForText(text: string, context: Context): boolean {
  const { length } = text;
  return (
    length <= MAX_SEARCHED_WHOLE && pay('texts', length, length + openersIn(text) * COST_OF_OPENER, context)
  );
}

/** Counts `count` more characters as compared in the search for secrets. It gives `false` once the total is over the limit. */
export function payForComparing(count: number, context: Context): boolean {
  return (spentBy(context).secrets += count) <= MAX_COMPARED;
}

function pay(search: 'values' | 'texts', length: number, cost: number, context: Context): boolean {
  const spent = spentBy(context);
  // Long texts get only a part of the budget, so that they leave some for the short ones.
  if (spent[search] + COST_OF_TEXT + cost > (length > MAX_LOGGED ? MAX_SEARCHED_WHOLE : MAX_SEARCHED))
    return false;
  spent[search] += COST_OF_TEXT + cost;
  return true;
}

/** Lets a few short texts be searched even if the budget is spent, such as a user's id after a large body. */
export function makeRoom(context: Context): void {
  const spent = spentBy(context);
  spent.texts = Math.min(spent.texts, MAX_SEARCHED - ROOM.texts);
  spent.secrets = Math.min(spent.secrets, MAX_COMPARED - ROOM.secrets);
}

function openersIn(text: string): number {
  if (text.length < LIGHT) return 0;
  const openers = text.includes(':') ? OPENERS : ['='];
  return openers.reduce((count, opener) => count + placesOf(opener, text).length, 0);
}
