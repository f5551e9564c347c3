import { inspect } from 'node:util';
import { isText, type Members } from '../../values/read';
import { oneLine } from '../text/shorten';

/** These members are copied from any error. */
export const SCALARS = ['code', 'errno', 'syscall', 'status', 'statusCode'];
/** These members describe one error itself. Any other member is a fact, which the error's wrapper has too. */
export const NOT_FACTS = new Set(['name', 'message', 'stack', 'cause', 'errors', ...SCALARS]);

/** This is `inspect.custom`. With that name, our declarations would need Node's types, which an app may not have. */
const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/** The safe copy of an error. It has no request configuration, headers, bodies or SQL parameters. */
export class SafeError {
  name: string;
  /**
   * The copy of the error behind a 4xx has no message, because pino would join it to the message that the client got.
   */
  declare message?: string;
  declare stack?: string;
  declare cause?: SafeError;
  /** The members of an `AggregateError`, or of a thrown array. */
  declare errors?: SafeError[];
  [fact: PropertyKey]: unknown;

  constructor(name: string, message?: string) {
    this.name = name;
    if (message !== undefined) this.message = message;
  }

  static {
    // pino reports the constructor's name as the error's type, and without one its `name`.
    Object.defineProperty(this.prototype, 'constructor', { value: undefined });
  }

  /** Writes the copy for a text logger. Every line but the first is indented, so that none can pass for a record. */
  toString(listed = new Set<string>()): string {
    const { name, message = '', stack = '', code, errors = [], cause } = this;
    const heading = message ? `${name}: ${message}` : name;
    const whole = stack && stack.includes(message) ? stack : `${heading}\n${stack}`.trimEnd();
    const [first = '', ...rest] = whole.split('\n').map(oneLine);
    // A wrapper has its causes' facts too, so each fact is listed only the first time.
    const facts = factLines(this, NOT_FACTS).filter((line) => !listed.has(line) && listed.add(line));
    const framesAt = rest.findLastIndex((line) => !/^\s+at /.test(line)) + 1;
    return [
      typeof code === 'string' || typeof code === 'number' ? `${first} [${oneLine(String(code))}]` : first,
      ...[...rest.slice(0, framesAt), ...facts].map((line) => (/^\s+at /.test(line) ? line : `  | ${line}`)),
      ...rest.slice(framesAt),
      ...errors.map((member) => `  Including ${member.toString()}`),
      ...(cause ? [`  Caused by ${cause.toString(listed)}`] : []),
    ].join('\n');
  }

  [INSPECT](): string {
    return this.toString();
  }
}

export function factLines(owner: Members, but: ReadonlySet<string>): string[] {
  return Object.entries(owner).flatMap(([key, fact]) =>
    but.has(key)
      ? []
      : oneLine(
          `${key}: ${isText(fact) ? fact : inspect(fact, { breakLength: Infinity, depth: 4, compact: true })}`,
        ),
  );
}
