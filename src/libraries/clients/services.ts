// The errors of other people's SDKs: those that `sdks.ts` lists, and any other that shows a call to another server.
import { isStatus } from '../../error/status';
import { find } from '../../values/find';
import { firstMessageOf } from '../../values/frames';
import { hasMethod, isError, isObject, isText, read, readText, type Members } from '../../values/read';
import { hadNoStatusBefore, isOfHttpErrors } from '../frameworks/conventions';
import type { FindingOptions, Library } from '../library';
import { causeOf, linksFrom, type Link } from '../link';
import { isBug } from '../system/bugs';
import { isCancellation } from '../system/cancelled';
import { isNetworkCode } from '../system/codes';
import { client, FAILED, TIMEOUT } from './client';
import { firstStatusOf, isTimeoutCode, receivedStatus, responseOf, statusIn, wereReceived } from './response';
import { sdkOf } from './sdks';

/** These are Node's texts for a failed `fetch`. They are all that Postmark and Clerk keep of it. */
const [NODE_FAILED, NODE_TIMED_OUT] = ['fetch failed', 'The operation was aborted due to timeout'];
/** Matches what Node or OpenAI's SDK says of a timeout. The latter is the only sign that a minifier leaves. */
const TIMEOUT_WORDING = new RegExp(`(?:^|: )(?:Request timed out\\.|${NODE_TIMED_OUT})`);

function isLate({ error }: Link): boolean {
  const names = [read(error, 'name'), read(read(error, 'constructor'), 'name')];
  return (
    names.some((name) => /Time[oO]utError$/.test(String(name))) ||
    isTimeoutCode(read(error, 'code')) ||
    TIMEOUT_WORDING.test(readText(error, 'message') ?? '')
  );
}

function hasFailedToConnect({ error }: Link): boolean {
  const [code, message] = [read(error, 'code'), read(error, 'message')];
  return isNetworkCode(code) || isTimeoutCode(code) || message === NODE_FAILED || message === NODE_TIMED_OUT;
}

function isDown(error: Members, link: Link): boolean {
  // The SDK's own error is not asked whether it is late, because it may be named after a 408 or a 504 that it received.
  return linksFrom(link).some((each) => hasFailedToConnect(each) || (each !== link && isLate(each)));
}

/**
 * Gives the status that the other server sent. Many SDKs keep it just where an app would put its own, so it takes proof
 * to call it the app's.
 */
function sentStatus(error: Members, link: Link): number | undefined {
  const received = receivedStatus(error);
  if (received !== undefined) return received;
  // SendGrid keeps the response, but has its status as the error's `code`.
  if (isObject(error.response) && isStatus(error.code)) return error.code;
  const hasEmptyPlaceForIt = 'statusCode' in error && !error.statusCode;
  if (hasEmptyPlaceForIt || hadNoStatusBefore(error) || link.library.isDown!(error, link)) return undefined;
  return firstStatusOf(error) ?? statusIn(error);
}

