// Decides whether a status or a text is the app's. What the app said is kept, unless there is proof that someone else
// said it.
import { isStatusPhrase } from '../error/status';
import { find } from '../values/find';
import { MAX_SEARCHED_WHOLE } from '../values/limits';
import { attempt, isText, read, readText, type Members } from '../values/read';
import { chainOf } from './chain';
import type { Context } from './context';
import {
  boomOutput,
  chosenStatus,
  hadNoStatusBefore,
  isDefaultStatus,
  isMadeToBeSent,
  statedCode,
  statedText,
} from './frameworks/conventions';
import { nest } from './frameworks/nest';
import { identify } from './identify';
import { isInternal, isPrivateKind, type Library } from './library';
import { linksFrom, type Link } from './link';
import { LIBRARIES } from './list';

/** Whether the status that an error states may be another server's, and so must not be sent. */
export function isRelayedStatus(status: number, error: Members, context: Context): boolean {
  const library = identify(error, context);
  if (library.kind !== 'client') return false;
  if (isDefaultStatus(status)) return true;
  if (library.setsNoStatus) return false;
  const isRelayed = () => {
    // wreck makes its errors with Boom. Otherwise a status from Boom is the app's, since Boom reads none from an error.
    if (boomOutput(error)) return read(error.data, 'isResponseError') === true;
    return !hadNoStatusBefore(error) && status === library.sentStatus!(error, chainOf(error, context));
  };
  return attempt(isRelayed) !== false;
}

/** Whether `strictStatus` believes this error's status. */
export function isMeantForClients(error: unknown, library: Library): boolean {
  // Nest is asked by itself, because an SDK's entry may have claimed an exception that repeats that SDK's message.
  return (
    library.kind === 'middleware' ||
    isMadeToBeSent(error) ||
    attempt(() => nest.claims(error as Members)) === true
  );
}

/** Gives the status that the app has put on a library's error, as with `createError(503, err)`. It outranks a preset's. */
export function statusGivenByApp(error: Members, context: Context, isStrict: boolean): number | undefined {
  const library = identify(error, context);
  // Middleware has statuses of its own, and Fastify puts one on any validator's error.
  if (library.kind === 'middleware' || isText(read(error, 'validationContext'))) return undefined;
  const status = chosenStatus(error);
  if (status === undefined || status === library.ownStatus || isRelayedStatus(status, error, context))
    return undefined;
  return isStrict && !isMeantForClients(error, library) ? undefined : status;
}

/** A message that has this much of either end of a library's text quotes it. The app may have cut the rest off. */
const TELLING = 20;

/** Whether `text` is a message that the app has put on a library's error. Without proof, the message is the library's. */
export function isAppsMessage(text: string, link: Link): boolean {
  return hasLostWords(text, link) && !quotesQuery(text, link);
}

/** Whether `text` is the message of a library's error, and no longer has the words that the library gave it. */
export function hasLostWords(text: string, link: Link): boolean {
  const said = saidBy(link);
  if (!said || text === '' || text !== readText(link.error, 'message')) return false;
  const ends = [said.slice(0, TELLING), said.slice(-TELLING)];
  return !ends.some((end) => text.includes(end)) && find(said, text) === -1;
}

/** Whether `text` has the start of the query that a database's error holds. Its end may be a value that the app names too. */
function quotesQuery(text: string, { error, library }: Link): boolean {
  const query = library.kind === 'database' && (readText(error, 'sql') ?? readText(error, 'query'));
  const start = query ? query.trim().slice(0, TELLING) : '';
  // A statement of one word, such as `commit`, may be a word of the app's.
  return /\s/.test(start) && text.includes(start);
}

export function saidBy({ error, library }: Link): string | undefined {
  const said = library.said && attempt(() => library.said!(error as Members));
  return isText(said) ? said : undefined;
}

const MAX_FEW_WORDS = 100;
const QUOTABLE = LIBRARIES.filter((library) => isInternal(library) && library.isQuotedIn !== undefined);

/**
 * Whether no client may read `text`, which `error` carries. A status does not make a text public, because
 * `createError(404, err)` keeps the message of whatever it is given. A class that the app trusts may repeat what
 * another server said.
 */
export function isPrivateText(text: string, error: unknown, context?: Context, isTrusted = false): boolean {
  const isPrivate = ({ library }: Link) => (isTrusted ? isInternal(library) : isPrivateKind(library));
  const chain = chainOf(error, context);
  const links = linksFrom(chain);
  const hasItems = links.some(({ heldAs }) => heldAs === 'item');
  // Sails throws a copy of an awaited error, with the original as its cause. If the app has reworded the original in an
  // intercept, the two have the same message. That is the app's message, and no quotation of a library's.
  const isReworded = (link: Link) => link.library === chain.library && isAppsMessage(text, link);
  const isQuoted = (link: Link) =>
    isPrivate(link) && !isReworded(link) && isCopyOf(readText(link.error, 'message'), text, hasItems);
  return (
    (isPrivate(chain) && !isAppsMessage(text, chain)) ||
    QUOTABLE.some((library) => library.isQuotedIn!(text)) ||
    links.slice(1).some((link) => isQuoted(link) || quotesQuery(text, link))
  );
}

/** Whether no client may read an error's message. A library can make one that is too long to search, and that is not sent. */
export function isPrivateMessage(...[text, ...rest]: Parameters<typeof isPrivateText>): boolean {
  return text.length > MAX_SEARCHED_WHOLE || isPrivateText(text, ...rest);
}

/** Gives the error's `code`, unless it is the one that a database, the system or a client library put there. */
export function publicCode(thrown: Members, context: Context): string | number | undefined {
  const code = statedCode(thrown);
  const chain = chainOf(thrown, context);
  if (!isPrivateKind(chain.library)) return code;
  // Sails throws a copy of an awaited error, with the original as its cause. Both then have a code that the app gave.
  const isLibrarys = ({ error, library }: Link) =>
    read(error, 'code') === code &&
    (library !== chain.library || attempt(() => library.hasOwnCode?.(error as Members)) === true);
  return linksFrom(chain).some(isLibrarys) ? undefined : code;
}

/** Gives the error's own message, if a client may read it. */
export function publicMessage(thrown: object, status: number, context?: Context): string | undefined {
  const text = statedText(thrown, status);
  return text && !isPrivateMessage(text, thrown, context) ? text : undefined;
}

/** Gives the message that the app has put on a library's error, if a client may read it. */
export function appsPublicMessage(thrown: object, status: number, context: Context): string | undefined {
  const isApps = isAppsMessage(statedText(thrown, status) ?? '', chainOf(thrown, context));
  return isApps ? publicMessage(thrown, status, context) : undefined;
}

/**
 * Whether `text` quotes `message`. A word or two, such as Sequelize's `Validation error`, may be the app's own, unless
 * they stand where a copy does. A text that lists several errors has a copy between any separators.
 */
export function isCopyOf(message: string | undefined, text: string, listsErrors = false): boolean {
  if (!message || isStatusPhrase(message)) return false;
  if (message.length > MAX_FEW_WORDS || !/^[a-z]+(?: [a-z]+)?$/i.test(message))
    return find(text, message) !== -1;
  if (text === message || text.endsWith(`: ${message}`)) return true;
  return (
    listsErrors && text.includes(message) && new RegExp(`(?:^|[^\\w ]) ?${message} ?(?:$|[^\\w ])`).test(text)
  );
}
