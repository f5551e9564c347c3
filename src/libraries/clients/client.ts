// What all HTTP clients have in common.
import { isStatus } from '../../error/status';
import { attempt, isError, isObject, isText, read, readText, type Members } from '../../values/read';
import type { Finding } from '../failures';
import { boomOutput, hadNoStatusBefore } from '../frameworks/conventions';
import type { Library } from '../library';
import { isNetworkCode } from '../system/codes';

export const FAILED: Finding = { failure: 'upstreamFailed' };
export const TIMEOUT: Finding = { failure: 'upstreamTimeout' };

export function isTimeoutCode(code: unknown): boolean {
  return /^(?:ETIMEDOUT|ECONNABORTED|UND_ERR_(?:CONNECT|HEADERS|BODY)_TIMEOUT)$/.test(String(code));
}

export function failedCall(code: unknown): Finding {
  return isTimeoutCode(code) ? TIMEOUT : FAILED;
}

export function client(own: Omit<Library, 'kind'>): Library {
  return {
    kind: 'client',
    preset: 'upstream',
    facts: factsOf,
    inner: ({ cause }) => (isError(cause) ? cause : undefined),
    relays: (error, status) =>
      status === 500 || (!wasWrappedByApp(error) && status === receivedStatus(error)),
    ...own,
  };
}

/** Boom reads no status from the error that it is given, and http-errors only one that is already there. */
export function wasWrappedByApp(error: Members): boolean {
  return isObject(boomOutput(error)) || hadNoStatusBefore(error);
}

/** The status of the response that it holds or is. */
export function receivedStatus(error: Members): number | undefined {
  const response = responseOf(error);
  if (response !== error) return statusIn(response);
  const isResponse = isObject(error.headers) || 'rawResponse' in error;
  // An app sets `status`, so the other places are the safer ones.
  const places = [read(error.$metadata, 'httpStatusCode'), error.status_code, error.httpStatus];
  return [...places, ...(isResponse ? [error.statusCode, error.status] : [])].find(isStatus);
}

const MAX_CAUSES = 5;

/** The error itself, and those that an SDK has wrapped in it. */
export function attemptsIn(error: Members): Members[] {
  const chain = [error];
  for (let next; chain.length < MAX_CAUSES && isObject((next = chain.at(-1)!.cause ?? chain.at(-1)!.detail));)
    chain.push(next);
  return chain;
}

export function hasFailedToConnect(error: Members): boolean {
  return attemptsIn(error).some(
    ({ code, message }) => isNetworkCode(code) || isTimeoutCode(code) || message === 'fetch failed',
  );
}

export function responseOf(error: Members): unknown {
  return [error.response, error.rawResponse, error.$response, error.meta].find(isObject) ?? error;
}

export function statusIn(value: unknown): number | undefined {
  const keys = ['status_code', 'status', 'statusCode', 'httpStatus', 'httpStatusCode'];
  return keys.map((key) => read(value, key)).find(isStatus);
}

export function headerIn(headers: unknown, name: string): unknown {
  const get = read(headers, 'get');
  return (
    (typeof get === 'function' ? attempt(() => get.call(headers, name) as unknown) : read(headers, name)) ??
    undefined
  );
}

/** Servers send a `Date`, and an app that lists headers for its own reply does not. */
export function wereReceived(headers: unknown): boolean {
  return headerIn(headers, 'date') !== undefined;
}

const ID_MEMBERS = ['request_id', 'requestId', 'requestID', 'clerkTraceId', 'correlationId'];
const ID_HEADERS = ['x-request-id', 'request-id', 'x-amzn-requestid', 'x-github-request-id', 'cf-ray'];

/** Many an SDK names only the class, or leaves the name to the service. */
function factsOf(error: Members): Members {
  const { name } = error.constructor;
  return {
    upstream: callOf(error),
    class: isError(error) && name !== error.name && name !== 'Error' ? name : undefined,
  };
}

/** Where the call went, and what came back. Clients keep these in many places, but under the same names. */
function callOf(error: Members): Members {
  const response = responseOf(error);
  const places = [error.config, error.options, error.request, read(response, 'request'), response, error];
  const urls = places.map((place) => read(place, 'url')).map((url) => (url instanceof URL ? url.href : url));
  const [url, base] = [urls.find(isText), readText(error.config, 'baseURL')];
  const headers = read(response, 'headers') ?? error.headers ?? error.responseHeaders;
  return {
    method: places
      .map((place) => read(place, 'method'))
      .find(isText)
      ?.toUpperCase(),
    url: (base && !url?.includes('://')
      ? `${base.replace(/\/$/, '')}/${url?.replace(/^\//, '') ?? ''}`
      : url
    )?.replace(/[?#].*/s, ''),
    status: statusIn(response) ?? statusIn(error.$metadata) ?? statusIn(error),
    requestId: [
      ...ID_MEMBERS.map((key) => error[key] ?? read(error.$metadata, key)),
      ...ID_HEADERS.map((name) => headerIn(headers, name)),
    ].find(isText),
  };
}

/** As an error, this shape may be the app's way to describe its reply. As data, it is a response that was received. */
export function isWholeResponse(value: unknown): boolean {
  const hasContent = (read(value, 'body') ?? read(value, 'data')) !== undefined;
  return !isError(value) && hasContent && statusIn(value) !== undefined && isObject(read(value, 'headers'));
}

/** Whether the other server gave no response, or a 5xx. A 4xx may be the answer to what a visitor asked for. */
export function isDown(error: Members, library: Library): boolean {
  const finding = library.finding?.(error, { req: undefined });
  const stated = statusIn(error);
  const sent = receivedStatus(error) ?? (stated && library.relays!(error, stated) ? stated : undefined);
  if (!finding || sent !== undefined) return Number(sent) >= 500;
  // An SDK may have kept nothing of a response that it got.
  return !library.yields || finding === TIMEOUT || hasFailedToConnect(error);
}
