// Whether a status or a text is the app's. What the app said is kept, unless there is proof that someone else said it.
import { isStatusPhrase } from '../error/status';
import { anyOf } from '../values/pattern';
import { attempt, isText, read, readText, type Members } from '../values/read';
import { isMadeToBeSent, statedStatus } from './frameworks/conventions';
import { identify, isInternal, type Memory } from './identify';
import type { Library } from './library';
import { LIBRARIES } from './list';

/** Only a status that came from another server is refused. */
export function isRelayedStatus(status: number, error: Members, library: Library): boolean {
  return library.kind === 'client' && attempt(() => library.relays!(error, status)) !== false;
}

/** What `strictStatus` asks of an error before it believes the status. */
export function isMeantForClients(error: unknown, library: Library): boolean {
  return library.kind === 'middleware' || isMadeToBeSent(error);
}

/** The status that the app has put on a library's error, as with `createError(503, err)`. It outranks a preset's. */
export function statusGivenByApp(error: Members, library: Library, isStrict: boolean): number | undefined {
  // Middleware has statuses of its own, and Fastify puts one on any validator's error.
  if (library.kind === 'middleware' || isText(read(error, 'validationContext'))) return undefined;
  const status = statedStatus(error);
  // A 500 is what wrappers fill in when the app names no status.
  if (status === undefined || status === 500 || isRelayedStatus(status, error, library)) return undefined;
  return isStrict && !isMeantForClients(error, library) ? undefined : status;
}

const ONLY_LIBRARIES_WRITE = anyOf(LIBRARIES.filter(isInternal).flatMap(({ quoted }) => quoted ?? []));

/**
 * Whether no client may read `text`, which `error` carries. A status does not make it public: `createError(404, err)`
 * keeps the message of whatever it is given. A class that the app trusts may repeat what another server said.
 */
export function isPrivateText(text: string, error: unknown, memory?: Memory, isTrusted = false): boolean {
  const isLibrarys = (each: unknown) => {
    const library = identify(each, memory);
    return isInternal(library) || (library.kind === 'client' && !isTrusted);
  };
  if (isLibrarys(error) || ONLY_LIBRARIES_WRITE.test(text)) return true;
  const causes = [read(error, 'cause'), read(error, 'error')];
  return causes.some((cause) => isLibrarys(cause) && isCopyOf(readText(cause, 'message'), text));
}

/** A word or two, such as Sequelize's `Validation error`, may be the app's own, unless they stand where a copy does. */
function isCopyOf(message: string | undefined, text: string): boolean {
  if (!message || isStatusPhrase(message)) return false;
  return /^[a-z]+(?: [a-z]+)?$/i.test(message)
    ? text === message || text.endsWith(`: ${message}`)
    : text.includes(message);
}
