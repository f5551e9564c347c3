// A status does not make an error's text public: `createError(404, err)` keeps the message of whatever it is given.
import { isFromDatabase } from '../logging/submitted';
import { read, readText } from '../values/read';
import { isFromSystem, SYSTEM_WORDING } from '../values/system';

/** Whether `text` comes from the system or a database, and so names paths, hosts, commands or tables. */
export function isPrivateText(text: string, error: unknown): boolean {
  if (isFromSystem(error) || SYSTEM_WORDING.test(text) || isFromDatabase(error, text)) return true;
  const cause = read(error, 'cause');
  return cause !== undefined && isFromSystem(cause) && text.includes(readText(cause, 'message') || '\0');
}
