// Logs and reports an error that has no request, and so no client to answer or to blame.
import { safeError } from '../logging/safe-copy';
import { headline } from '../logging/text';
import { isObject, isPlainObject } from '../values/read';
import { PATIENCE_MS } from '../values/steps';
import type { Core } from './core';
import type { CoreContext } from './exchange';
import { firstMessageIn } from './records';
import { tellTracker } from './report';
import { addFields, write } from './write';

/** This is the work of `ErrorHandler.report`. */
export function reportOutside(core: Core, thrown: unknown, given: unknown): Promise<void> {
  // As a callback, it gets whatever an emitter passes after the error, such as a client or a promise.
  const own = isPlainObject(given) ? given : undefined;
  const context: CoreContext = { core, fields: own };
  write(context, 'error', (fields) => {
    fields.err = safeError(thrown, context, core.config.debug);
    if (own) addFields(fields, own, context);
    return headline(firstMessageIn(fields.err)) || fields.err.name;
  });

  const tracking = tellTracker(context, thrown, undefined, 500);
  if (!tracking) return Promise.resolve();
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, PATIENCE_MS);
    // In a test under jsdom, a timer is only a number.
    if (isObject(timer)) timer.unref();
    void tracking.then(() => resolve(clearTimeout(timer)));
  });
}
