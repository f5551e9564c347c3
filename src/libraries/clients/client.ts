// What all HTTP clients have in common.
import { isError } from '../../values/read';
import type { Finding } from '../failures';
import type { Library } from '../library';
import { factsOf } from './facts';
import { isTimeoutCode, receivedStatus } from './response';

export const FAILED: Finding = { failure: 'upstreamFailed' };
export const TIMEOUT: Finding = { failure: 'upstreamTimeout' };

export function failedCall(code: unknown): Finding {
  return isTimeoutCode(code) ? TIMEOUT : FAILED;
}

/** Makes the `Library` of an HTTP client. Most need to give only `claims` and `finding`. */
export function client(own: Omit<Library, 'kind'>): Library {
  return {
    kind: 'client',
    preset: 'upstream',
    wrapped: ({ cause }) => (isError(cause) ? cause : undefined),
    sentStatus: receivedStatus,
    isDown: (error) => receivedStatus(error) === undefined,
    facts: (error, link) => factsOf(error, link.library.sentStatus!(error, link)),
    ...own,
  };
}
