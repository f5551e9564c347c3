// Reads from Sails' configuration what `sails.log` prints, because the logger itself does not tell.
import { hasMethod, read, type Members } from '../../values/read';

/** The hook's stand-in for `sails.log` has the Sails instance under this key. */
export const SAILS = Symbol('sails');

/** Gives the Sails instance whose logger this is, if that is known. */
export function sailsOf(logger: unknown): unknown {
  const global = read(globalThis, 'sails');
  return read(logger, SAILS) ?? (read(global, 'log') === logger ? global : undefined);
}

export const logConfigOf = (sails: unknown) => (read(read(sails, 'config'), 'log') ?? {}) as Members;

/**
 * A `custom` logger such as winston ranks `debug` below `info`, which is the other way round from Sails. If it prints only
 * from `info` up, a sample needs a method that both let through.
 */
export function sampleMethodOf(logger: Members): string {
  const sails = sailsOf(logger);
  const { custom } = logConfigOf(sails);
  const prints = (level: string) =>
    (custom as { isLevelEnabled(level: string): boolean }).isLevelEnabled(level);
  if (
    !hasMethod(custom, 'isLevelEnabled') ||
    prints('debug') ||
    !prints('info') ||
    !sailsPrints(sails, 'debug')
  )
    return 'debug';
  return sailsPrints(sails, 'info') ? 'info' : 'warn';
}

const SAILS_LEVELS = { silly: 0, verbose: 1, info: 2, debug: 3, warn: 4, error: 5, crit: 6, silent: 7 };

/** Whether `sails.log` prints what this method is given. A logger or a method that the app has put there may print anything. */
export function sailsPrints(sails: unknown, method: string): boolean {
  // An app may change the level in the configuration after lift, and that must not cost it a failure's record.
  if (method === 'warn' || method === 'error') return true;
  const log = read(sails, 'log');
  // Sails adds `ship` only to the logger that it has made from its configuration.
  if (!hasMethod(log, 'ship') || read(read(log, method), 'name') !== '_writeLogToConsole') return true;
  const { level = 'info', logLevels = SAILS_LEVELS } = logConfigOf(sails);
  return !(Number(read(logLevels, method)) < Number(read(logLevels, String(level))));
}