/** Matches the request that graphql-request and Contentful append to their message. */
const APPENDED_REQUEST = /: \{"response":\{.*|,\n {2}"request": \{.*/s;

const service: Omit<Library, 'kind' | 'claims'> = {
  yieldsToApp: true,
  sentStatus,
  isDown,
  finding(error, _options, link) {
    // An SDK may end a late call by aborting it, so a timeout is looked for first.
    if (linksFrom(link).some(isLate)) return TIMEOUT;
    return isCancellation(error) ? undefined : FAILED;
  },
  mask: (text) => text.replace(APPENDED_REQUEST, ''),
};

export const knownSdk = client({
  ...service,
  claims: (error) => sdkOf(error) !== undefined,
  // Stripe has the reason for a failed connection as its `detail`. Clerk has it in a list.
  wrapped: ({ cause, detail, errors }) =>
    [cause, detail].find(isError) ??
    (read(read(errors, 0), 'code') === 'unexpected_error' ? read(errors, 0) : undefined),
  sentStatus(error, link) {
    const sdk = sdkOf(error);
    // Mailgun's SDK sets a status even if it got no response. We cannot tell that from the app's, so we never send it.
    if (error.type === 'MailgunAPIError') return firstStatusOf(error);
    return sdk?.sentStatus ? sdk.sentStatus(error) : sentStatus(error, link);
  },
  isDown: (error, link) => sdkOf(error)?.isDown?.(error) === true || isDown(error, link),
});

/** Claims any error that holds a received response, or that response's headers. */
export const answeredCall = client({
  ...service,
  // The app may have made such an error, and set its `cause`.
  wrapped: undefined,
  // The query's variables are in graphql-request's message, and so in any copy of it or of its stack.
  isQuotedIn: (text) => text.includes(',"request":{"query":'),
  claims(error) {
    if (isOfHttpErrors(error)) return false;
    const response = responseOf(error);
    const headers = read(response, 'headers');
    if (response !== error && statusIn(response) !== undefined && isReceived(response as Members))
      return true;
    return [headers, error.headers, error.responseHeaders].some(wereReceived);
  },
});

/**
 * Whether a `response` came from another server. An app's own `response` may have a status too, but it has none of
 * these other members.
 */
function isReceived(response: Members): boolean {
  return (
    isObject(response.headers) || 'statusText' in response || ('status' in response && 'data' in response)
  );
}

/** Claims any error that holds the request that it sent, and passes on why that request got no response. */
export const unansweredCall = client({
  ...service,
  claims: (error) => holdsSentRequest(error) && passesOnFailure(error),
  said: firstMessageOf,
  // gaxios takes the name of a cause that has no code, such as `TimeoutError`.
  hasOwnCode: ({ code, cause }) => isNetworkCode(code) || isTimeoutCode(code) || code === read(cause, 'name'),
  finding(error, options, link) {
    const links = linksFrom(link);
    if (links.some(isLate)) return TIMEOUT;
    return links.some(hasFailedToConnect) ? FAILED : findingOfCause(link, options);
  },
  isDown: () => true,
});

/**
 * Whether the error holds a request to another server. A request that the app received has a relative URL, or is a
 * fetch `Request` that the app's own error may hold.
 */
function holdsSentRequest({ request, config, rawResponse }: Members): boolean {
  const urls = [request, read(request, 'url'), read(config, 'url')];
  return (
    urls.some((url) => url instanceof URL || (isText(url) && /^https?:\/\//.test(url))) ||
    // This is Node's `ClientRequest`.
    hasMethod(request, 'setHeader') ||
    // The Fetch standard gives this type to the response of a failed connection.
    read(rawResponse, 'type') === 'error'
  );
}

/**
 * Whether the error only passes on its cause. A library repeats the code or the text of the failure, and ky names its
 * error after it. An app has words of its own.
 */
function passesOnFailure(error: Members): boolean {
  const { name, code, message, cause } = error;
  const said = isText(cause) ? cause : readText(cause, 'message');
  // `fetch` reports a failed connection as a `TypeError` too, but gives it a cause.
  const isOwnBug = isBug(cause) && read(cause, 'cause') === undefined && said !== NODE_FAILED;
  const hasCode = isNetworkCode(code) || isTimeoutCode(code);
  const repeats = (text: string) =>
    (isText(said) && !isOwnBug && find(text, said) !== -1) || (hasCode && SYSTEM_TEXT.test(text));
  return repeats(String(message)) || repeats(firstMessageOf(error)) || name === 'NetworkError';
}

/** Matches a system's code in a text, as in `read ECONNRESET`, or a timeout. */
const SYSTEM_TEXT = /\bE[A-Z_]{4,15}\b|socket hang up|timed out|timeout/;

/** An SDK on top of an HTTP client fails when that client does, and a call that the app built wrongly has no finding. */
function findingOfCause(link: Link, options: FindingOptions) {
  const cause = causeOf(link);
  if (!cause) return isText(read(link.error, 'cause')) ? FAILED : undefined;
  return cause.library.kind === 'client'
    ? cause.library.finding?.(cause.error as Members, options, cause)
    : undefined;
}
