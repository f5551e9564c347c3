import { attempt, isObject, read } from '../../values/read';
import type { Library } from '../library';

/** Members that only the errors of HTTP clients and SDKs have. */
const CLIENT_MARKS = [
  '$metadata', // AWS SDK 3
  'extendedRequestId', // AWS SDK 2
  'retryDelay', // AWS SDK 2
  'rawType', // Stripe
  'moreInfo', // Twilio
  'responseBody',
  'responseHeaders',
  'rawResponse',
  '__isAuthError', // Supabase
  '__isStorageError',
];

export const services: Library = { kind: 'client', claims: describesForeignResponse };

/** Whether the error's status is one that another server gave us. Its 401 is not our client's 401. */
function describesForeignResponse(error: object): boolean {
  const has = (key: string) => attempt(() => key in error) === true;

  return (
    CLIENT_MARKS.some(has) ||
    // got, ky, superagent, Octokit, ofetch, gaxios; then Elasticsearch
    isResponse(read(error, 'response')) ||
    (read(error, 'name') === 'ResponseError' && isResponse(read(error, 'meta'))) ||
    // OpenAI, Anthropic and the other generated SDKs
    (has('error') && has('headers') && (has('requestID') || has('request_id'))) ||
    hasReceivedHeaders(error) ||
    // wreck, whose errors are Boom's
    read(read(error, 'data'), 'isResponseError') === true
  );
}

/** As `describesForeignResponse`, for an app's data, in which a member such as `moreInfo` proves nothing. */
export function isForeignResponse(value: object): boolean {
  const isWhole = (each: unknown) => hasStatus(each) && isObject(read(each, 'headers'));
  const wasReceived =
    hasReceivedHeaders(value) || ['body', 'data', 'config'].some((key) => read(value, key) !== undefined);
  return (
    (isWhole(value) && wasReceived) || isWhole(read(value, 'response')) || isObject(read(value, '$metadata'))
  );
}

function isResponse(value: unknown): boolean {
  return isObject(value) && (hasStatus(value) || isObject(read(value, 'headers')));
}

function hasStatus(value: unknown): boolean {
  return typeof (read(value, 'status') ?? read(value, 'statusCode')) === 'number';
}

/** Rather than headers that were written to be sent. */
function hasReceivedHeaders(value: unknown): boolean {
  const headers = read(value, 'headers');
  return typeof read(headers, 'get') === 'function' || read(headers, 'date') !== undefined;
}
