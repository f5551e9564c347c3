// ioredis and node-redis. There is no preset for them: they are known so that a command's values stay out of the log.
import { isList, isText, read, readText, type Members } from '../../values/read';
import { extendsClass } from '../classes';
import type { Library } from '../library';

/** The server repeats the arguments of a command that it does not know. */
const ECHO = /, with args beginning with: /;
/** The one quotation in a reply that is no value. */
const COMMAND = /unknown command ['`](\w+)['`]|(?:for|run the) '([\w|]+)' command/;

/** ioredis says these in a plain `Error`. */
const GAVE_UP =
  /^(?:Connection is closed\.$|Command timed out$|Stream isn't writeable and enableOfflineQueue)/;
const UNREACHABLE = /^(?:MaxRetriesPerRequest|ClientOffline|SocketClosedUnexpectedly)Error$/;

export const redis: Library = {
  kind: 'database',
  claims: (error) =>
    hasCommand(error) ||
    isUnreachable(error) ||
    // node-redis attaches no command, and leaves the name at `Error`.
    extendsClass(error, 'ErrorReply'),
  wording: GAVE_UP,
  quoted: ECHO,
  finding: (error) => (isUnreachable(error) ? { failure: 'unavailable' } : undefined),
  scrub(text) {
    const [said = ''] = text.split(ECHO, 1);
    const named = COMMAND.exec(said);
    const end = named ? named.index + named[0].length : 0;
    return said.slice(0, end) + said.slice(end).replace(/(?<![a-z])['`"].*/is, '?');
  },
  facts: ({ command, message }) => ({
    command: readText(command, 'name') ?? COMMAND.exec(String(message))?.slice(1).find(isText),
  }),
  // The reason why a transaction was discarded.
  wraps: ({ previousErrors, replies, errorIndexes }) =>
    read(previousErrors, 0) ?? read(replies, read(errorIndexes, 0) as number),
};

/** ioredis attaches it to a reply, and to a command that it gave up on. */
function hasCommand({ name, command }: Members): boolean {
  return (
    (name === 'ReplyError' || name === 'AbortError') &&
    isText(read(command, 'name')) &&
    isList(read(command, 'args'))
  );
}

function isUnreachable({ constructor, message, stack }: Members): boolean {
  return (
    UNREACHABLE.test(constructor.name) ||
    (GAVE_UP.test(String(message)) && /[\\/]ioredis[\\/]/.test(String(stack)))
  );
}
