import { databaseOf } from './database';
import { attempt, read } from './read';

/** Of a system call, a child process, OpenSSL and `require`. */
const SYSTEM_MEMBERS = ['syscall', 'cmd', 'library', 'requireStack'];

/** How Node words a failed file operation, and a failed connection or spawn. */
export const SYSTEM_WORDING =
  /\bE[A-Z]{3,15}: [^,\n]{1,60}, [a-z]+\b|\b(?:connect|getaddrinfo|query[A-Z]\w{0,4}|read|write|listen|bind|spawn \S{1,200}) E[A-Z_]{3,15}\b/;

const NETWORK_CODE = /^(?:ECONN(?:REFUSED|RESET)|EPIPE|ETIMEDOUT|ENOTFOUND|EAI_AGAIN|E(?:HOST|NET)UNREACH)$/;

export function isNetworkCode(code: unknown): boolean {
  return typeof code === 'string' && NETWORK_CODE.test(code);
}

/** Whether Node, the operating system or a database raised it. Its text may name paths, hosts, commands or tables. */
export function isFromSystem(error: unknown): boolean {
  const code = read(error, 'code');
  // A child process that was waited for has no code.
  if (code === undefined) return read(error, 'pid') !== undefined && read(error, 'stderr') !== undefined;
  const errno = read(error, 'errno');
  return (
    SYSTEM_MEMBERS.some((key) => read(error, key) !== undefined) ||
    (typeof errno === 'number' && errno < 0) ||
    databaseOf(error) !== undefined ||
    // Apps use codes like Node's too, but only Node and Fastify print them after the name.
    (read(error, 'name') !== 'FastifyError' &&
      attempt(() => String(error).includes(` [${code as string}]: `)) === true)
  );
}
