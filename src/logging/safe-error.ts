import { inspect } from 'node:util';
import { attempt, isError, isList, isObject, read, readText } from '../values/read';
import { loggable, oneLine } from './text';

const MAX_CAUSES = 10;
const SCALARS = ['code', 'errno', 'syscall', 'status', 'statusCode'] as const;

/** The allow-listed part of an error: no request configuration, headers, bodies or SQL parameters. */
export class SafeError {
  declare stack?: string;
  declare cause?: SafeError;
  /** The members of an `AggregateError`. */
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
      ...errors.map((member) => `  Including ${member.toString()}`),
      ...(cause ? [`  Caused by ${cause.toString()}`] : []),
    ].join('\n');
  }

  [inspect.custom](): string {
    return this.toString();
  }
}

/** A copy of any thrown value, with its stack and up to ten causes. */
export function safeError(thrown: unknown, seen = new Set<unknown>()): SafeError {
  seen.add(thrown);
  if (!isObject(thrown)) return new SafeError('NonError', describePrimitive(thrown));

  const copy = briefError(thrown, readText(thrown, 'message') ?? describeKeys(thrown));
  const stack = readText(thrown, 'stack');
  if (stack) copy.stack = loggable(stack);
  if (readText(thrown, 'type') === 'entity.parse.failed') hideMessage(copy);

  const fits = (next: unknown) => next !== undefined && !seen.has(next) && seen.size <= MAX_CAUSES;
  // Sequelize keeps the driver's error as `original`.
  const cause = read(thrown, 'cause') ?? read(thrown, 'original');
  if (fits(cause)) copy.cause = safeError(cause, seen);

  const members = copy.name === 'AggregateError' && read(thrown, 'errors');
  for (const member of attempt(() => (isList(members) ? members.slice(0, MAX_CAUSES) : [])) ?? []) {
    if (fits(member)) (copy.errors ??= []).push(safeError(member, seen));
  }
  return copy;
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

/** A body parser's message quotes the body. */
function hideMessage(copy: SafeError): void {
  copy.message = 'The request body could not be parsed';
  delete copy.stack;
}

function describePrimitive(value: unknown): string {
  return typeof value === 'function' ? 'A function' : loggable(String(value));
}

function describeKeys(value: object): string {
  return `An object with the keys [${attempt(() => Object.keys(value).slice(0, 20).join(', ')) ?? ''}]`;
}
