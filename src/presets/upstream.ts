import { attempt, isObject, read, readText, type Members } from '../values/read';
import { isNetworkCode } from '../values/system';
import { lostDatabase } from './databases/lost';
import { definePreset } from './shared/define';

const TIMED_OUT = /^(?:ETIMEDOUT|ECONNABORTED|UND_ERR_(?:CONNECT|HEADERS|BODY)_TIMEOUT)$/;
const FAILED = { failure: 'upstreamFailed' } as const;
const TIMEOUT = { failure: 'upstreamTimeout' } as const;

const UNDICI_FAILED =
  /^(?:UND_ERR_(?:SOCKET|RES\w+|HEADERS_OVERFLOW|REQ_RETRY|PRX_TLS|\w+_TIMEOUT)|HPE_\w+)$/;
const GOT_OWN_FAULT = /^ERR_(?:ABORTED|CANCELED|UPLOAD|CACHE_ACCESS|INVALID_\w+|UNSUPPORTED_PROTOCOL)$/;

/** HTTP clients and proxies. A request that the app built wrongly, or cancelled, stays a 500. */
export const upstream = definePreset({
  name: 'upstream',
  usual: ['upstreamFailed'],
  others: ['upstreamTimeout'],
  recognise(err, req) {
    const { name, cause } = err;
    if (isTimeoutSignal(err)) return TIMEOUT;
    if (err.isAxiosError === true) return fromAxios(err);
    // `if (!response.ok) throw response`
    if (err[Symbol.toStringTag] === 'Response') return FAILED;
    // ky
    if (
      read(err.request, Symbol.toStringTag) === 'Request' &&
      (name === 'TimeoutError' || name === 'HTTPError')
    )
      return name === 'TimeoutError' ? TIMEOUT : FAILED;

    if (name === 'TypeError' && (err.message === 'fetch failed' || err.message === 'terminated')) {
      const isOurs =
        !isObject(cause) || cause.message === 'unknown scheme' || cause.code === 'UND_ERR_INVALID_ARG';
      return isOurs ? undefined : byCode(cause.code);
    }
    return isFromClient(err, req) ? byCode(err.code) : undefined;
  },
});

function byCode(code: unknown) {
  return TIMED_OUT.test(String(code)) ? TIMEOUT : FAILED;
}

function isFromClient(err: Members, req: unknown): boolean {
  const { code } = err;
  // superagent
  if (read(err.response, 'req') && read(err.response, 'error')) return true;
  if (typeof code !== 'string') return false;
  return (
    UNDICI_FAILED.test(code) ||
    // got
    (isObject(err.timings) && isObject(err.options) && !GOT_OWN_FAULT.test(code)) ||
    // Bun's `fetch`
    (/^https?:\/\//.test(readText(err, 'path') ?? '') && (isNetworkCode(code) || /^Connection/.test(code))) ||
    // superagent
    (code === 'ECONNABORTED' && typeof err.timeout === 'number') ||
    (isNetworkCode(code) && (err.message === 'socket hang up' || 'response' in err || isProxied(req, err)))
  );
}

/** http-proxy passes on Node's bare error, but leaves its listener on the request. */
function isProxied(req: unknown, err: Members): boolean {
  const listeners = attempt(() => (req as NodeJS.EventEmitter).listeners('error')) ?? [];
  return (
    listeners.some(({ name }) => name === 'proxyError') && err.syscall !== undefined && !lostDatabase(err)
  );
}

function fromAxios({ code, config, request, response }: Members) {
  if (code === 'ERR_CANCELED')
    return isTimeoutSignal(read(read(config, 'signal'), 'reason')) ? TIMEOUT : undefined;
  if (TIMED_OUT.test(String(code))) return TIMEOUT;
  return (request ?? response) ? FAILED : undefined;
}

/** The reason of `AbortSignal.timeout()`. */
function isTimeoutSignal(reason: unknown): boolean {
  return read(reason, 'name') === 'TimeoutError' && read(reason, Symbol.toStringTag) === 'DOMException';
}
