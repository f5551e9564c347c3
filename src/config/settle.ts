import { DEFAULT_HTTP_CODES, isStatus } from '../error/status';
import { consoleStyle } from '../logging/entry/console-style';
import { isLogger, logFor } from '../logging/entry/log';
import type { Config, SettledConfig } from '../types/config';
import { aBoolean, aFunction, aText, is, listOf, recordOf, shape, type Check } from '../values/check';
import { isText } from '../values/read';
import { someFormats } from './formats';
import { aFactorysResult, checkPresetStatuses } from './presets';

export const CONFIG_CHECKS: Record<keyof Config, Check> = {
  httpCodes: recordOf(is('an integer from 200 to 999', isStatus)),
  logging: is('a logger or false', (value) => value === false || value === null || isLogger(value)),
  constructors: recordOf(aFunction),
  presets: listOf(aFactorysResult),
  strictStatus: aBoolean,
  customizeBody: aFunction,
  beforeResponse: aFunction,
  translate: aFactorysResult,
  codes: aBoolean,
  formats: someFormats,
  requestId: is(
    'true, false or a function',
    (value) => typeof value === 'boolean' || typeof value === 'function',
  ),
  report: aFunction,
  logLevel: aFunction,
  sample4xx: aBoolean,
  logFields: aFunction,
  sseEvent: is('the name of an event, such as "error"', (value) => isText(value) && /^[!-~]+$/.test(value)),
  unexpectedErrorMessage: aText,
  debug: aBoolean,
};

/** Checks the caller's configuration and lays it over the defaults, sharing no container with it. */
export function settleConfig(options: unknown): SettledConfig {
  const given = (options ?? {}) as Config<string>;
  shape(CONFIG_CHECKS)(given, 'config');

  const httpCodes = { ...DEFAULT_HTTP_CODES, ...given.httpCodes };
  // The list is frozen, because the presets for each library are chosen only once.
  const presets = Object.freeze([...(given.presets ?? [])]);
  checkPresetStatuses(presets, httpCodes);

  return {
    httpCodes,
    logging: consoleStyle(logFor(given.logging, given.debug ?? false)),
    constructors: { ...given.constructors },
    presets,
    strictStatus: given.strictStatus ?? false,
    customizeBody: given.customizeBody,
    beforeResponse: given.beforeResponse,
    translate: given.translate,
    codes: given.codes ?? false,
    formats: [...(given.formats ?? ['json'])],
    requestId: given.requestId ?? false,
    report: given.report,
    logLevel: given.logLevel,
    sample4xx: given.sample4xx ?? true,
    logFields: given.logFields,
    sseEvent: given.sseEvent,
    unexpectedErrorMessage: given.unexpectedErrorMessage ?? 'unexpected_error',
    debug: given.debug ?? false,
  };
}
