// The SDKs of other people's services. No list of them is complete, which is why there is `strictStatus`.
import { isStatus } from '../../error/status';
import {
  isError,
  isList,
  isObject,
  isPlainObject,
  isText,
  read,
  readText,
  type Members,
} from '../../values/read';
import { extendsClass } from '../classes';
import { isOfHttpErrors } from '../frameworks/conventions';
import type { Library } from '../library';
import { isCancellation } from '../system/cancelled';
import { client, FAILED, headerIn, isTimeoutCode, responseOf, statusIn, TIMEOUT } from './client';

const MAX_CAUSES = 5;

/** Those whose errors show none of the general signs, or not when the service cannot be reached. */
const KNOWN: Record<string, (error: Members) => boolean> = {
  // A webhook's bad signature has the same members.
  Stripe: (error) => 'rawType' in error && error.type !== 'StripeSignatureVerificationError',
  'OpenAI, Anthropic, Groq': (error) =>
    'error' in error &&
    'headers' in error &&
    'status' in error &&
    ('requestID' in error || 'request_id' in error || !error.status),
  AWS: ({ $metadata, retryable, time }) =>
    isObject($metadata) || (typeof retryable === 'boolean' && time instanceof Date),
  Gemini: ({ name, message }) =>
    name === 'ApiError' && /^(?:got status: [^{]{0,60})?\{\s*"error":\s*\{/.test(String(message)),
  Postmark: (error) => typeof error.code === 'number' && extendsClass(error, 'PostmarkError'),
  Algolia: ({ stackTrace, name }) =>
    isList(stackTrace) && /^(?:(?:Detailed)?Api|Retry)Error$/.test(String(name)),
  Mailgun: ({ type }) => type === 'MailgunAPIError',
  Clerk: (error) => 'clerkTraceId' in error,
  Ollama: ({ name, status_code }) => name === 'ResponseError' && isStatus(status_code),
  Slack: ({ code }) => /^slack_webapi_(?:http|request|platform|rate_limited)_error$/.test(String(code)),
  Meilisearch: ({ name }) => /^Meili[Ss]earch(?:Api|Request(?:TimeOut)?)Error$/.test(String(name)),
  Mistral: (error) => isObject(error.cause) && extendsClass(error, 'HTTPClientError'),
  Octokit: (error) => error.name === 'HttpError' && isText(read(error.request, 'url')) && 'response' in error,
  Twilio: (error) =>
    'moreInfo' in error &&
    (String(error.moreInfo).includes('twilio.com/') || extendsClass(error, 'RestException')),
  Supabase: (error) => ('__isAuthError' in error || '__isStorageError' in error) && 'status' in error,
  Airtable: (error) => isText(error.error) && extendsClass(error, 'AirtableError'),
  Pinecone: ({ name, status }) =>
    !status && /^Pinecone(?!Argument|Configuration)\w+Error$/.test(String(name)),
  Typesense: (error) => 'httpBody' in error && isStatus(error.httpStatus),
  Contentful: ({ message }) => /^\{\n {2}"status": \d{3},\n {2}"statusText"/.test(String(message)),
  wreck: ({ data }) => read(data, 'isResponseError') === true,
};

const SIGNS = Object.values(KNOWN);

const service: Omit<Library, 'kind' | 'claims'> = {
  yields: true,
  finding(error) {
    if (isCancellation(error)) return undefined;
    // OpenAI's says nothing else.
    if (error.message === 'Request timed out.') return TIMEOUT;
    for (let next: unknown = error, depth = 0; next && depth < MAX_CAUSES; depth++) {
      if (/Time[oO]utError$/.test(readText(next, 'name') ?? '') || isTimeoutCode(read(next, 'code')))
        return TIMEOUT;
      next = read(next, 'cause') ?? read(next, 'detail');
    }
    return FAILED;
  },
  // Stripe's reason for a failed connection.
  wraps: ({ detail }) => (isError(detail) ? detail : undefined),
  // graphql-request and Contentful append what was sent.
  scrub: (text) => text.replace(/: \{"response":\{.*|,\n {2}"request": \{.*/s, ''),
};

export const sdks = client({
  ...service,
  claims: (error) => SIGNS.some((claims) => claims(error)),
});

/** By what it has received. An app's own error may have headers too, but those were written to be sent. */
export const anyService = client({
  ...service,
  claims(error) {
    if (isOfHttpErrors(error)) return false;
    const response = responseOf(error);
    const [hasHeaders, hasStatus] = [isObject(read(response, 'headers')), statusIn(response) !== undefined];
    // Apps have a `meta` too, and in their data a `response` with a status proves nothing.
    const holdsOne =
      response === error.meta
        ? hasHeaders && hasStatus
        : hasHeaders || (hasStatus && (isError(error) || statusIn(error) !== undefined));
    if (response !== error && holdsOne) return true;
    return (
      'responseHeaders' in error ||
      'responseBody' in error ||
      'rawResponse' in error ||
      wereReceived(error.headers)
    );
  },
});

function wereReceived(headers: unknown): boolean {
  const names = isPlainObject(headers) ? ['date'] : ['date', 'content-type', 'content-length'];
  return names.some((name) => headerIn(headers, name) !== undefined);
}
