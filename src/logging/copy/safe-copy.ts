// Makes the safe copy of anything thrown, which is all that the log gets of it. Submitted values go, and facts stay.
import { chainOf } from '../../libraries/chain';
import type { Context } from '../../libraries/context';
import { causeOf, type Link } from '../../libraries/link';
import { hasLostWords, saidBy } from '../../libraries/ownership';
import { sizeOfBinary } from '../../values/binary';
import { MAX_CAUSES } from '../../values/limits';
import { attempt, isError, isObject, isText, read, readText, type Members } from '../../values/read';
import { LEFT_OUT, makeRoom } from '../text/budget';
import { causesOf, type Causes } from '../text/causes';
import { cleanErrorText, cleanName, cleanNumber, cleanText, withoutValues } from '../text/clean';
import { describeObject, otherTextsOf } from './describe';
import { ownMembers } from './members';
import { NOT_FACTS, SafeError, SCALARS } from './safe-error';
import { safeStack } from './stack';

interface Copying {
  readonly causes: Causes;
  /** Whether the copy may have an error's own members, and the messages inside an object. */
  readonly isDebug: boolean;
  /** How many more errors the copy may show. */
  room: number;
}

/** Copies any thrown value, with its stack and its causes. */
export function safeError(thrown: unknown, context: Context = {}, isDebug = false): SafeError {
  const chain = chainOf(thrown, context);
  return copyOf(chain, { causes: causesOf(chain, context), isDebug, room: MAX_CAUSES });
}

/** Copies only the error's name, code and facts. */
export function briefError(error: unknown, context: Context): SafeError {
  return outlineOf(chainOf(error, context), context);
}

/** Cleans texts that may be the message of `thrown`, or may quote one of its causes. */
export function safeTexts(texts: readonly string[], thrown: unknown, context: Context): string[] {
  const chain = chainOf(thrown, context);
  const causes = causesOf(chain, context);
  return texts.map((text) =>
    cleanErrorText(text, causes, text === readText(thrown, 'message') ? chain : undefined),
  );
}

function copyOf(link: Link, copying: Copying): SafeError {
  const { error, library } = link;
  const { causes, isDebug } = copying;
  const { context } = causes;
  const clean = (text: string) => cleanErrorText(text, causes);
  const size = sizeOfBinary(error);
  if (size) return new SafeError('NonError', size);
  if (!isObject(error)) {
    const isFunction = typeof error === 'function';
    const text = isFunction ? `A function, ${readText(error, 'name') || 'with no name'}` : String(error);
    return new SafeError('NonError', clean(text));
  }

  const message = cleanErrorText(messageOf(link, copying), causes, link);
  // The reason comes before the facts, because a long query among those may use up the budget.
  const reason = reasonOf(link, message, causes);
  const copy = outlineOf(link, context, message);
  if (library.kind === 'unknown') {
    for (const [key, text] of otherTextsOf(error)) copy[key] = clean(text);
    if (isDebug) addMissing(copy, ownMembers(error, clean, context));
  }
  if (reason) copy.reason = reason;
  const stack = safeStack(link, copy, causes);
  if (stack) copy.stack = stack;

  // A library's error holds the same failure in several members, so only the first of those is shown.
  const cause = causeOf(link);
  const isShown = (each: Link) =>
    each === cause || each.heldAs === 'item' || library.kind === 'unknown' || library.kind === 'middleware';
  const errors: SafeError[] = [];
  for (const inner of link.inner) {
    if (!isShown(inner) || copying.room-- <= 0) continue;
    if (inner === cause) adopt(copy, copyOf(inner, copying), repeatsCause(link, inner));
    else errors.push(copyOf(inner, copying));
  }
  if (errors.length > 0) copy.errors = errors;
  return copy;
}

/** Gives the database's own words, if the cleaned `message` was left out or the app has replaced it. */
function reasonOf(link: Link, message: string, causes: Causes): string | undefined {
  if (link.library.kind !== 'database') return undefined;
  const isLost = message === LEFT_OUT || hasLostWords(readText(link.error, 'message') ?? '', link);
  const said = isLost && saidBy(link);
  if (!said) return undefined;
  makeRoom(causes.context);
  return cleanErrorText(said, causes, link);
}

/** Gives the link's message. An object that has none is described. */
function messageOf(link: Link, copying: Copying): string {
  const { error, library } = link;
  const cause = causeOf(link);
  const ofCause = () =>
    isObject(cause?.error)
      ? withoutValues(messageOf(cause, copying), copying.causes, cause)
      : readText(cause, 'error');
  return (
    readText(error, 'message') ??
    sizeOfBinary(error) ??
    describeObject(error as object, library, copying.isDebug, ofCause)
  );
}

/** Whether the error says all that its cause says. Waterline, for one, throws a copy of an error with the same stack. */
function repeatsCause({ error, library }: Link, cause: Link): boolean {
  const isSame = (key: string) => isText(read(error, key)) && read(error, key) === read(cause.error, key);
  return (
    (isSame('message') && isSame('stack')) ||
    attempt(() => library.copiesWrapped?.(error as Members)) === true
  );
}

function outlineOf(link: Link, context: Context, message?: string): SafeError {
  const { error, library } = link;
  const name = readText(error, 'name') ?? (isError(error) ? 'Error' : 'NonError');
  const copy = new SafeError(cleanName(name), message);
  const facts = library.facts && attempt(() => library.facts!(error as Members, link));
  for (const key of SCALARS) addFact(copy, key, read(error, key), undefined);
  for (const key in facts) addFact(copy, key, facts[key], SCALARS.includes(key) ? undefined : context);
  return copy;
}

/** Adds a cleaned fact. A code or a status is given no `context`, so that no client can blank it by sending it as a secret. */
function addFact(owner: Members, key: string, fact: unknown, context: Context | undefined): void {
  if (typeof fact === 'number') owner[key] = context ? cleanNumber(fact, context) : fact;
  else if (isText(fact)) owner[key] = context ? cleanText(fact, context) : cleanName(fact);
  else if (key === 'upstream' && isObject(fact)) {
    const call: Members = {};
    for (const name in fact) addFact(call, name, fact[name], context);
    if (Object.keys(call).length > 0) owner[key] = call;
  }
}

/**
 * Gives a copy its cause. The copy takes the cause's facts and code too, because pino keeps only the message and the
 * stack of a cause.
 */
function adopt(copy: SafeError, cause: SafeError, isRepeat: boolean): void {
  addMissing(copy, Object.fromEntries(Object.entries(cause).filter(([key]) => !NOT_FACTS.has(key))));
  const { code } = cause;
  if (code !== undefined && code !== copy.code) copy[copy.code === undefined ? 'code' : 'causeCode'] = code;
  const shown = isRepeat ? cause.cause : cause;
  if (shown) copy.cause = shown;
}

function addMissing(copy: SafeError, members: Members): void {
  for (const [key, value] of Object.entries(members)) if (!(key in copy)) copy[key] = value;
}
