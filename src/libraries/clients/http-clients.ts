// The errors of HTTP clients. A request that the app built wrongly, or cancelled, has no finding and so stays a 500.
import { isObject, isText, read, type Members } from '../../values/read';
import type { Finding } from '../failures';
import { isNetworkCode, isSocketFailure } from '../system/codes';
import { client, FAILED, failedCall, TIMEOUT } from './client';
import { isTimeoutCode } from './response';

/** Matches undici's codes for a failed call, such as `UND_ERR_SOCKET`. */
const UNDICI_FAILED =
  /^(?:UND_ERR_(?:SOCKET|RES\w+|HEADERS_OVERFLOW|REQ_RETRY|PRX_TLS|\w+_TIMEOUT)|HPE_\w+)$/;
/** Matches `fetch failed`, also after a prefix that the app has put on the message. */
const FETCH_FAILED = /(?:^|: )(?:fetch failed|terminated)$/;
/** Matches got's codes for what is not the other server's fault, such as `ERR_ABORTED`. */
const GOT_OWN_FAULT = /^ERR_(?:ABORTED|CANCELED|UPLOAD|CACHE_ACCESS|INVALID_\w+|UNSUPPORTED_PROTOCOL)$/;

export const axios = client({
  claims: ({ isAxiosError }) => isAxiosError === true,
  finding({ code, config, request, response }) {
    if (code === 'ERR_CANCELED')
      return isTimeoutSignal(read(read(config, 'signal'), 'reason')) ? TIMEOUT : undefined;
    if (isTimeoutCode(code)) return TIMEOUT;
    return (request ?? response) ? FAILED : undefined;
  },
});

export const got = client({
  claims: ({ code, timings, options }) =>
    isText(code) && isObject(timings) && isObject(options) && 'throwHttpErrors' in options,
  finding: ({ code }) => (GOT_OWN_FAULT.test(String(code)) ? undefined : failedCall(code)),
});

export const superagent = client({
  claims: (error) =>
    Boolean(read(error.response, 'req') && read(error.response, 'error')) ||
    (error.code === 'ECONNABORTED' && typeof error.timeout === 'number' && isText(error.errno)) ||
    (isSocketFailure(error) && 'response' in error) ||
    // superagent throws this for a response that it could not parse.
    (error instanceof SyntaxError && 'rawResponse' in error),
  finding: ({ code }) => failedCall(code),
});

/** Matches the `type` of node-fetch's own errors, such as `request-timeout`. */
const NODE_FETCH_TYPE =
  /^(?:(?:request|body)-timeout|max-(?:redirect|size)|(?:no|invalid|unsupported)-redirect|invalid-json)$/;

/** The errors of node-fetch 2 and 3. */
export const nodeFetch = client({
  claims: ({ name, type, code, errno }) =>
    (name === 'AbortError' && type === 'aborted') ||
    (name === 'FetchError' &&
      (type === 'system' ? isText(code) && errno === code : NODE_FETCH_TYPE.test(String(type)))),
  // Version 3 times out only through a signal, and drops the signal's reason.
  finding: ({ type, code }) => (/-timeout$|^aborted$/.test(String(type)) ? TIMEOUT : failedCall(code)),
});

/** The pipeline under Azure's SDKs gives this error no class, code or cause that is its own, so only the stack shows it. */
const AZURE_FRAME = /^ +at .*[\\/](?:ts-http-runtime|core-rest-pipeline)[\\/]/m;

/** Azure's pipeline aborts a call that is late, and drops the reason as node-fetch does. */
export const abortedPipeline = client({
  claims: ({ name, stack }) => name === 'AbortError' && AZURE_FRAME.test(String(stack)),
  finding: () => TIMEOUT,
});

/** The errors of Node's and Bun's `fetch`, of undici and of ky. */
export const fetchClients = client({
  claims: (error) => fetchFinding(error) !== undefined || String(error.code).startsWith('UND_ERR_'),
  finding: fetchFinding,
});

function fetchFinding(error: Members): Finding | undefined {
  const { name, code, cause, request, path } = error;
  if (isTimeoutSignal(error)) return TIMEOUT;
  // Apps throw the response itself, as in `if (!response.ok) throw response`.
  if (error[Symbol.toStringTag] === 'Response') return FAILED;
  if (read(request, Symbol.toStringTag) === 'Request' && (name === 'TimeoutError' || name === 'HTTPError'))
    return name === 'TimeoutError' ? TIMEOUT : FAILED;

  if (name === 'TypeError' && FETCH_FAILED.test(String(error.message))) {
    const isOurs =
      !isObject(cause) || cause.message === 'unknown scheme' || cause.code === 'UND_ERR_INVALID_ARG';
    return isOurs ? undefined : failedCall(cause.code);
  }
  if (!isText(code)) return undefined;
  const isBuns =
    error.errno === 0 &&
    /^https?:\/\//.test(String(path)) &&
    (isNetworkCode(code) || code.startsWith('Connection'));
  return isBuns || UNDICI_FAILED.test(code) ? failedCall(code) : undefined;
}

/** Whether this is the reason with which `AbortSignal.timeout()` aborts. */
function isTimeoutSignal(reason: unknown): boolean {
  return read(reason, 'name') === 'TimeoutError' && read(reason, Symbol.toStringTag) === 'DOMException';
}
