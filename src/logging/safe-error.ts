import { inspect } from 'node:util';
import { bugInside, identify, type Memory } from '../libraries/identify';
import { scrubbed } from '../libraries/text';
import { framesOf } from '../values/frames';
import { attempt, isError, isList, isObject, isText, read, readText, type Members } from '../values/read';
import { loggable, oneLine } from './text';

const MAX_CAUSES = 10;
const SCALARS = ['code', 'errno', 'syscall', 'status', 'statusCode'] as const;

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
const FACTS = ['sqlState', 'table', 'column', 'constraint', 'query'];

/** The allow-listed part of an error: no request configuration, headers, bodies or SQL parameters. */
export class SafeError {
  declare stack?: string;
  declare cause?: SafeError;
  /** The members of an `AggregateError`, or of a thrown array. */
  declare errors?: SafeError[];
  [scalar: string]: unknown;

  constructor(
    public name: string,
    public message: string,
  ) {}

  static {
    // pino reports the constructor's name as the error's type, and without one its `name`.
    Object.defineProperty(this.prototype, 'constructor', { value: undefined });
  }

  /** For text loggers. Every line but the first is indented, so none can pass for a record. */
  toString(): string {
    const { name, message, stack = '', code, errors = [], cause } = this;
    const heading = message ? `${name}: ${message}` : name;
    const whole = stack && stack.includes(message) ? stack : `${heading}\n${stack}`.trimEnd();
    const [first = '', ...rest] = whole.split('\n').map(oneLine);
    return [
      typeof code === 'string' || typeof code === 'number' ? `${first} [${oneLine(String(code))}]` : first,
      ...rest.map((line) => (/^\s+at /.test(line) ? line : `  | ${line}`)),
      ...(cause ? [] : FACTS).flatMap((key) =>
        isText(this[key]) ? `  | ${key}: ${oneLine(this[key])}` : [],
      ),
      ...errors.map((member) => `  Including ${member.toString()}`),
      ...(cause ? [`  Caused by ${cause.toString()}`] : []),
    ].join('\n');
  }

  [inspect.custom](): string {
    return this.toString();
  }
}

interface Copying {
  readonly memory: Memory;
  readonly seen: Set<unknown>;
  /** Messages that had values taken out, and what is left of them. A wrapper often quotes its cause. */
  readonly reworded: [was: string, is: string][];
}

/** A copy of any thrown value, with its stack and up to ten causes. */
export function safeError(thrown: unknown, memory: Memory = {}): SafeError {
  return copyOf(thrown, { memory, seen: new Set(), reworded: [] });
}

function copyOf(thrown: unknown, copying: Copying): SafeError {
  const { memory, seen, reworded } = copying;
  seen.add(thrown);
  if (!isObject(thrown)) return new SafeError('NonError', describePrimitive(thrown));

  const fits = (next: unknown) => next !== undefined && !seen.has(next) && seen.size <= MAX_CAUSES;
  const next = causeOf(thrown, memory);
  const cause = fits(next) ? copyOf(next, copying) : undefined;
  const errors = membersOf(thrown).flatMap((member) => (fits(member) ? copyOf(member, copying) : []));

  const given = readText(thrown, 'message') ?? describeObject(thrown);
  let message = scrubbed(given, thrown, memory);
  if (message === given) for (const [was, is] of reworded.toReversed()) message = message.split(was).join(is);
  if (message !== given && given) reworded.push([given, message]);

  const copy = briefError(thrown, message);
  for (const [key, fact] of Object.entries(attempt(() => identify(thrown, memory).facts?.(thrown)) ?? {}))
    if (isText(fact) || typeof fact === 'number') copy[key] = isText(fact) ? loggable(fact) : fact;
  // Libraries repeat the message in the stack, and append their causes' to it.
  const stack = reworded.length > 0 ? stackFor(copy, framesOf(thrown)) : readText(thrown, 'stack');
  if (stack) copy.stack = loggable(stack);
  if (cause) copy.cause = cause;
  if (errors.length > 0) copy.errors = errors;
  return copy;
}

function stackFor({ name, message }: SafeError, frames: string): string {
  return frames && `${name}: ${message}${frames}`;
}

function causeOf(thrown: Members, memory: Memory): unknown {
  const cause = attempt(() => identify(thrown, memory).wraps?.(thrown)) ?? read(thrown, 'cause');
  if (cause !== undefined) return cause;
  return HOLDERS.map((key) => read(thrown, key)).find(isError) ?? bugInside(thrown, memory);
}

function membersOf(thrown: object): readonly unknown[] {
  const members = read(thrown, 'name') === 'AggregateError' ? read(thrown, 'errors') : thrown;
  // Other things in an array may be anything, such as the rows that failed.
  const isWanted = (member: unknown) => members !== thrown || isError(member);
  return (
    attempt(() => (isList(members) ? Array.from(members.slice(0, MAX_CAUSES)).filter(isWanted) : [])) ?? []
  );
}

/** What kind of error it is, under a message of the caller's choice. */
export function briefError(error: unknown, message: string): SafeError {
  const name = readText(error, 'name') ?? (isError(error) ? 'Error' : 'NonError');
  const copy = new SafeError(loggable(name), loggable(message));
  for (const key of SCALARS) {
    const value = read(error, key);
    if (typeof value === 'number') copy[key] = value;
    else if (typeof value === 'string') copy[key] = loggable(value);
  }
  return copy;
}

function describePrimitive(value: unknown): string {
  return typeof value === 'function' ? 'A function' : loggable(scrubbed(String(value), undefined));
}

function describeObject(value: object): string {
  if (attempt(() => isList(value))) return `An array of length ${String(read(value, 'length'))}`;
  const told = MESSAGE_KEYS.map((key) => read(value, key)).find(isText);
  if (told) return told;
  return `An object with the keys [${attempt(() => Object.keys(value).slice(0, 20).join(', ')) ?? ''}]`;
}
