import { defaultMessage, isStatus } from '../../error/status';
import { isObject, type Members } from '../../values/read';
import type { Library } from '../library';
import { headersOf } from './conventions';

/** Claims `HTTPException`, and any other class that Hono would ask for its response. */
export const hono: Library = {
  kind: 'middleware',
  claims: (error) => responseFor(error) !== undefined,
  stated(error) {
    const { status, headers } = responseFor(error)!;
    const stated = { status, headers: headersOf(headers) };
    if (error.message === 'Malformed JSON in request body') return { ...stated, message: 'invalid_json' };
    // Hono sends only the response, so nothing says that the message of an app's class is public.
    return 'res' in error || error.status === status
      ? stated
      : { ...stated, message: defaultMessage(status) };
  },
};

function responseFor(error: Members): Response | undefined {
  const response =
    typeof error.getResponse === 'function' && (error as { getResponse(): Response }).getResponse();
  // A response that was fetched has a `url`, and is another server's.
  return response && isStatus(response.status) && isObject(response.headers) && !response.url
    ? response
    : undefined;
}
