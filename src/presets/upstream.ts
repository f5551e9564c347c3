import { isObject, read, type Members } from '../values/read';
import { definePreset } from './shared/define';

const TIMED_OUT = /^(?:ETIMEDOUT|ECONNABORTED|UND_ERR_(?:CONNECT|HEADERS|BODY)_TIMEOUT)$/;
const FAILED = { failure: 'upstreamFailed' } as const;
const TIMEOUT = { failure: 'upstreamTimeout' } as const;

/** axios and `fetch`. A request that the app built wrongly, or cancelled, stays a 500. */
export const upstream = definePreset({
  name: 'upstream',
  usual: ['upstreamFailed'],
  others: ['upstreamTimeout'],
  recognise(err) {
    if (isTimeoutSignal(err)) return TIMEOUT;
    if (err.isAxiosError === true) return fromAxios(err);
    // `if (!response.ok) throw response`
    if (err[Symbol.toStringTag] === 'Response') return FAILED;

    const { name, message, cause } = err;
    if (name !== 'TypeError' || (message !== 'fetch failed' && message !== 'terminated')) return undefined;
    if (!isObject(cause) || cause.message === 'unknown scheme' || cause.code === 'UND_ERR_INVALID_ARG')
      return undefined;
    return TIMED_OUT.test(String(cause.code)) ? TIMEOUT : FAILED;
  },
});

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
