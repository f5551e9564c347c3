// Reads the response that a client's error holds.
import { isStatus } from '../../error/status';
import { attempt, isError, isObject, read, type Members } from '../../values/read';
import { isDefaultStatus } from '../frameworks/conventions';

/** Matches the codes that clients give a timeout, such as `ETIMEDOUT`. */
const TIMEOUT_CODE =
  /^(?:E(?:SOCKET)?TIMEDOUT|ECONNABORTED|TimeoutError|UND_ERR_(?:CONNECT|HEADERS|BODY)_TIMEOUT)$/;

export function isTimeoutCode(code: unknown): boolean {
  return TIMEOUT_CODE.test(String(code));
}

/** Gives the status of the response that the error holds, or that it is. */
export function receivedStatus(error: Members): number | undefined {
  const response = responseOf(error);
  if (response !== error) return statusIn(response);
  // An app may overwrite `status` or `statusCode`, so the other members are the safer ones.
  const kept = [
    read(error.$metadata, 'httpStatusCode'),
    read(error.raw, 'statusCode'),
    error.status_code,
    error.httpStatus,
  ].find(isStatus);
  return kept ?? (isObject(error.headers) || 'rawResponse' in error ? firstStatusOf(error) : undefined);
}

/**
 * Gives the library's status, where the app may have added a second. A library sets `status` or `statusCode`, and an
 * app may then set the other. Nothing but their order shows which is whose. An inherited getter counts as the first.
 */
export function firstStatusOf(error: Members): number | undefined {
  const keys = Object.getOwnPropertyNames(error);
  const { status, statusCode } = error;
  const inOrder =
    keys.indexOf('status') < keys.indexOf('statusCode') ? [status, statusCode] : [statusCode, status];
  const [first, second] = inOrder.filter(isStatus);
  // A default may have been there before the library's members, as in `{ statusCode: 500, ...error }`.
  const isAddedLater = isError(error) && /^status(?:Code)?$/.test(keys.at(-1) ?? '');
  return isDefaultStatus(first) && second && !(second >= 500 && isAddedLater) ? second : first;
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

/**
 * Whether these headers came from a server. Servers send a `Date`, and an app that lists headers for its own reply does
 * not.
 */
export function wereReceived(headers: unknown): boolean {
  return headerIn(headers, 'date') !== undefined;
}

/**
 * Whether data is a response that was received. An error of this shape is not enough, because it may be the app's way
 * to describe its own reply.
 */
export function isWholeResponse(value: unknown): boolean {
  const hasContent = (read(value, 'body') ?? read(value, 'data')) !== undefined;
  return !isError(value) && hasContent && statusIn(value) !== undefined && isObject(read(value, 'headers'));
}
