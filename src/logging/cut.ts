// Cuts a text that is too long to search whole. What a cut splits can no longer be recognised, so it goes here.
import type { Context } from '../libraries/context';
import { MAX_LOGGED } from '../values/limits';
import { OPENERS } from './budget';
import { maskOf, REDACTED, type Mask } from './secrets/mask';
import type { Reach } from './secrets/search';

/** Secrets are sought this far beyond a cut, which is more than it takes to know one by its start or its end. */
const MARGIN = 100;
const KEPT = MAX_LOGGED / 2 - MARGIN;
/** A parser quotes no more of its input than this. */
const EXCERPT = 64;

/** Gives the start of a long text, or nothing if the budget does not allow even that. */
export function startOf(text: string, context: Context, reach: Reach | undefined): string | undefined {
  const mask = maskOf(text.slice(0, KEPT + MARGIN), context, reach);
  if (!mask) return undefined;
  const quote = text.slice(KEPT - EXCERPT, KEPT).search(/["']/);
  const cut = quote === -1 ? KEPT : KEPT - EXCERPT + quote;
  const start = splits(mask, cut)
    ? text.slice(0, mask.lastIndexOf(0, cut) + 1) + REDACTED
    : text.slice(0, cut);

  // A URL that has lost its `@` would show its password.
  const lastWord = start.search(/(?<!\S)\S*$/);
  const url = start.indexOf('://', lastWord);
  return url === -1 ? start : start.slice(0, url + '://'.length);
}

/** Gives the end of a long text. It is empty if something that is not logged may have begun before it. */
export function endOf(text: string, context: Context, reach: Reach | undefined): string {
  const end = text.slice(-KEPT - MARGIN);
  const mask = maskOf(end, context, reach);
  const from = mask && (splits(mask, MARGIN) ? mask.indexOf(0, MARGIN) : MARGIN);
  if (from === undefined || from === -1) return '';
  const before = text.slice(0, text.length - end.length + from + 2);
  if (OPENERS.some((opener) => before.includes(opener))) return '';
  return (from > MARGIN ? REDACTED : '') + end.slice(from);
}

function splits(mask: Mask, at: number): boolean {
  return mask[at - 1] === 1 && mask[at] === 1;
}
