// Adds the app's own fields to a record, cleaned. The first to give a name wins.
import { logFieldsOf } from '../error/log-fields';
import type { CoreContext, ErrorContext, Exchange } from '../exchange/exchange';
import { chainOf } from '../libraries/chain';
import { linksFrom } from '../libraries/link';
import { safeFields } from '../logging/copy/fields';
import { attempt, read } from '../values/read';
import { chosenFields } from './callbacks';
import type { Fields } from './write';

/** Loggers give these names a meaning, so no app may use them for a field. */
const OF_LOGGERS = ['level', 'message', 'msg', 'stack', 'time'];
/** The record of a reply keeps these names for itself and for its logger, even if it has no value for one. */
const OF_REPLIES = ['method', 'path', 'requestId', 'status', 'err', 'req', 'res', 'pid', 'hostname'];

/** Adds what the option `logFields` returns, and then the error's own fields. */
export function addAppsFields(fields: Fields, exchange: Exchange): void {
  add(fields, chosenFields(exchange), exchange, OF_REPLIES);
  add(fields, errorsFields(exchange), exchange, OF_REPLIES);
}

/** Adds what the app gave to `ErrorHandler.report`, which may be a job's own `path` or `status`. The error's own fields follow. */
export function addGivenFields(fields: Fields, context: ErrorContext): void {
  add(fields, context.fields, context, []);
  add(fields, errorsFields(context), context, OF_REPLIES);
}

/** Merges the `logFields` of all the errors in the chain. An outer error's field wins over its cause's. */
function errorsFields(context: ErrorContext): object | undefined {
  const { error, thrown } = context;
  // One of the app's `constructors` may have made the `ErrorHandler`, and given that fields of its own.
  const errors = [error, ...linksFrom(chainOf(thrown, context)).map((link) => link.error)];
  if (!errors.some(logFieldsOf)) return undefined;
  const merged = new Map<string, unknown>();
  for (const own of new Set(errors.map(logFieldsOf)))
    for (const key of (own && attempt(() => Object.keys(own))) ?? [])
      if (merged.get(key) === undefined) merged.set(key, read(own, key));
  return Object.fromEntries(merged);
}

/** No field replaces one that the record already has, or takes one of the `reserved` names. */
function add(fields: Fields, own: object | undefined, context: CoreContext, reserved: string[]): void {
  if (!own) return;
  for (const [key, value] of Object.entries(safeFields(own, fields.path, context)))
    if (!Object.hasOwn(fields, key) && !reserved.includes(key) && !OF_LOGGERS.includes(key))
      fields[key] = value;
}
