// All that can happen to a text on its way to the log, in order. docs/architecture.md follows one error through it.
// A text that would cost too much to search whole is left out.
import type { Context } from '../../libraries/context';
import type { Link } from '../../libraries/link';
import { isAppsMessage } from '../../libraries/ownership';
import { maskLibraryValues } from '../../libraries/text';
import { REDACTED } from '../../values/marks';
import { once } from '../../values/remember';
import { maskValuesBeside } from './beside';
import { LEFT_OUT, payForText, payForValues } from './budget';
import { earlierResults, isBesideDatabase, librariesBehind, markQuotations, type Causes } from './causes';
import { hidePathTokens } from './paths';
import { fillQuotations } from './quotations';
import { IN_MESSAGE, type Reach } from './secrets/reach';
import { maskSubmitted, redactSecrets } from './secrets/redact';
import { shorten } from './shorten';
import { withoutUrlCredentials, withoutUrlSecrets } from './urls';

/** Cleans an error's message or stack for the log. `owner` is the link of the error that the text belongs to, if any. */
export function cleanErrorText(text: string, causes: Causes, owner?: Link): string {
  const { context } = causes;
  const cleaned = cleanText(withoutValues(text, causes, owner), context);
  // A refusal often quotes the input in words that we do not know, and nobody has asked for its sample.
  return context.isSample && cleaned !== LEFT_OUT ? (maskSubmitted(cleaned, context) ?? LEFT_OUT) : cleaned;
}

/** Steps 1 to 3 take out the values that libraries quote. A cause that a text quotes takes only these by itself. */
export function withoutValues(text: string, causes: Causes, owner?: Link): string {
  return once(earlierResults(causes, owner), text, () => {
    const marked = markQuotations(text, causes, owner, withoutValues);
    if (!marked || !payForValues(marked.text.length, causes.context)) return LEFT_OUT;
    const isApps = owner !== undefined && isAppsMessage(text, owner);
    const libraries = librariesBehind(text, marked, isApps ? undefined : owner?.library);
    let masked = marked.text;
    if (libraries.length > 0) masked = maskLibraryValues(masked, libraries, owner?.error);
    else if (isBesideDatabase(marked, isApps ? owner.library : undefined))
      masked = maskValuesBeside(marked, causes.context);
    return fillQuotations(masked, marked);
  });
}

/** Steps 4 to 7 take out the secrets, and shorten the text. A path, a fact or an app's field takes only these. */
export function cleanText(text: string, context: Context, rules = AS_MESSAGE): string {
  const isWorthKeeping = rules === AS_MESSAGE && text.length >= WORTH_KEEPING;
  return once(isWorthKeeping ? (context.cleanTexts ??= new Map<string, string>()) : undefined, text, () => {
    if (!payForText(text, context)) return LEFT_OUT;
    const plain = rules.isAppsField ? withoutUrlCredentials(text) : withoutUrlSecrets(text);
    const redacted = redactSecrets(plain, context, rules.reach);
    const hidden = redacted && hidePathTokens(redacted, context, rules.isAppsField);
    return hidden === undefined ? LEFT_OUT : shorten(hidden);
  });
}

/** A shorter text is cleaned again sooner than it is looked up. */
const WORTH_KEEPING = 1000;

export interface Rules {
  /** Where the request's secrets count. Without this, they are not sought. */
  readonly reach?: Reach;
  /** Whether the app has asked to have the text logged. A URL then keeps its query, and a path all but its named secrets. */
  readonly isAppsField?: boolean;
}

const AS_MESSAGE: Rules = { reach: IN_MESSAGE };

/**
 * Cleans an error's name or code. These say which error it is, so no client may blank them, either by sending them as a
 * secret or by using up the budget.
 */
export function cleanName(text: string): string {
  return /^\w{0,100}$/.test(text) ? text : cleanText(text, {}, {});
}

export function cleanNumber(number: number, context: Context, rules?: Rules): number | string {
  const text = cleanText(String(number), context, rules);
  return text === String(number) ? number : text === LEFT_OUT ? LEFT_OUT : REDACTED;
}
