import { attempt, isObject, read, readText } from '../values/read';

/** Members that only the errors of HTTP clients and SDKs have. */
const CLIENT_MARKS = [
  'isAxiosError',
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

/** Whether the error's status is one that another server gave us. Its 401 is not our client's 401. */
export function describesForeignResponse(error: object): boolean {
  const has = (key: string) => attempt(() => key in error) === true;

  return (
    CLIENT_MARKS.some(has) ||
    // got, ky, superagent, Octokit, ofetch, gaxios; then Elasticsearch
    (isResponse(read(error, 'response')) && !isNestException(error)) ||
    (read(error, 'name') === 'ResponseError' && isResponse(read(error, 'meta'))) ||
    // OpenAI, Anthropic and the other generated SDKs
    (has('error') && has('headers') && (has('requestID') || has('request_id'))) ||
    hasReceivedHeaders(error) ||
    // undici; then wreck, whose errors are Boom's
    readText(error, 'code')?.startsWith('UND_ERR_') === true ||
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

/** Its `response` is the body that it asks to be sent. */
export function isNestException(error: object): boolean {
  return typeof read(error, 'getStatus') === 'function' && typeof read(error, 'getResponse') === 'function';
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
