// What the log may have of anything thrown: values go, and facts stay.
import { causeOf, MAX_CAUSES, membersOf } from '../libraries/causes';
import { identify, type Memory } from '../libraries/identify';
import { scrubbed } from '../libraries/text';
import { framesOf } from '../values/frames';
import { attempt, isError, isObject, isText, read, readText, type Members } from '../values/read';
import { describeObject } from './describe';
import { ownMembers } from './members';
import { NOT_FACTS, SafeError, SCALARS } from './safe-error';
import { redactError } from './secrets/redact';
import type { Subject } from './secrets/subject';
import { loggable } from './text';

interface Copying {
  readonly memory: Memory;
  /** Whether the copy may have an error's own members, and the messages inside an object. */
  readonly isDebug: boolean;
  readonly seen: unknown[];
  /** Messages that had values taken out, and what is left of them. A wrapper often quotes its cause. */
  readonly reworded: [was: string, is: string][];
}

/** A copy of any thrown value, with its stack and up to ten causes. The request has no say until it is finished. */
export function safeError(thrown: unknown, subject: Subject = {}, isDebug = false): SafeError {
  return redactError(copyOf(thrown, { memory: subject, isDebug, seen: [], reworded: [] }), subject);
}

/** What kind of error it is and its facts, under a message of the caller's choice. */
export function briefError(error: unknown, message: string | undefined, subject: Subject): SafeError {
  return redactError(outlineOf(error, message, subject), subject);
}

function copyOf(thrown: unknown, copying: Copying): SafeError {
  const { memory, seen, reworded } = copying;
  seen.push(thrown);
  if (!isObject(thrown)) {
    const text =
      typeof thrown === 'function'
        ? `A function, ${readText(thrown, 'name') || 'with no name'}`
        : String(thrown);
    return new SafeError('NonError', loggable(scrubbed(text, undefined)));
  }

  const fits = (next: unknown) => next !== undefined && !seen.includes(next) && seen.length <= MAX_CAUSES;
  const next = causeOf(thrown, memory);
  const cause = fits(next) ? copyOf(next, copying) : undefined;
  const errors = membersOf(thrown).flatMap((member) => (fits(member) ? copyOf(member, copying) : []));

  const given =
    readText(thrown, 'message') ?? describeObject(thrown, memory, copying.isDebug, cause?.message);
  let message = scrubbed(given, thrown, memory);
  if (message === given) for (const [was, is] of reworded.toReversed()) message = message.split(was).join(is);
  if (message !== given && given) reworded.push([given, message]);

  const copy = outlineOf(thrown, message, memory);
  const stack = readText(thrown, 'stack');
  // Libraries repeat the message in the stack, and append their causes' to it.
  if (stack && reworded.length === 0) copy.stack = loggable(stack);
  else if (stack) {
    const frames = framesOf(thrown);
    if (frames) copy.stack = loggable(`${copy.name}: ${copy.message}${frames}`);
  }
  if (copying.isDebug && identify(thrown, memory).kind === 'unknown') addMissing(copy, ownMembers(thrown));
  if (cause) adopt(copy, cause);
  if (errors.length > 0) copy.errors = errors;
  return copy;
}

function outlineOf(error: unknown, message: string | undefined, memory: Memory): SafeError {
  const name = readText(error, 'name') ?? (isError(error) ? 'Error' : 'NonError');
  const copy = new SafeError(loggable(name), message && loggable(message));
  for (const key of SCALARS) addFact(copy, key, read(error, key));

  const library = identify(error, memory);
  const facts = library.facts && attempt(() => library.facts!(error as Members));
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

/** It takes the cause's facts and code too, since pino keeps only the message and the stack of a cause. */
function adopt(copy: SafeError, cause: SafeError): void {
  addMissing(copy, Object.fromEntries(Object.entries(cause).filter(([key]) => !NOT_FACTS.has(key))));
  const { code } = cause;
  if (code !== undefined && code !== copy.code) copy[copy.code === undefined ? 'code' : 'causeCode'] = code;
  copy.cause = cause;
}

function addMissing(copy: SafeError, members: Members): void {
  for (const [key, value] of Object.entries(members)) if (!(key in copy)) copy[key] = value;
}
