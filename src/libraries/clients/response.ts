// What a client's error shows of the response, or of why there was none.
import { isStatus } from '../../error/status';
import { attempt, isError, isObject, read, type Members } from '../../values/read';
import { isNetworkCode } from '../system/codes';

export function isTimeoutCode(code: unknown): boolean {
  return /^(?:ETIMEDOUT|ECONNABORTED|UND_ERR_(?:CONNECT|HEADERS|BODY)_TIMEOUT)$/.test(String(code));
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
export function attemptsIn(error: Members, depth = 0): Members[] {
  // Stripe has it as `detail`, and Clerk in a list.
  const next = error.cause ?? error.detail ?? read(error.errors, 0);
  return isObject(next) && depth < MAX_CAUSES ? [error, ...attemptsIn(next, depth + 1)] : [error];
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

/** As an error, this shape may be the app's way to describe its reply. As data, it is a response that was received. */
export function isWholeResponse(value: unknown): boolean {
  const hasContent = (read(value, 'body') ?? read(value, 'data')) !== undefined;
  return !isError(value) && hasContent && statusIn(value) !== undefined && isObject(read(value, 'headers'));
}
