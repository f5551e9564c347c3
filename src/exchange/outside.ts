// Logs and reports an error that gets no reply, and so has no client to answer or to blame.
import { requestFor } from '../hosts/choose';
import { isLevel } from '../logging/entry/log';
import { safeError } from '../logging/copy/safe-copy';
import { headline } from '../logging/text/shorten';
import { isObject, isPlainObject, read } from '../values/read';
import { PATIENCE_MS } from '../values/steps';
import type { Core } from './core';
import type { CoreContext } from './exchange';
import { firstMessageIn } from './records';
import { tellTracker } from './report';
import { addFields, write } from './write';

/** This is the work of `ErrorHandler.report`. */
export function reportOutside(core: Core, thrown: unknown, ...given: unknown[]): Promise<void> {
  // As a callback, it gets whatever an emitter or `forEach` passes after the error, such as a client or an index.
  const [own, options] = given.map((each) => (isPlainObject(each) ? each : undefined));
  const chosen = read(options, 'level');
  const level = isLevel(chosen) ? chosen : 'error';
  const context: CoreContext = { core, req: requestFor(read(options, 'req')), fields: own };

  write(context, level, (fields) => {
    const { method, path } = fields;
    const err = (fields.err = safeError(thrown, context, core.config.debug));
    if (own) addFields(fields, own, context, Object.keys(fields));
    return [method, path, headline(firstMessageIn(err)) || err.name].filter(Boolean).join(' ');
  });

  const tracking = level === 'error' && tellTracker(context, thrown, undefined, 500);
  if (!tracking) return Promise.resolve();
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, PATIENCE_MS);
    // In a test under jsdom, a timer is only a number.
    if (isObject(timer)) timer.unref();
    void tracking.then(() => resolve(clearTimeout(timer)));
  });
}
