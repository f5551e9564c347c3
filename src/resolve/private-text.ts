// A status does not make an error's text public: `createError(404, err)` keeps the message of whatever it is given.
import { isFromDatabase } from '../logging/submitted';
import { read, readText } from '../values/read';
import { isFromSystem } from '../values/system';

/** How Node words a failed file operation, and a failed connection or spawn. */
const SYSTEM_WORDING =
  /\bE[A-Z]{3,15}: [^,\n]{1,60}, [a-z]+\b|\b(?:connect|getaddrinfo|query[A-Z]\w{0,4}|read|write|listen|bind|spawn \S{1,200}) E[A-Z_]{3,15}\b/;

/** Whether `text` comes from the system or a database, and so names paths, hosts, commands or tables. */
export function isPrivateText(text: string, error: unknown): boolean {
  if (isFromSystem(error) || SYSTEM_WORDING.test(text) || isFromDatabase(error, text)) return true;
  const cause = read(error, 'cause');
  return cause !== undefined && isFromSystem(cause) && text.includes(readText(cause, 'message') || '\0');
}
