// Each kind of logger wants its arguments in its own order, and drops the stack if it gets another.
import { format, inspect } from 'node:util';
import { read, type Members } from '../../values/read';
import { SafeError } from '../copy/safe-error';

export interface Dialect {
  /** Gives the method for a record, if it is not the one that is named after the level. */
  methodFor?(level: string, logger: Members): string | undefined;
  /** For a logger that has no `isLevelEnabled`: whether it prints what this method is given. */
  prints?(logger: Members, method: string, req: unknown): boolean;
  record(text: string, fields: Members, logger?: Members): unknown[];
  print(args: unknown[]): unknown[];
}

const has = (logger: unknown, method: string) => typeof read(logger, method) === 'function';

export function isPino(logger: Members): boolean {
  return has(logger, 'child') && read(read(logger, 'levels'), 'values') !== undefined;
}

export function dialectOf(logger: Members): Dialect {
  if (isPino(logger)) return pinoOrBunyan;
  if (has(logger, 'addSerializers')) return bunyan;
  if (has(logger, 'log') && (has(logger, 'add') || read(logger, 'transports'))) return winston;
  return has(logger, 'verbose') && has(logger, 'blank') ? sailsLog : consoleLike;
}

function structured(record: Dialect['record']): Dialect {
  return {
    record,
    print(args) {
      const err = args.find((arg) => arg instanceof SafeError);
      const text = format(...args.filter((arg) => arg !== err || arg === undefined));
      return record(text || (err?.message ?? ''), err ? { err } : {});
    },
  };
}

export const pinoOrBunyan = structured((text, fields) => [fields, text]);

/** bunyan says whether a level is on when its method is called with nothing. */
const bunyan: Dialect = {
  ...pinoOrBunyan,
  prints: (logger, method) => (logger[method] as () => unknown)() !== false,
};

/** winston keeps the further arguments of a call under this key. Some formats print only those and the message. */
const SPLAT = Symbol.for('splat');
/** Matches what `winston.format.splat()` fills in, such as the `%c` of `caf%c3%a9`. */
const PLACEHOLDER = /%[%cdfijoOs]/;

// winston gets one object, because a `%` in the text would make it drop a second argument. Its formats print `stack`.
const winston = structured((message, fields) => {
  const { err } = fields;
  // The fields only print, because `format.splat()` would copy back those that an earlier format has taken out.
  const printed = Object.create({ toJSON: () => fields, [inspect.custom]: () => fields }) as object;
  const rest = Object.keys(fields).length > 0 ? [printed] : [];
  // `format.splat()` would put the fields in the place of a placeholder, but it leaves a text alone if the list is empty.
  const splat = PLACEHOLDER.test(message) ? Object.assign([], { map: rest.map.bind(rest) }) : rest;
  return [{ message, ...fields, ...(err instanceof SafeError && { stack: err.toString() }), [SPLAT]: splat }];
});

const consoleLike: Dialect = {
  // A `%s` in a path must not swallow the fields.
  record: (text, fields) => [text.replace(/%(?=[%cdfijoOs])/g, '%%'), fields],
  print: (args) => args,
};

const sailsLog: Dialect = {
  ...consoleLike,
  // Sails prints `debug` by default, and even in production, where it hides `info`.
  methodFor: (level, logger) =>
    level === 'debug' ? 'verbose' : level === 'sample' ? sampleMethodOf(logger) : undefined,
  record(text, fields, logger) {
    const custom = customDialectOf(logger);
    if (custom) return custom.record(text, fields);
    const { err } = fields;
    // Sails may hand the fields to a wrapper around winston, whose formats print `stack`. Sails' own printing passes over a
    // hidden member.
    if (err instanceof SafeError) Object.defineProperty(fields, 'stack', { get: () => err.toString() });
    return consoleLike.record(text, fields);
  },
  // `sails.log` does not tell its level, but each request has the Sails instance that does.
  prints: (logger, method, req) =>
    read(read(req, '_sails'), 'log') !== logger || sailsPrints(read(req, '_sails'), method),
};

/** The hook's stand-in for `sails.log` has the Sails instance under this key. */
export const SAILS = Symbol('sails');

/** Gives the Sails instance whose logger this is, if that is known. */
function sailsOf(logger: unknown): unknown {
  const global = read(globalThis, 'sails');
  return read(logger, SAILS) ?? (read(global, 'log') === logger ? global : undefined);
}

const logConfigOf = (sails: unknown) => (read(read(sails, 'config'), 'log') ?? {}) as Members;

/**
 * A `custom` logger such as winston ranks `debug` below `info`, which is the other way round from Sails. If it prints only
 * from `info` up, a sample needs a method that both let through.
 */
function sampleMethodOf(logger: Members): string {
  const sails = sailsOf(logger);
  const { custom } = logConfigOf(sails);
  const prints = (level: string) =>
    (custom as { isLevelEnabled(level: string): boolean }).isLevelEnabled(level);
  if (!has(custom, 'isLevelEnabled') || prints('debug') || !prints('info') || !sailsPrints(sails, 'debug'))
    return 'debug';
  return sailsPrints(sails, 'info') ? 'info' : 'warn';
}

/** With `inspect: false`, Sails passes our arguments on to the app's `custom` logger, so they must suit that one. */
function customDialectOf(logger: unknown): Dialect | undefined {
  const { custom, inspect } = logConfigOf(sailsOf(logger));
  // winston 2 has no `child`, and takes its text first as `console` does.
  const dialect = has(custom, 'child') && inspect === false ? dialectOf(custom as Members) : undefined;
  // Sails adds its own methods to any custom logger, so one that we do not know looks like `sails.log`.
  return dialect === sailsLog ? undefined : dialect;
}

const SAILS_LEVELS = { silly: 0, verbose: 1, info: 2, debug: 3, warn: 4, error: 5, crit: 6, silent: 7 };

/** Whether `sails.log` prints what this method is given. A logger or a method that the app has put there may print anything. */
export function sailsPrints(sails: unknown, method: string): boolean {
  // An app may change the level in the configuration after lift, and that must not cost it a failure's record.
  if (method === 'warn' || method === 'error') return true;
  const log = read(sails, 'log');
  // Sails adds `ship` only to the logger that it has made from its configuration.
  if (!has(log, 'ship') || read(read(log, method), 'name') !== '_writeLogToConsole') return true;
  const { level = 'info', logLevels = SAILS_LEVELS } = logConfigOf(sails);
  return !(Number(read(logLevels, method)) < Number(read(logLevels, String(level))));
}
