// Calls the app's `report`. If that calls back into the class and fails there, it is not called again.
import type { CoreContext, ErrorContext } from '../exchange/exchange';
import { requestIdOf } from '../exchange/request-id';
import { unexpected } from '../exchange/unexpected';
import type { ReportContext, RequestLike } from '../types/config';
import { isObject, isThenable } from '../values/read';
import { PATIENCE_MS } from '../values/steps';
import { cleanedError } from './copy';
import { writeFailure } from './write';

let isReporting = false;

/** Logs and reports a callback of the app's that has failed while an error was being handled. */
export function logFailure(context: CoreContext, what: string, failure: unknown): void {
  writeFailure(context, what, failure);
  const { core, req, fields, reports } = context;
  report({ core, req, fields, reports, thrown: failure }, 500);
}

/** Hands the error to the app's tracker, once the reply is out. */
export function report(context: ErrorContext, status: number): void {
  if (!context.core.config.report || isReporting) return;
  const send = () => void tellTracker(context, status);
  if (context.reports) context.reports.push(send);
  else send();
}

/** Hands an error that gets no reply to the app's tracker, and waits for that as long as for any function of the app's. */
export function reportAndWait(context: ErrorContext): Promise<void> {
  const tracking = tellTracker(context, 500);
  if (!tracking) return Promise.resolve();
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, PATIENCE_MS);
    // In a test under jsdom, a timer is only a number.
    if (isObject(timer)) timer.unref();
    void tracking.then(() => resolve(clearTimeout(timer)));
  });
}

/** Calls the app's tracker now. If that returns a promise, so does this, and it never rejects. */
function tellTracker(context: ErrorContext, status: number): Promise<unknown> | undefined {
  const { core, thrown } = context;
  const reporter = core.config.report;
  if (!reporter || isReporting) return undefined;

  // A failure of `report` is only logged, because reporting it might never end.
  const failed = (failure: unknown) => writeFailure(context, 'report', failure);
  isReporting = true;
  try {
    const result = reporter(thrown, detailsOf(context, status));
    return isThenable(result) ? Promise.resolve(result).catch(failed) : undefined;
  } catch (failure) {
    return void failed(failure);
  } finally {
    isReporting = false;
  }
}

/** Makes the second argument of the app's `report`. */
function detailsOf(context: ErrorContext, status: number): ReportContext {
  const { core, req, fields, thrown, error } = context;
  let cleaned: Error | undefined;
  return {
    // A tracker that never reads this does not pay for it.
    get cleaned() {
      return (cleaned ??= cleanedError(context));
    },
    error: error ?? unexpected(core, thrown),
    status,
    req: (req ?? { headers: {} }) as RequestLike,
    requestId: requestIdOf(context),
    ...(fields && { fields }),
  };
}
