// A status does not make an error's text public: `createError(404, err)` keeps the message of whatever it is given.
import { databaseOf } from '../values/database';
import { attempt, read, readText } from '../values/read';

/** How Node words a failed file operation, and a failed connection or spawn. */
const SYSTEM_WORDING =
  /\bE[A-Z]{3,15}: [^,\n]{1,60}, [a-z]+\b|\b(?:connect|getaddrinfo|query[A-Z]\w{0,4}|read|write|listen|bind|spawn \S{1,200}) E[A-Z_]{3,15}\b/;

/** Of a system call, a child process, OpenSSL and `require`. */
const SYSTEM_MEMBERS = ['syscall', 'cmd', 'library', 'requireStack'];

/** Whether `text` comes from the system or a database, and so names paths, hosts, commands or tables. */
export function isPrivateText(text: string, error: unknown): boolean {
  if (isFromSystem(error) || SYSTEM_WORDING.test(text)) return true;
  const cause = read(error, 'cause');
  return cause !== undefined && isFromSystem(cause) && text.includes(readText(cause, 'message') || '\0');
}

function isFromSystem(error: unknown): boolean {
  const code = read(error, 'code');
  // A child process that was waited for has no code.
  if (code === undefined) return read(error, 'pid') !== undefined && read(error, 'stderr') !== undefined;
  const errno = read(error, 'errno');
  return (
    SYSTEM_MEMBERS.some((key) => read(error, key) !== undefined) ||
    (typeof errno === 'number' && errno < 0) ||
    databaseOf(error) !== undefined ||
    // Apps use codes like Node's too, but only Node prints them after the name.
    attempt(() => String(error).includes(` [${code as string}]: `)) === true
  );
}
