// Logs and reports an error that gets no reply, and so has no client to answer or to blame.
import type { Core } from '../exchange/core';
import type { ErrorContext } from '../exchange/exchange';
import { requestFor } from '../hosts/choose';
import { isLevel } from '../logging/entry/log';
import { isPlainObject, read } from '../values/read';
import { addGivenFields } from './apps-fields';
import { wholeCopy } from './copy';
import { firstLineOutside } from './first-line';
import { reportAndWait } from './tracker';
import { write } from './write';

/** This is the work of `ErrorHandler.report`. It has the steps of `logError`, but the app chooses the level. */
export function reportOutside(core: Core, thrown: unknown, ...given: unknown[]): Promise<void> {
  // As a callback, it gets whatever an emitter or `forEach` passes after the error, such as a client or an index.
  const [own, options] = given.map((each) => (isPlainObject(each) ? each : undefined));
  const context: ErrorContext = { core, thrown, req: requestFor(read(options, 'req')), fields: own };
  const chosen = read(options, 'level');
  const level = isLevel(chosen) ? chosen : 'error';

  write(context, level, (fields) => {
    fields.err = wholeCopy(context);
    // The line comes first, so that it does not take a job's own `path` for that of a request.
    const line = firstLineOutside(fields, fields.err);
    addGivenFields(fields, context);
    return line;
  });
  return level === 'error' ? reportAndWait(context) : Promise.resolve();
}
