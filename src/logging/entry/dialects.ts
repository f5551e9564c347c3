// Each kind of logger wants its arguments in its own order, and drops the stack if it gets another.
import { format, inspect } from 'node:util';
import { hasMethod, read, type Members } from '../../values/read';
import { SafeError } from '../copy/safe-error';
import { logConfigOf, sailsOf, sailsPrints, sampleMethodOf } from './sails-log';

export interface Dialect {
  /** Gives the method for a record, if it is not the one that is named after the level. */
  methodFor?(level: string, logger: Members): string | undefined;
  /** For a logger that has no `isLevelEnabled`: whether it prints what this method is given. */
  prints?(logger: Members, method: string, req: unknown): boolean;
  record(text: string, fields: Members, logger?: Members): unknown[];
  print(args: unknown[]): unknown[];
}

export function isPino(logger: Members): boolean {
  return hasMethod(logger, 'child') && read(read(logger, 'levels'), 'values') !== undefined;
}

export function dialectOf(logger: Members): Dialect {
  if (isPino(logger)) return pinoOrBunyan;
  if (hasMethod(logger, 'addSerializers')) return bunyan;
  if (hasMethod(logger, 'log') && (hasMethod(logger, 'add') || read(logger, 'transports'))) return winston;
  return hasMethod(logger, 'verbose') && hasMethod(logger, 'blank') ? sailsLog : consoleLike;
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

/** With `inspect: false`, Sails passes our arguments on to the app's `custom` logger, so they must suit that one. */
function customDialectOf(logger: unknown): Dialect | undefined {
  const { custom, inspect } = logConfigOf(sailsOf(logger));
  // winston 2 has no `child`, and takes its text first as `console` does.
  const dialect = hasMethod(custom, 'child') && inspect === false ? dialectOf(custom as Members) : undefined;
  // Sails adds its own methods to any custom logger, so one that we do not know looks like `sails.log`.
  return dialect === sailsLog ? undefined : dialect;
}
