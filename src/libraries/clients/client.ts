// What all HTTP clients have in common.
import { isError, isObject, type Members } from '../../values/read';
import type { Finding } from '../failures';
import { boomOutput, hadNoStatusBefore } from '../frameworks/conventions';
import type { Library } from '../library';
import { factsOf } from './facts';
import { hasFailedToConnect, isTimeoutCode, receivedStatus, statusIn } from './response';

export const FAILED: Finding = { failure: 'upstreamFailed' };
export const TIMEOUT: Finding = { failure: 'upstreamTimeout' };

export function failedCall(code: unknown): Finding {
  return isTimeoutCode(code) ? TIMEOUT : FAILED;
}

export function client(own: Omit<Library, 'kind'>): Library {
  const library: Library = {
    kind: 'client',
    preset: 'upstream',
    facts: (error) => factsOf(error, sentStatus(error, library)),
    inner: ({ cause }) => (isError(cause) ? cause : undefined),
    relays: (error, status) =>
      status === 500 || (!wasWrappedByApp(error) && status === receivedStatus(error)),
    ...own,
  };
  return library;
}

/** Boom reads no status from the error that it is given, and http-errors only one that is already there. */
export function wasWrappedByApp(error: Members): boolean {
  return isObject(boomOutput(error)) || hadNoStatusBefore(error);
}

/** The other server's status, and not one that the app has put on the error. */
function sentStatus(error: Members, library: Library): number | undefined {
  const stated = statusIn(error);
  return receivedStatus(error) ?? (stated && library.relays!(error, stated) ? stated : undefined);
}

/** Whether the other server gave no response, or a 5xx. A 4xx may be the answer to what a visitor asked for. */
export function isDown(error: Members, library: Library): boolean {
  const finding = library.finding?.(error, { req: undefined });
  const sent = sentStatus(error, library);
  if (!finding || sent !== undefined) return Number(sent) >= 500;
  // An SDK may have kept nothing of a response that it got.
  return !library.yields || finding === TIMEOUT || hasFailedToConnect(error);
}
