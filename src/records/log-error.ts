// The steps from an error to its one record, in order. docs/architecture.md follows one entry through them.
import type { Exchange } from '../exchange/exchange';
import { addAppsFields } from './apps-fields';
import { copyFor, tellRequestLogger } from './copy';
import { firstLineOf } from './first-line';
import { verdictOn } from './level';
import { report } from './tracker';
import { write } from './write';

/** Logs an error that gets a reply with this status. `outside.ts` takes the same steps for one that gets none. */
export function logError(exchange: Exchange, status: number): void {
  const verdict = verdictOn(exchange, status);
  const { level } = verdict;
  exchange.loggedAs = verdict.isFault ? 'fault' : 'refusal';
  if (verdict.usual === 'error' && status >= 500) tellRequestLogger(exchange);
  if (!level) return;
  // With `debug`, the app has asked to see each 4xx as it is.
  if (level === 'sample' && !exchange.core.config.debug) exchange.isSample = true;

  write(exchange, level, (fields) => {
    fields.status = status;
    if (verdict.repeats) fields.repeats = verdict.repeats;
    fields.err = copyFor(exchange, verdict, status);
    addAppsFields(fields, exchange);
    return firstLineOf(exchange, verdict, fields, fields.err);
  });
  if (level === 'error') report(exchange, status);
}
