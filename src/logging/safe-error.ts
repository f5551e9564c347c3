import { inspect } from 'node:util';
import { isText, type Members } from '../values/read';
import { oneLine } from './text';

/** Copied from any error. */
export const SCALARS = ['code', 'errno', 'syscall', 'status', 'statusCode'];
/** What describes one error itself. Any other member is a fact, which its wrapper has too. */
export const NOT_FACTS = new Set(['name', 'message', 'stack', 'cause', 'errors', ...SCALARS]);

/** The allow-listed part of an error: no request configuration, headers, bodies or SQL parameters. */
export class SafeError {
  name: string;
  /** Left out of a refusal's original, which pino would otherwise join to the client's message. */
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

  /** For text loggers. Every line but the first is indented, so none can pass for a record. */
  toString(listed = new Set<string>()): string {
    const { name, message = '', stack = '', code, errors = [], cause } = this;
    const heading = message ? `${name}: ${message}` : name;
    const whole = stack && stack.includes(message) ? stack : `${heading}\n${stack}`.trimEnd();
    const [first = '', ...rest] = whole.split('\n').map(oneLine);
    // A wrapper has its causes' facts too.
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

  [inspect.custom](): string {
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
