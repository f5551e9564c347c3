// The SDKs whose errors show none of the general signs in `services.ts`, or none when the service cannot be reached.
// No list of SDKs is complete, which is why there is `strictStatus`.
import { isStatus } from '../../error/status';
import { firstMessageOf, framesOf } from '../../values/frames';
import { isObject, isPlainObject, isText, read, type Members } from '../../values/read';
import { extendsClass } from '../classes';
import { statedStatus } from '../frameworks/conventions';
import { isNetworkCode } from '../system/codes';
import { isTimeoutCode } from './response';

export interface Sdk {
  claims(error: Members): boolean;
  /** For an SDK that sets neither `status` nor `statusCode`: gives the other server's status, if the error has it. */
  sentStatus?(error: Members): number | undefined;
  /** For an SDK that drops the cause or the status: whether the error still shows that the service is down. */
  isDown?(error: Members): boolean;
}

/** Matches what OpenAI's SDK says of a call with no response. It is the only sign that a minifier leaves. */
const OPENAI_NO_RESPONSE = /(?:^|: )(?:Connection error|Request timed out|Request was aborted)\./;
/** Matches the name that Anthropic's SDK gives the error of a call with no response. */
const OPENAI_CONNECTION_ERROR = /^APIConnection(?:Timeout)?Error$/;
/** Matches the names of Algolia's errors, such as `DetailedApiError`. */
const ALGOLIA_ERROR = /^(?:(?:Detailed)?Api|Retry)Error$/;
/** Matches the codes of Slack's errors, such as `slack_webapi_http_error`. */
const SLACK_CODE = /^slack_webapi_(?:http|request|platform|rate_limited)_error$/;
/** Matches the names of Meilisearch's errors, such as `MeilisearchApiError`. */
const MEILISEARCH_ERROR = /^Meili[Ss]earch(?:Api|Request(?:TimeOut)?)Error$/;
/** Matches the names of Pinecone's errors, apart from those for the app's own mistakes. */
const PINECONE_ERROR = /^Pinecone(?!Argument|Configuration)\w+Error$/;
/** Matches the names that Pinecone gives a 5xx. Its errors keep no status. */
const PINECONE_OUTAGE = /^Pinecone(?:Unavailable|InternalServer|MaxRetriesExceeded)Error$/;
/** Matches the names that Elasticsearch gives a call with no response. */
const ELASTICSEARCH_OUTAGE = /^(?:Connection|Timeout|NoLivingConnections)Error$/;

function isUnansweredOpenAi(error: Members): boolean {
  const hasEmptyResponse = 'error' in error && 'headers' in error && !error.error && !error.headers;
  return (
    hasEmptyResponse &&
    (OPENAI_CONNECTION_ERROR.test(String(error.name)) ||
      extendsClass(error, 'APIConnectionError') ||
      OPENAI_NO_RESPONSE.test(String(error.message)))
  );
}

