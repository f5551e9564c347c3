// Words for a thrown object that has no message.
import { identify, type Memory } from '../libraries/identify';
import { attempt, isList, isPlainObject, isText, read } from '../values/read';

/** Where such an object says what went wrong. */
const MESSAGE_KEYS = [
  'error',
  'err',
  'reason',
  'msg',
  'errorMessage',
  'error_description',
  'description',
  'title',
];
const MAX_MESSAGES = 5;
const MAX_DEPTH = 3;

/** `ofCause` is the safe message of an error inside it. Other messages inside it may quote a value, and so need `debug`. */
export function describeObject(
  value: object,
  memory: Memory,
  isDebug: boolean,
  ofCause: string | undefined,
): string {
  const told = MESSAGE_KEYS.map((key) => read(value, key)).find(isText);
  if (told) return told;
  if (identify(value, memory).kind === 'client') return "Another server's response";

  const shape = attempt(() => isList(value))
    ? `An array of length ${String(read(value, 'length'))}`
    : `An object with the keys [${attempt(() => Object.keys(value).slice(0, 20).join(', ')) ?? ''}]`;
  const said = ofCause ?? (isDebug ? attempt(() => messagesIn(value).join('; ')) : undefined);
  return said ? `${shape}: ${said}` : shape;
}

function messagesIn(value: unknown, depth = 0): string[] {
  if (depth === MAX_DEPTH || !(isList(value) || isPlainObject(value))) return [];
  const message = read(value, 'message');
  if (isText(message)) return [message];
  const members = Object.values(value).slice(0, 20);
  return members.flatMap((member) => messagesIn(member, depth + 1)).slice(0, MAX_MESSAGES);
}
