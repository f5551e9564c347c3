// Finds what the log keeps of a call to another server.
import { isError, isText, read, readText, type Members } from '../../values/read';
import { pathIn } from '../../values/submitted';
import { headerIn, responseOf } from './response';

const ID_MEMBERS = ['request_id', 'requestId', 'requestID', 'clerkTraceId', 'correlationId'];
const ID_HEADERS = ['x-request-id', 'request-id', 'x-amzn-requestid', 'x-github-request-id', 'cf-ray'];

/**
 * Gives the facts of the call. They include the class, because many SDKs leave `name` at `Error` or let the service
 * choose it.
 */
export function factsOf(error: Members, status: number | undefined): Members {
  const { name } = error.constructor;
  return {
    upstream: callOf(error, status),
    class: isError(error) && name !== error.name && name !== 'Error' ? name : undefined,
  };
}

/** Finds where the call went, and what came back. Clients keep these in many places, but under the same names. */
function callOf(error: Members, status: number | undefined): Members {
  const response = responseOf(error);
  const places = [error.config, error.options, error.request, read(response, 'request'), response, error];
  const urls = places.map((place) => read(place, 'url')).map((url) => (url instanceof URL ? url.href : url));
  const [url, base] = [urls.find(isText), readText(error.config, 'baseURL')];
  const whole =
    base && !url?.includes('://') ? `${base.replace(/\/$/, '')}/${url?.replace(/^\//, '') ?? ''}` : url;
  const headers = read(response, 'headers') ?? error.headers ?? error.responseHeaders;
  return {
    method: places
      .map((place) => read(place, 'method'))
      .find(isText)
      ?.toUpperCase(),
    url: whole && pathIn(whole),
    status,
    requestId: [
      ...ID_MEMBERS.map((key) => error[key] ?? read(error.$metadata, key)),
      ...ID_HEADERS.map((name) => headerIn(headers, name)),
    ].find(isText),
  };
}
