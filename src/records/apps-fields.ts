// Adds the app's own fields to a record, cleaned.
import type { CoreContext, Exchange } from '../exchange/exchange';
import { safeFields } from '../logging/copy/fields';
import { chosenFields } from './callbacks';
import type { Fields } from './write';

/** Loggers give these names a meaning, so no app may use them for a field. */
const OF_LOGGERS = ['level', 'message', 'msg', 'stack', 'time'];
/** The record of a reply keeps these names for itself, even if it has no value for one. */
const OF_REPLIES = ['method', 'path', 'requestId', 'status', 'err'];

/** Adds what the option `logFields` returns. */
export function addAppsFields(fields: Fields, exchange: Exchange): void {
  add(fields, chosenFields(exchange), exchange, OF_REPLIES);
}

/** Adds what the app gave to `ErrorHandler.report`. A job may have a `path` or a `status` of its own. */
export function addGivenFields(fields: Fields, context: CoreContext): void {
  add(fields, context.fields, context, []);
}

/** No field replaces one that the record already has, or takes one of the `reserved` names. */
function add(fields: Fields, own: object | undefined, context: CoreContext, reserved: string[]): void {
  if (!own) return;
  for (const [key, value] of Object.entries(safeFields(own, fields.path, context)))
    if (!Object.hasOwn(fields, key) && !reserved.includes(key) && !OF_LOGGERS.includes(key))
      fields[key] = value;
}
