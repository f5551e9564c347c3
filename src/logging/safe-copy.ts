// Makes the safe copy of anything thrown, which is all that the log gets of it. Submitted values go, and facts stay.
import { chainOf } from '../libraries/chain';
import type { Context } from '../libraries/context';
import type { Link } from '../libraries/link';
import { isCopyOf } from '../libraries/ownership';
import { scrubbed } from '../libraries/text';
import { framesOf } from '../values/frames';
import { attempt, isError, isObject, isText, read, readText, type Members } from '../values/read';
import { describeObject, otherTextsOf } from './describe';
import { ownMembers } from './members';
import { NOT_FACTS, SafeError, SCALARS } from './safe-error';
import { redactError, redactText } from './secrets/redact';
import { loggable } from './text';

interface Copying {
  readonly context: Context;
  /** Whether the copy may have an error's own members, and the messages inside an object. */
  readonly isDebug: boolean;
  /** The messages that had values taken out, each with what is left of it. A wrapper often quotes its cause. */
  readonly reworded: [was: string, is: string][];
}

/** Copies any thrown value, with its stack and its causes. The request's secrets are taken out last of all. */
export function safeError(thrown: unknown, context: Context = {}, isDebug = false): SafeError {
  return redactError(copyOf(chainOf(thrown, context), { context, isDebug, reworded: [] }), context);
}

/** Copies only the error's name, code and facts. */
export function briefError(error: unknown, context: Context): SafeError {
  return redactError(outlineOf(chainOf(error, context)), context);
}

/** Cleans texts that may be the message of `thrown`, or may quote one of its causes. */
export function safeTexts(texts: readonly string[], thrown: unknown, context: Context): string[] {
  const copying = { context, isDebug: false, reworded: [] };
  for (const cause of chainOf(thrown, context).causes) copyOf(cause, copying);
  const ownerOf = (text: string) => (text === readText(thrown, 'message') ? thrown : undefined);
  return texts.map((text) => redactText(loggable(cleaned(text, ownerOf(text), copying)), context));
}

function copyOf(link: Link, copying: Copying): SafeError {
  const { error, library, causes, members } = link;
  const { isDebug, reworded } = copying;
  if (!isObject(error)) {
    const text =
      typeof error === 'function'
        ? `A function, ${readText(error, 'name') || 'with no name'}`
        : String(error);
    return new SafeError('NonError', loggable(scrubbed(text, undefined)));
  }

  // Only the first cause is shown. The others are copied too, because the message may quote any of them.
  const [cause] = causes.map((each) => copyOf(each, copying));
  const errors = members.map((member) => copyOf(member, copying));

  const given = readText(error, 'message') ?? describeObject(error, library, isDebug, cause?.message);
  const message = cleaned(given, error, copying);
  const copy = outlineOf(link, message);
  if (library.kind === 'unknown') {
    for (const [key, text] of otherTextsOf(error, given))
      addFact(copy, key, cleaned(text, undefined, copying));
    if (isDebug) addMissing(copy, ownMembers(error));
  }
  if (message !== given && given) reworded.push([given, message]);

  const stack = readText(error, 'stack');
  // Libraries repeat the message in the stack, and append their causes' messages to it.
  if (stack && reworded.length === 0) copy.stack = loggable(stack);
  else if (stack) {
    const frames = framesOf(error);
    if (frames) copy.stack = loggable(`${copy.name}: ${copy.message}${frames}`);
  }
  if (cause) adopt(copy, cause, repeatsCause(link));
  if (errors.length > 0) copy.errors = errors;
  return copy;
}

/** Takes the values out of a text that `error` carries. */
function cleaned(text: string, error: unknown, { context, reworded }: Copying): string {
  return reworded.reduceRight(
    (rest, [was, is]) => (isCopyOf(was, rest) ? rest.split(was).join(is) : rest),
    scrubbed(text, error, context),
  );
}

/** Whether the error says all that its cause says. Waterline, for one, throws a copy of an error with the same stack. */
function repeatsCause({ error, library, causes: [cause] }: Link): boolean {
  const isSame = (key: string) => isText(read(error, key)) && read(error, key) === read(cause?.error, key);
  return (
    (isSame('message') && isSame('stack')) ||
    attempt(() => library.copiesWrapped?.(error as Members)) === true
  );
}

function outlineOf(link: Link, message?: string): SafeError {
  const { error, library } = link;
  const name = readText(error, 'name') ?? (isError(error) ? 'Error' : 'NonError');
  const copy = new SafeError(loggable(name), message && loggable(message));
  for (const key of SCALARS) addFact(copy, key, read(error, key));

  const facts = library.facts && attempt(() => library.facts!(error as Members, link));
  for (const key in facts) addFact(copy, key, facts[key]);
  return copy;
}

function addFact(owner: Members, key: string, fact: unknown): void {
  if (typeof fact === 'number') owner[key] = fact;
  else if (isText(fact)) owner[key] = loggable(fact);
  else if (key === 'upstream' && isObject(fact)) {
    const call: Members = {};
    for (const name in fact) addFact(call, name, fact[name]);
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
