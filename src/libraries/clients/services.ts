// The SDKs of other people's services. No list of them is complete, which is why there is `strictStatus`.
import { isStatus } from '../../error/status';
import { isError, isObject, isPlainObject, isText, read, type Members } from '../../values/read';
import { extendsClass } from '../classes';
import { isOfHttpErrors } from '../frameworks/conventions';
import type { Library } from '../library';
import { isCancellation } from '../system/cancelled';
import { client, FAILED, TIMEOUT, wasWrappedByApp } from './client';
import {
  attemptsIn,
  hasFailedToConnect,
  isTimeoutCode,
  receivedStatus,
  responseOf,
  statusIn,
  wereReceived,
} from './response';

/** The only texts that OpenAI's SDK, and those generated like it, have for a call with no response. */
const NO_RESPONSE = /^(?:Connection error|Request timed out|Request was aborted)\.$/;

const isUnanswered = (error: Members) =>
  'error' in error &&
  'headers' in error &&
  !error.error &&
  !error.headers &&
  NO_RESPONSE.test(String(error.message));

/** Those whose errors show none of the general signs, or not when the service cannot be reached. */
const KNOWN: Record<string, (error: Members) => boolean> = {
  // A webhook's bad signature has the same members.
  Stripe: (error) =>
    'rawType' in error && 'doc_url' in error && error.type !== 'StripeSignatureVerificationError',
  'OpenAI, Anthropic, Groq': (error) =>
    isUnanswered(error) ||
    ('error' in error &&
      isObject(error.headers) &&
      String(error.message).startsWith(`${String(error.status)} `)),
  AWS: ({ $metadata, retryable, time, name, code, region, hostname }) =>
    isObject($metadata) ||
    // Version 2 names an error after its code, or else says where it tried to connect.
    (typeof retryable === 'boolean' &&
      time instanceof Date &&
      (name === code || (isText(region) && isText(hostname)))),
  'AI SDK': (error) => 'requestBodyValues' in error && 'isRetryable' in error,
  Gemini: ({ name, message }) =>
    name === 'ApiError' && /^(?:got status: [^{]{0,60})?\{\s*"error":\s*\{/.test(String(message)),
  Postmark: (error) => typeof error.code === 'number' && extendsClass(error, 'PostmarkError'),
  Algolia: ({ stackTrace, name }) =>
    isObject(read(read(stackTrace, 0), 'host')) && /^(?:(?:Detailed)?Api|Retry)Error$/.test(String(name)),
  Mailgun: ({ type }) => type === 'MailgunAPIError',
  Clerk: (error) => 'clerkTraceId' in error,
  Ollama: ({ name, status_code, error, message }) =>
    name === 'ResponseError' && isStatus(status_code) && error === message,
  Slack: ({ code }) => /^slack_webapi_(?:http|request|platform|rate_limited)_error$/.test(String(code)),
  Meilisearch: ({ name }) => /^Meili[Ss]earch(?:Api|Request(?:TimeOut)?)Error$/.test(String(name)),
  Mistral: (error) => isObject(error.cause) && extendsClass(error, 'HTTPClientError'),
  Octokit: ({ name, request }) =>
    name === 'HttpError' &&
    isPlainObject(request) &&
    isText(read(request.headers, 'user-agent')) &&
    isText(request.url) &&
    request.url.includes('://'),
  Twilio: (error) =>
    'moreInfo' in error &&
    (String(error.moreInfo).includes('twilio.com/') || extendsClass(error, 'RestException')),
  Supabase: (error) => ('__isAuthError' in error || '__isStorageError' in error) && 'status' in error,
  Airtable: (error) => isText(error.error) && extendsClass(error, 'AirtableError'),
  Pinecone: (error) =>
    /^Pinecone(?!Argument|Configuration)\w+Error$/.test(String(error.name)) &&
    (!error.status || extendsClass(error, 'BasePineconeError')),
  Typesense: (error) => isStatus(error.httpStatus) && extendsClass(error, 'TypesenseError'),
  Contentful: ({ message }) => /^\{\n {2}"status": \d{3},\n {2}"statusText"/.test(String(message)),
  wreck: ({ data }) => read(data, 'isResponseError') === true,
};

const SIGNS = Object.values(KNOWN);

/** `RetryError` is Algolia's, when no host has answered. */
function neverStatesStatus(error: Members): boolean {
  return KNOWN.Pinecone!(error) || KNOWN.Contentful!(error) || error.name === 'RetryError';
}

const service: Omit<Library, 'kind' | 'claims'> = {
  yields: true,
  finding(error) {
    if (isCancellation(error)) return undefined;
    // OpenAI's says nothing else.
    const isLate = ({ name, code, message }: Members) =>
      /Time[oO]utError$/.test(String(name)) || isTimeoutCode(code) || message === 'Request timed out.';
    return attemptsIn(error).some(isLate) ? TIMEOUT : FAILED;
  },
  // Many keep the other server's status just where an app would put its own, so it takes proof that it is the app's.
  relays(error, status) {
    // wreck's errors are Boom's.
    if (status === 500 || KNOWN.wreck!(error)) return true;
    if (wasWrappedByApp(error) || neverStatesStatus(error)) return false;
    const received = receivedStatus(error);
    if (received !== undefined) return status === received;
    const hasEmptyPlaceForIt = 'statusCode' in error && !error.statusCode;
    return !hasEmptyPlaceForIt && !isUnanswered(error) && !hasFailedToConnect(error);
  },
  // Stripe's reason for a failed connection is its `detail`.
  inner: ({ cause, detail }) => [cause, detail].find(isError),
  wraps: ({ detail }) => (isError(detail) ? detail : undefined),
  // graphql-request and Contentful append what was sent.
  scrub: (text) => text.replace(/: \{"response":\{.*|,\n {2}"request": \{.*/s, ''),
};

export const sdks = client({
  ...service,
  claims: (error) => SIGNS.some((claims) => claims(error)),
});

/** By a response that it holds, or that response's headers. */
export const anyService = client({
  ...service,
  // Its `cause` may be the app's.
  inner: undefined,
  claims(error) {
    if (isOfHttpErrors(error)) return false;
    const response = responseOf(error);
    const headers = read(response, 'headers');
    if (response !== error && statusIn(response) !== undefined && isReceived(response as Members))
      return true;
    return [headers, error.headers, error.responseHeaders].some(wereReceived);
  },
});

/** An app's own `response` may have a status too, but that is all that it has of these. */
function isReceived(response: Members): boolean {
  return (
    isObject(response.headers) || 'statusText' in response || ('status' in response && 'data' in response)
  );
}
