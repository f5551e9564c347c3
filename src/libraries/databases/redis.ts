// The errors of ioredis and node-redis. There is no preset for them. They are known so that a command's values stay out
// of the log and their texts out of replies.
import { anyOf } from '../../values/pattern';
import { isList, isText, read, readText, type Members } from '../../values/read';
import { extendsClass } from '../classes';
import { statedStatus } from '../frameworks/conventions';
import type { Library } from '../library';

/** Matches the start of the arguments that the server repeats when it does not know a command. */
const START_OF_ARGUMENTS = /, with args beginning with: /;
/** Matches the name of an unknown command, which is the only quoted text in a reply that is no value. */
const NAMES_COMMAND = /unknown command ['`](\w+)['`]|(?:for|run the) '([\w|]+)' command/;

/** Matches what ioredis says, in a plain `Error`, when it cannot reach its server or its cluster. */
const GAVE_UP = anyOf([
  /(?:^|: )(?:Connection is closed\.$|Command timed out$|Socket timeout\. Expecting data|All sentinels are unreachable)/,
  /(?:^|: )(?:None of startup nodes is available$|Cluster is (?:ended|disconnected|disconnecting)\.$)/,
  /(?:Stream isn't writeable|Cluster isn't ready) and enableOfflineQueue/,
]);
/** Matches the classes for an outage that no other library has. */
const OUTAGE_CLASS =
  /^(?:MaxRetriesPerRequest|ClusterAllFailed|ClientOffline|SocketClosedUnexpectedly|DisconnectsClient|RootNodesUnavailable|ReconnectStrategy)Error$/;
/** Matches node-redis's other classes for an outage. An app may have a class of the same name. */
const COMMON_OUTAGE_CLASS = /^ClientClosedError$|Timeout\w{0,30}Error$/;
/** These errors have no code, brand or member of their own, so only a frame of the stack shows who made them. */
const REDIS_FRAME = /^ +at .*[\\/](?:ioredis|@redis[\\/]client)[\\/]/m;

export const redis: Library = {
  kind: 'database',
  claims: (error) =>
    hasCommand(error) ||
    isUnreachable(error) ||
    // node-redis attaches no command, and leaves the name at `Error`.
    extendsClass(error, 'ErrorReply'),
  wording: GAVE_UP,
  isQuotedIn: (text) => START_OF_ARGUMENTS.test(text),
  finding: (error) => (isUnreachable(error) ? { failure: 'unavailable' } : undefined),
  mask(text) {
    const [said = ''] = text.split(START_OF_ARGUMENTS, 1);
    const named = NAMES_COMMAND.exec(said);
    const end = named ? named.index + named[0].length : 0;
    return said.slice(0, end) + said.slice(end).replace(/(?<![a-z])['`"].*/is, '?');
  },
  facts: ({ command, message }) => ({
    command: readText(command, 'name') ?? NAMES_COMMAND.exec(String(message))?.slice(1).find(isText),
  }),
  // When a transaction was discarded, the reason is in one of these lists.
  wrapped: ({ previousErrors, replies, errorIndexes }) =>
    read(previousErrors, 0) ?? read(replies, read(errorIndexes, 0) as number),
};

/**
 * Whether the error has ioredis's `command`. It attaches that to a server's refusal, and to a command that it gave up
 * on.
 */
function hasCommand(error: Members): boolean {
  const { name, command } = error;
  // A spread of the error has lost the name.
  const isSpread = name === undefined && statedStatus(error) === undefined;
  return (
    (name === 'ReplyError' || name === 'AbortError' || isSpread) &&
    isText(read(command, 'name')) &&
    isList(read(command, 'args'))
  );
}

function isUnreachable({ constructor: { name }, message, stack }: Members): boolean {
  if (OUTAGE_CLASS.test(name)) return true;
  return (COMMON_OUTAGE_CLASS.test(name) || GAVE_UP.test(String(message))) && REDIS_FRAME.test(String(stack));
}
