// Calls the app's `report`. If that calls back into the class and fails there, it is not called again.
import type { RequestLike } from '../types/config';
import type { ErrorHandler } from '../types/error';
import { isThenable } from '../values/read';
import type { CoreContext } from './exchange';
import { requestIdOf } from './request-id';
import { unexpected } from './unexpected';
import { writeFailure } from './write';

let isReporting = false;

/** Logs and reports a callback of the app's that has failed while an error was being handled. */
export function logFailure(context: CoreContext, what: string, failure: unknown): void {
  writeFailure(context, what, failure);
  report(context, failure, undefined, 500);
}

/** Hands `thrown` to the app's tracker, once the reply is out. `error` is what it resolved to, if it has. */
export function report(
  context: CoreContext,
  thrown: unknown,
  error: ErrorHandler | undefined,
  status: number,
): void {
  if (!context.core.config.report || isReporting) return;
  const send = () => void tellTracker(context, thrown, error, status);
  if (context.reports) context.reports.push(send);
  else send();
}

/** Calls the app's tracker now. If that returns a promise, so does this, and it never rejects. */
export function tellTracker(
  context: CoreContext,
  thrown: unknown,
  error: ErrorHandler | undefined,
  status: number,
): Promise<unknown> | undefined {
  const { core, req, fields } = context;
  const reporter = core.config.report;
  if (!reporter || isReporting) return undefined;

  // A failure of `report` is only logged, because reporting it might never end.
  const failed = (failure: unknown) => writeFailure(context, 'report', failure);
  isReporting = true;
  try {
    const result = reporter(thrown, {
      error: error ?? unexpected(core, thrown),
      status,
      req: (req ?? { headers: {} }) as RequestLike,
      requestId: requestIdOf(context),
      ...(fields && { fields }),
    });
    return isThenable(result) ? Promise.resolve(result).catch(failed) : undefined;
  } catch (failure) {
    return void failed(failure);
  } finally {
    isReporting = false;
  }
}
