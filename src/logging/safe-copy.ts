// What the log may have of anything thrown: values go, and facts stay.
import { bugInside, identify, type Memory } from '../libraries/identify';
import { scrubbed } from '../libraries/text';
import { framesOf } from '../values/frames';
import { attempt, isError, isList, isObject, isText, read, readText, type Members } from '../values/read';
import { ownMembers } from './members';
import { NOT_FACTS, SafeError, SCALARS } from './safe-error';
import { redactError, type Subject } from './secrets/redact';
import { loggable } from './text';

const MAX_CAUSES = 10;

/** Where a thrown object that has no message says what went wrong. */
const MESSAGE_KEYS = [
  'error',
  'err',
  'reason',
  'msg',
  'errorMessage',
  'error_description',
  'description',
  'title',
];
/** Where an error that has no `cause` may keep one. */
const HOLDERS = ['original', 'raw', 'error', 'err', 'reason'];

interface Copying {
  readonly memory: Memory;
  readonly withMembers: boolean;
  readonly seen: unknown[];
  /** Messages that had values taken out, and what is left of them. A wrapper often quotes its cause. */
  readonly reworded: [was: string, is: string][];
}

/** A copy of any thrown value, with its stack and up to ten causes. The request has no say until it is finished. */
export function safeError(thrown: unknown, subject: Subject = {}, withMembers = false): SafeError {
  return redactError(copyOf(thrown, { memory: subject, withMembers, seen: [], reworded: [] }), subject);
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

  const given = readText(thrown, 'message') ?? describeObject(thrown, memory);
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
  if (copying.withMembers && identify(thrown, memory).kind === 'unknown')
    addMissing(copy, ownMembers(thrown));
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

/** It takes the cause's facts too, since pino keeps only the message and the stack of a cause. */
function adopt(copy: SafeError, cause: SafeError): void {
  addMissing(copy, Object.fromEntries(Object.entries(cause).filter(([key]) => !NOT_FACTS.has(key))));
  copy.cause = cause;
}

function addMissing(copy: SafeError, members: Members): void {
  for (const [key, value] of Object.entries(members)) if (!(key in copy)) copy[key] = value;
}

function causeOf(thrown: unknown, memory: Memory): unknown {
  const library = identify(thrown, memory);
  const cause = (library.wraps && attempt(() => library.wraps!(thrown as Members))) ?? read(thrown, 'cause');
  // Meilisearch's is the body that it received.
  if (cause !== undefined) return library.kind === 'client' && !isError(cause) ? undefined : cause;
  for (const key of HOLDERS) if (isError(read(thrown, key))) return read(thrown, key);
  return bugInside(thrown, memory);
}

function membersOf(thrown: object): readonly unknown[] {
  const members = read(thrown, 'name') === 'AggregateError' ? read(thrown, 'errors') : thrown;
  // Other things in an array may be anything, such as the rows that failed.
  const isWanted = (member: unknown) => members !== thrown || isError(member);
  return (
    attempt(() => (isList(members) ? Array.from(members.slice(0, MAX_CAUSES)).filter(isWanted) : [])) ?? []
  );
}

function describeObject(value: object, memory: Memory): string {
  if (attempt(() => isList(value))) return `An array of length ${String(read(value, 'length'))}`;
  const told = MESSAGE_KEYS.map((key) => read(value, key)).find(isText);
  if (told) return told;
  if (identify(value, memory).kind === 'client') return "Another server's response";
  return `An object with the keys [${attempt(() => Object.keys(value).slice(0, 20).join(', ')) ?? ''}]`;
}
