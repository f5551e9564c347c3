import { attempt, isList, isText, type Members } from '../../values/read';
import { failedCall } from '../clients/client';
import type { Library } from '../library';
import { isSocketFailure, SYSTEM_CODE } from './codes';

/** Matches Node's text for a failed file operation, connection, look-up, spawn or `require`. */
export const SYSTEM_WORDING = new RegExp(
  [
    `\\b${SYSTEM_CODE}: [^,\\n]{1,60}, [a-z]+\\b`,
    `\\b(?:connect|getaddrinfo|read|write|listen|bind|spawn(?:Sync)? \\S{1,200}) ${SYSTEM_CODE}\\b`,
    '\\bquery[A-Z]\\w{0,4} E[A-Z]{3,15} |\\nRequire stack:\\n',
  ].join('|'),
);

function factsOf({ path, dest, address, hostname, port, signal }: Members): Members {
  return { path, dest, address: address ?? hostname, port, signal };
}

/** Node's bare error for a failed connection, which does not say who was at the other end. */
export const network: Library = {
  kind: 'system',
  preset: 'upstream',
  facts: factsOf,
  claims: isSocketFailure,
  finding({ code, message }, { req }) {
    // http-proxy leaves its listener on the request, and that is the only sign that the failed call was a proxy's.
    const listeners = attempt(() => (req as NodeJS.EventEmitter).listeners('error')) ?? [];
    return message === 'socket hang up' || listeners.some(({ name }) => name === 'proxyError')
      ? failedCall(code)
      : undefined;
  },
};

/** The errors of Node and of the operating system. Their texts may name paths, hosts or commands. */
export const system: Library = {
  kind: 'system',
  isQuotedIn: (text) => SYSTEM_WORDING.test(text),
  facts: factsOf,
  claims(error) {
    const { code, errno, syscall } = error;
    const isChildProcess =
      'signal' in error && (('cmd' in error && 'killed' in error) || ('pid' in error && 'output' in error));
    if (isChildProcess || !isText(code)) return isChildProcess || isAbortedSignal(error);
    return (
      (isText(syscall) && (errno !== undefined || /^E[A-Z]{2,}(?:_[A-Z]+)?$/.test(code))) ||
      (typeof errno === 'number' && /^(?:Z_|ERR__|ZSTD_)/.test(code)) ||
      /^ERR_(?:OSSL|SSL)_/.test(code) ||
      isList(error.requireStack) ||
      (code === 'ERR_ASSERTION' && error.generatedMessage === true) ||
      (code.startsWith('ERR_') && isNodesOwn(error, code))
    );
  },
};

/** Whether this is the reason with which a signal aborts when it is given none. */
function isAbortedSignal(error: Members): boolean {
  const isAbort = error.name === 'AbortError' && error[Symbol.toStringTag] === 'DOMException';
  // An app may abort with a `DOMException` that has its own words.
  return isAbort && /^Th(?:is|e) operation was aborted\.?$/.test(String(error.message));
}

/**
 * Whether Node or Bun made the error. Their classes pass themselves off as a built-in one. Early versions of Node 20
 * mark the error instead.
 */
function isNodesOwn(error: object, code: string): boolean {
  const isDisguised = Object.getPrototypeOf(error) !== error.constructor.prototype;
  const isMarked = Object.getOwnPropertySymbols(error).some(
    ({ description }) => description === 'kIsNodeError',
  );
  return isMarked || (isDisguised && (error as Error).toString().includes(` [${code}]: `));
}
