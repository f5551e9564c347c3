import type { ConsoleStyleLogger, Level } from '../../types/config';
import { isError, read } from '../../values/read';
import { LOG, type Log } from './log';
import { safeError } from '../copy/safe-copy';

/** Makes the logger that users find at `config.logging`. */
export function consoleStyle(log: Log): ConsoleStyleLogger {
  const at =
    (level: Level) =>
    (...args: unknown[]) => {
      if (!log.enabled(level)) return;
      const safeArgs = args.map((arg) => (isError(arg) ? safeError(arg) : arg));
      log.print(level, safeArgs);
    };
  const logger = {
    silly: at('silly'),
    debug: at('debug'),
    info: at('info'),
    warn: at('warn'),
    error: at('error'),
  };
  return Object.defineProperty(logger, LOG, { value: log });
}

export function logBehind(logger: ConsoleStyleLogger): Log {
  return read(logger, LOG) as Log;
}
