// Finds the words of a thrown object that is no `Error`.
import { withoutValues } from '../libraries/databases/sql-text';
import type { Library } from '../libraries/library';
import { attempt, isError, isList, isPlainObject, isText, read } from '../values/read';

/** The members in which such an object says what went wrong. */
const REASON_KEYS = ['error', 'err', 'reason', 'msg', 'errorMessage', 'error_description', 'description'];
/** The members that can stand for a missing message. */
const MESSAGE_KEYS = [...REASON_KEYS, 'title'];
/** The members that are logged beside the message. Any other member may be the app's data. */
const TEXT_KEYS = [...REASON_KEYS, 'details', 'detail', 'hint'];
/** Matches a code of Postgres or PostgREST, such as `23505` or `PGRST100`. */
const DATABASE_CODE = /^(?:\d[\dA-Z]{4}|P0\d{3}|PGRST\d+)$/;
const MAX_MESSAGES = 5;
const MAX_DEPTH = 3;

/**
 * Gives a message for an object that has none. `ofCause` is the safe message of an error inside it. Other messages
 * inside it may quote a value, so they are shown only with `debug`.
 */
export function describeObject(
  value: object,
  library: Library,
  isDebug: boolean,
  ofCause: string | undefined,
): string {
  const told = MESSAGE_KEYS.map((key) => read(value, key)).find(isText);
  if (told) return told;
  if (library.kind === 'client') return "Another server's response";

  const shape = attempt(() => isList(value))
    ? `An array of length ${String(read(value, 'length'))}`
    : `An object with the keys [${attempt(() => Object.keys(value).slice(0, 20).join(', ')) ?? ''}]`;
  const said = ofCause ?? (isDebug ? attempt(() => messagesIn(value).join('; ')) : undefined);
  return said ? `${shape}: ${said}` : shape;
}

/** Lists the texts that the object has beside `message`, as in `{ message: 'Could not save', error: e.message }`. */
export function otherTextsOf(value: object, message: string): [key: string, text: string][] {
  if (isError(value)) return [];
  // Beside a database's code, a text quotes values even if it has none of the wording that we know.
  const code = read(value, 'code');
  const isDatabases = isText(code) && DATABASE_CODE.test(code);
  return TEXT_KEYS.flatMap((key) => {
    const text = read(value, key);
    return isText(text) && text !== message ? [[key, isDatabases ? withoutValues(text, false) : text]] : [];
  });
}

function messagesIn(value: unknown, depth = 0): string[] {
  if (depth === MAX_DEPTH || !(isList(value) || isPlainObject(value))) return [];
  const message = read(value, 'message');
  if (isText(message)) return [message];
  const members = Object.values(value).slice(0, 20);
  return members.flatMap((member) => messagesIn(member, depth + 1)).slice(0, MAX_MESSAGES);
}
