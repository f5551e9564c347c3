import type { Level } from '../../types/config';
import { attempt, hasMethod, ignoreRejection, read, type Members } from '../../values/read';
import { dialectOf, type Dialect } from './dialects';
import { writeEntry } from './stdout';
import { isWatched, terminal } from './terminal';

/** A sample of a 4xx is at `info`, unless the logger has a better method for it. */
export type RecordLevel = Level | 'sample';

const levelOf = (level: RecordLevel) => (level === 'sample' ? 'info' : level);

/** One way to write to any logger. None of its methods throws. */
export interface Log {
  /** Whether the app chose no logger, so that `req.log` may stand in for this one. */
  readonly isDefault?: boolean;
  /** Whether a console-style call at this level is printed. */
  enabled(level: Level): boolean;
  /** Whether a record is printed. That can differ from `enabled`, because Sails prints a 4xx with another method. */
  keepsRecord(level: RecordLevel, req: unknown): boolean;
  /** Writes a structured record. */
  record(level: RecordLevel, text: string, fields: Members): void;
  /** Passes on a console-style call. */
  print(level: Level, args: unknown[]): void;
}

/**
 * A console-style logger of ours keeps its `Log` under this key. So one class's `config.logging` can be another's
 * `logging`.
 */
export const LOG = Symbol.for('error-negotiator.log');

/** The methods that can stand for each level, best first. */
const METHODS: Record<Level, string[]> = {
  silly: ['silly', 'trace', 'debug'],
  debug: ['debug'],
  info: ['info', 'log'],
  warn: ['warn', 'warning', 'error'],
  error: ['error'],
};

const SILENT: Log = { enabled: () => false, keepsRecord: () => false, record() {}, print() {} };

export function isLevel(value: unknown): value is Level {
  return typeof value === 'string' && Object.hasOwn(METHODS, value);
}

export function isLogger(value: unknown): boolean {
  return hasMethod(value, 'error');
}

export function logFor(logging: object | false | null | undefined, debug: boolean): Log {
  if (logging === undefined) return defaultLog(debug);
  if (!logging) return SILENT;
  return (read(logging, LOG) as Log | undefined) ?? adapt(logging as Members);
}

export function adapt(logger: Members, dialect: Dialect = dialectOf(logger)): Log {
  const methodFor = (level: Level) => METHODS[level].find((name) => typeof logger[name] === 'function');
  const call = (method: string | undefined, args: unknown[]) => {
    if (method) ignoreRejection((logger[method] as (...args: unknown[]) => unknown)(...args));
  };

  const recordMethodFor = (level: RecordLevel) =>
    dialect.methodFor?.(level, logger) ?? methodFor(levelOf(level));
  const prints = (method: string | undefined, req?: unknown) => {
    const { isLevelEnabled } = logger;
    if (!method) return false;
    if (typeof isLevelEnabled === 'function') return isLevelEnabled.call(logger, method) !== false;
    return dialect.prints?.(logger, method, req) !== false;
  };

  return {
    enabled: (level) => attempt(() => prints(methodFor(level))) ?? true,
    keepsRecord: (level, req) => attempt(() => prints(recordMethodFor(level), req)) ?? true,
    record: (level, text, fields) =>
      attempt(() => call(recordMethodFor(level), dialect.record(text, fields, logger))),
    print: (level, args) => attempt(() => call(methodFor(level), dialect.print(args))),
  };
}

/**
 * Makes the default log, which is readable lines in a terminal, and otherwise pino. It logs from `info` up, or from
 * `debug` up with the `debug` option. Loading pino takes tens of milliseconds, so that waits for a record.
 */
function defaultLog(debug: boolean): Log {
  let loaded: typeof terminal | undefined;
  const enabled = (level: Level) => (debug || level !== 'debug') && level !== 'silly';
  const load = (level: Level) => {
    if (!enabled(level)) return SILENT;
    if (!loaded && attempt(isWatched)) loaded = terminal;
    return (loaded ??= adapt((attempt(() => pinoOnStdout(debug)) ?? console) as Members));
  };
  return {
    isDefault: true,
    enabled,
    keepsRecord: (level) => enabled(levelOf(level)),
    record: (level, text, fields) => load(levelOf(level)).record(levelOf(level), text, fields),
    print: (level, args) => load(level).print(level, args),
  };
}

function pinoOnStdout(debug: boolean): object {
  const pino = require('pino') as (options: object, destination: object) => object;
  // Each of pino's lines ends in a brace and a line break.
  const write = (line: string) =>
    writeEntry((lost) => (lost > 0 ? `${line.slice(0, -2)},"lostEntries":${lost}}\n` : line));
  return pino({ level: debug ? 'debug' : 'info' }, { write });
}
