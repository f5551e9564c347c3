import { attempt, read, type Members } from '../../values/read';
import { failedCall } from '../clients/client';
import type { Library } from '../library';

/** Of a system call, a child process, OpenSSL and `require`. */
const SYSTEM_MEMBERS = ['syscall', 'cmd', 'library', 'requireStack'];

/** How Node words a failed file operation, and a failed connection or spawn. */
export const SYSTEM_WORDING =
  /\bE[A-Z]{3,15}: [^,\n]{1,60}, [a-z]+\b|\b(?:connect|getaddrinfo|query[A-Z]\w{0,4}|read|write|listen|bind|spawn \S{1,200}) E[A-Z_]{3,15}\b/;

const NETWORK_CODE = /^(?:ECONN(?:REFUSED|RESET)|EPIPE|ETIMEDOUT|ENOTFOUND|EAI_AGAIN|E(?:HOST|NET)UNREACH)$/;

export function isNetworkCode(code: unknown): boolean {
  return typeof code === 'string' && NETWORK_CODE.test(code);
}

export function portOf({ port, errors }: Members): unknown {
  return port ?? read(read(errors, 0), 'port');
}

function factsOf({ path, dest, address, hostname, port, signal }: Members): Members {
  return { path, dest, address: address ?? hostname, port, signal };
}

/** Node's bare error, which does not say who was at the other end. */
export const network: Library = {
  kind: 'system',
  preset: 'upstream',
  facts: factsOf,
  claims: (error) =>
    isNetworkCode(error.code) && (error.syscall !== undefined || error.message === 'socket hang up'),
  finding({ code, message }, { req }) {
    // http-proxy leaves its listener on the request.
    const listeners = attempt(() => (req as NodeJS.EventEmitter).listeners('error')) ?? [];
    return message === 'socket hang up' || listeners.some(({ name }) => name === 'proxyError')
      ? failedCall(code)
      : undefined;
  },
};

/** Node or the operating system. Its text may name paths, hosts or commands. */
export const system: Library = {
  kind: 'system',
  quoted: SYSTEM_WORDING,
  facts: factsOf,
  claims(error) {
    const { code, errno } = error;
    // A child process that was waited for has no code.
    if (code === undefined) return error.pid !== undefined && error.stderr !== undefined;
    return (
      SYSTEM_MEMBERS.some((key) => error[key] !== undefined) ||
      (typeof errno === 'number' && errno < 0) ||
      // Apps use codes like Node's too, but do not print them after the name.
      (error as unknown as Error).toString().includes(` [${code as string}]: `)
    );
  },
};