/** Matches the response body that is Gemini's message, such as `{"error":{"code":401}}`. */
const GEMINI_BODY = /\{\s*"error":\s*\{/;
/** Matches frames of which the first is Gemini's. */
const GEMINI_FRAME = /^\n +at .*[\\/]@google[\\/]genai[\\/]/;
/** Matches the JSON that is Contentful's message, and captures the status in it. */
const CONTENTFUL_REPORT = /^\{\n {2}"status": (\d{3}),\n {2}"statusText"/;

/** An app's own `ApiError` that quotes such a body counts too, because it would send another server's text. */
function isGeminis(error: Members): boolean {
  if (error.name !== 'ApiError') return false;
  const [message, status = 0] = [String(error.message), statedStatus(error)];
  const at = message.search(GEMINI_BODY);
  // A 5xx that the body does not name is the app's, and hides the text anyway.
  if (at === 0 || (at > 0 && (status < 500 || message.includes(String(status))))) return true;
  // If the app has replaced the message, only the stack and the want of other members tell.
  const isLike = at > 0 || Object.keys(error).every((key) => /^(?:name|status|message)$/.test(key));
  return isLike && GEMINI_FRAME.test(framesOf(error));
}

const SDKS: Record<string, Sdk> = {
  Stripe: {
    // The error for a webhook's bad signature has the same members, but no call to Stripe has failed.
    claims: (error) =>
      'rawType' in error && 'doc_url' in error && error.type !== 'StripeSignatureVerificationError',
  },
  'OpenAI, Anthropic, Groq': {
    claims: (error) =>
      isUnansweredOpenAi(error) ||
      ('error' in error &&
        isObject(error.headers) &&
        String(error.message).startsWith(`${String(error.status)} `)),
    isDown: isUnansweredOpenAi,
  },
  AWS: {
    claims: ({ $metadata, retryable, time, name, code, region, hostname }) =>
      isObject($metadata) ||
      // Version 2 of the AWS SDK names an error after its code, or else says where it tried to connect. A spread of its
      // error has no name.
      (typeof retryable === 'boolean' &&
        time instanceof Date &&
        (name === code || name === undefined || (isText(region) && isText(hostname)))),
    isDown: ({ $metadata, name, region, hostname, code }) =>
      isObject($metadata)
        ? name === 'TimeoutError' && $metadata.httpStatusCode === undefined
        : isText(region) && isText(hostname) && code === 'UnknownEndpoint',
  },
  'AI SDK': { claims: (error) => 'requestBodyValues' in error && 'isRetryable' in error },
  Gemini: { claims: isGeminis },
  Postmark: {
    claims: (error) => typeof error.code === 'number' && extendsClass(error, 'PostmarkError'),
  },
  Algolia: {
    claims: ({ stackTrace, name }) =>
      isObject(read(read(stackTrace, 0), 'host')) && ALGOLIA_ERROR.test(String(name)),
    isDown: ({ name }) => name === 'RetryError',
  },
  Mailgun: {
    claims: ({ type }) => type === 'MailgunAPIError',
    isDown: ({ message }) => isNetworkCode(message) || isTimeoutCode(message),
  },
  Clerk: { claims: (error) => 'clerkTraceId' in error },
  Ollama: {
    claims: (thrown) =>
      thrown.name === 'ResponseError' &&
      isStatus(thrown.status_code) &&
      isText(thrown.error) &&
      (String(thrown.message).endsWith(thrown.error) || firstMessageOf(thrown) === thrown.error),
  },
  Slack: {
    claims: ({ code }) => SLACK_CODE.test(String(code)),
  },
  Meilisearch: {
    claims: ({ name }) => MEILISEARCH_ERROR.test(String(name)),
  },
  Mistral: { claims: (error) => isObject(error.cause) && extendsClass(error, 'HTTPClientError') },
  Octokit: {
    claims: ({ name, request }) =>
      name === 'HttpError' &&
      isPlainObject(request) &&
      isText(read(request.headers, 'user-agent')) &&
      isText(request.url) &&
      request.url.includes('://'),
  },
  Twilio: {
    claims: (error) =>
      'moreInfo' in error &&
      (String(error.moreInfo).includes('twilio.com/') ||
        extendsClass(error, 'RestException') ||
        // A spread has lost the class, but it keeps the members that the response left empty.
        (isPlainObject(error) && error.moreInfo === undefined && 'details' in error && 'code' in error)),
  },
  Supabase: {
    claims: (error) => ('__isAuthError' in error || '__isStorageError' in error) && 'status' in error,
  },
  Airtable: { claims: (error) => isText(error.error) && extendsClass(error, 'AirtableError') },
  Pinecone: {
    claims: (error) =>
      PINECONE_ERROR.test(String(error.name)) && (!error.status || extendsClass(error, 'BasePineconeError')),
    sentStatus: () => undefined,
    isDown: ({ name }) => PINECONE_OUTAGE.test(String(name)),
  },
  Typesense: { claims: (error) => isStatus(error.httpStatus) && extendsClass(error, 'TypesenseError') },
  Contentful: {
    claims: ({ message }) => CONTENTFUL_REPORT.test(String(message)),
    sentStatus: ({ message }) => Number(CONTENTFUL_REPORT.exec(String(message))![1]),
  },
  Elasticsearch: {
    claims: (error) =>
      ELASTICSEARCH_OUTAGE.test(String(error.name)) && extendsClass(error, 'ElasticsearchClientError'),
    isDown: () => true,
  },
  'Notion, Qdrant': {
    claims: ({ code, name }) =>
      code === 'notionhq_client_request_timeout' || name === 'QdrantClientTimeoutError',
    isDown: () => true,
  },
  wreck: { claims: ({ data }) => read(data, 'isResponseError') === true },
};

const ALL = Object.values(SDKS);

export function sdkOf(error: Members): Sdk | undefined {
  return ALL.find((sdk) => sdk.claims(error));
}
