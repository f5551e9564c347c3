// Finds the words of a thrown object that is no `Error`.
import { withoutSqlValues } from '../../libraries/databases/sql-text';
import type { Library } from '../../libraries/library';
import { MAX_LOGGED } from '../../values/limits';
import { attempt, isError, isList, isPlainObject, isText, read, readText } from '../../values/read';
import { LEFT_OUT } from '../text/budget';

/** The members in which a thrown object that is no `Error` says what went wrong. */
const REASON_KEYS = ['error', 'err', 'reason', 'msg', 'errorMessage', 'error_description', 'description'];
/** The members that can stand for a missing message. */
const MESSAGE_KEYS = [...REASON_KEYS, 'title'];
/** The members that are logged beside the message. Any other member may be the app's data. */
const TEXT_KEYS = [...REASON_KEYS, 'details', 'detail', 'hint'];
/** Matches a code of Postgres or PostgREST, such as `23505` or `PGRST100`. */
const DATABASE_CODE = /^(?:\d[\dA-Z]{4}|P0\d{3}|PGRST\d+)$/;
/** Matches the start of an object or a list in JSON, such as `{"id"` or `[{`. It is for a text too long to parse. */
const START_OF_JSON = /^\s*(?:\{\s*"|\[\s*[[{"\d-])/;
/** Stands in the log for serialised JSON, which may be a whole request with its credentials. */
export const LEFT_OUT_JSON = '[left out: serialised JSON]';
const MAX_MESSAGES = 5;
const MAX_DEPTH = 3;

/**
 * Gives a message for an object that has none. `ofCause` gives the safe message of an error inside it. Other messages
 * inside it may quote a value, so they are shown only with `debug`.
 */
export function describeObject(
  value: object,
  library: Library,
  isDebug: boolean,
  ofCause: () => string | undefined,
): string {
  const told = standInFor(value);
  if (told) return told;
  if (library.kind === 'client') return "Another server's response";

  const shape = attempt(() => isList(value))
    ? `An array of length ${String(read(value, 'length'))}`
    : `An object with the keys [${attempt(() => Object.keys(value).slice(0, 20).join(', ')) ?? ''}]`;
  const said = ofCause() ?? (isDebug ? attempt(() => messagesIn(value).join('; ')) : undefined);
  return said ? `${shape}: ${said}` : shape;
}

/** Lists the texts that the object has beside `message`, as in `{ message: 'Could not save', error: e.message }`. */
export function otherTextsOf(value: object): [key: string, text: string][] {
  if (isError(value)) return [];
  const message = readText(value, 'message') ?? standInFor(value);
  // Beside a database's code, a text quotes values even if it has none of the wording that we know.
  const code = read(value, 'code');
  const isDatabases = isText(code) && DATABASE_CODE.test(code);
  return TEXT_KEYS.flatMap((key) => {
    const text = read(value, key);
    if (isSerialisedReason(key, text)) return [[key, LEFT_OUT_JSON]];
    if (!isText(text) || text === message) return [];
    if (!isDatabases) return [[key, text]];
    return [[key, text.length > MAX_LOGGED ? LEFT_OUT : withoutSqlValues(text, false)]];
  });
}

/** Whether this member would have been logged as a text, were it not serialised JSON. */
export function isSerialisedReason(key: string, value: unknown): boolean {
  return TEXT_KEYS.includes(key) && isText(value) && !isWords(value);
}

function standInFor(value: object): string | undefined {
  return MESSAGE_KEYS.map((key) => read(value, key)).find(isWords);
}

/** Whether a member is a text for people. Serialised JSON is data, as the object's other members are. */
function isWords(member: unknown): member is string {
  if (!isText(member)) return false;
  const mayBeJson = /^\s*[[{]/.test(member.slice(0, 100));
  if (!mayBeJson || member.length > MAX_LOGGED)
    return !mayBeJson || !START_OF_JSON.test(member.slice(0, 100));
  return attempt(() => JSON.parse(member) as unknown) === undefined;
}

function messagesIn(value: unknown, depth = 0): string[] {
  if (depth === MAX_DEPTH || !(isList(value) || isPlainObject(value))) return [];
  const message = read(value, 'message');
  if (isText(message)) return [message];
  const members = Object.values(value).slice(0, 20);
  return members.flatMap((member) => messagesIn(member, depth + 1)).slice(0, MAX_MESSAGES);
}
