import { CONFIG_CHECKS } from '../src/config/settle';
import { coreOf, type Core } from '../src/exchange/core';
import { createClass } from '../src/factory/create-class';
import { SAILS, sailsPrints } from '../src/logging/entry/sails-log';
import { waterline } from '../src/presets/index';
import { aBoolean, shape } from '../src/values/check';
import { isObject, isText, read } from '../src/values/read';
import type { LogMethod, Sails } from './types';

const LOG_METHODS: LogMethod[] = ['silly', 'verbose', 'debug', 'info', 'warn', 'error', 'blank'];

/** Matches the keys that people write for `errorhandler`, such as `errorHandler` and `error-handling`. */
const LIKE_OUR_KEY = /^errors?[-_]?(?:handl(?:ers?|ing)|negotiator)$/i;

/** Makes the app's class, and publishes it on `sails` and as a global. */
export function buildClass(sails: Sails): Core {
  // The key is spelt out, because the hook's `configKey` depends on what the app has named the hook's file.
  const given = sails.config.errorhandler ?? {};
  shape({ ...CONFIG_CHECKS, global: aBoolean, exits: aBoolean, views: aBoolean })(
    given,
    'sails.config.errorhandler',
  );

  // These defaults are not the hook's `defaults`, because Sails would merge those into the app's own logger and
  // presets.
  const {
    global = true,
    exits,
    views,
    logging = currentLog(sails, given.debug === true),
    presets = [waterline()],
    ...rest
  } = given;
  const ErrorHandler = createClass({ ...rest, logging, presets });

  sails.ErrorHandler = ErrorHandler;
  if (global && sails.config.globals !== false) Object.assign(globalThis, { ErrorHandler });
  return coreOf(ErrorHandler);
}

/**
 * Warns of a key such as `errorHandler`. It does not throw, because the app may use that key for something of its own.
 */
export function warnOfMisspeltKey(sails: Sails): void {
  for (const [key, value] of Object.entries(sails.config)) {
    const isNear = key !== 'errorhandler' && LIKE_OUR_KEY.test(key);
    if (!isNear || !isObject(value) || Object.keys(value).length === 0) continue;
    sails.log.warn(
      `error-negotiator: sails.config.${key} is ignored. The hook reads module.exports.errorhandler, all in lower case.`,
    );
  }
}

/** Makes a logger that looks up `sails.log` at each call, because Sails replaces it after the hooks are configured. */
function currentLog(
  sails: Sails,
  debug: boolean,
): Sails['log'] & { isLevelEnabled(method: string): boolean; [SAILS]: Sails } {
  const methods = LOG_METHODS.map((method) => [method, (...args: unknown[]) => sails.log[method](...args)]);
  const log = Object.fromEntries(methods) as Sails['log'];
  // A 4xx is logged at `verbose`, which Sails does not print by default. With `debug`, it is printed as one line
  // instead.
  const isQuiet = debug && !/^(?:verbose|silly)$/.test(String(sails.config.log?.level));
  // pino takes its text after the fields, so the text is not always the first argument.
  if (isQuiet) log.verbose = (...args) => sails.log.debug(args.find(isText) ?? read(args[0], 'message'));
  const isLevelEnabled = (method: string) =>
    sailsPrints(sails, isQuiet && method === 'verbose' ? 'debug' : method);
  return { ...log, isLevelEnabled, [SAILS]: sails };
}
