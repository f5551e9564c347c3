// Finds out whether the server may be to blame for a 4xx. Nothing counts that a visitor can cause by sending bad input.
import { isErrorHandler } from '../error/brand';
import { isMapped } from '../error/origin';
import { carriedIn } from '../values/carried';
import { anyOf } from '../values/pattern';
import { isObject, isText, read, readText, type Members } from '../values/read';
import { bugInside } from './caught-bug';
import { chainOf, mayHoldCause } from './chain';
import type { Context } from './context';
import { PG_LOST } from './databases/postgres';
import { adapterErrorIn } from './databases/prisma';
import { unsentIn } from './databases/refusal';
import { libraryErrorsFrom, type Link } from './link';
import { BUG_WORDING, isBug } from './system/bugs';
import { isSocketFailure } from './system/codes';
import { isNamedBy } from './system/files';

const BUG = 'a bug stands behind it';
const OUTAGE = 'an outage stands behind it';

/** Matches the SQLSTATE or SQLite's code for a misspelt or forbidden query, wrong credentials or a missing database. */
const OWN_QUERY_CODE = /^(?:(?:42|28|3D)\w{3}|SQLITE_ERROR)$/;
const SYSTEM_REFUSAL_CODE = /^(?:EMFILE|ENFILE|ENOSPC|ENOMEM|EACCES|EROFS|EIO)$/;

// Matches the text of a failed connection, such as `connect ECONNREFUSED`. It is for an error of which the app has kept
// only the text.
const OUTAGE_WORDING = anyOf([
  /\b(?:connect|getaddrinfo|read|write) E(?:CONN|TIMEDOUT|NOTFOUND|AI_|HOST|NET|PIPE)|(?:^|: )fetch failed$/,
  PG_LOST,
]);
const MISSING_FILE = /\bENOENT: [^']{1,60}'(.*)'/;
const ANY_WORDING = anyOf([BUG_WORDING, OUTAGE_WORDING, MISSING_FILE]);

/**
 * Gives the reason to blame the server, if there is one. An error that the app has mapped itself does not count, but a
 * `cause` that the app gave it does.
 */
export function blameIn(thrown: unknown, context: Context): string | undefined {
  // The app's own 4xx is the commonest error of all, and the walk would take longer than all the rest of its reply.
  if (isErrorHandler(thrown) && !mayHoldCause(thrown)) return blameInOwn(thrown, context);
  return blameInLink(chainOf(thrown, context), context, context.isMapped);
}

function blameInLink(link: Link, context: Context, isExcused: boolean | undefined): string | undefined {
  const { error, library } = link;
  if (!isObject(error)) return isText(error) && !isExcused ? blameInText(error, context) : undefined;

  // A library's error speaks for all that it wraps.
  if (library.kind !== 'unknown' && library.kind !== 'middleware' && !isErrorHandler(error))
    return isExcused ? undefined : blameInLibrary(error, link, context);

  const own = isExcused && !isErrorHandler(error) ? undefined : blameInOwn(error, context);
  return own ?? blameBehind(link, context);
}

function blameBehind({ error, inner }: Link, context: Context): string | undefined {
  let blame: string | undefined;
  for (const next of inner) blame ??= blameInLink(next, context, isMapped(error as object));
  return blame;
}

function blameInOwn(error: object, context: Context): string | undefined {
  return !isErrorHandler(error) && isBug(error) ? BUG : blameInText(readText(error, 'message'), context);
}

function blameInLibrary(error: Members, link: Link, context: Context): string | undefined {
  const { library } = link;
  if (library.kind === 'validator' && !library.guardsDatabase)
    return bugInside(error, context) ? BUG : undefined;

  const { req } = context;
  const errors = libraryErrorsFrom(link);
  if (library.kind === 'client') {
    // An app's own error can pass for a client's, if it holds a request or a response beside its cause.
    if (!hasServerFailed(error, link)) return blameBehind(link, context);
    return wasAimed(errors, context) ? undefined : OUTAGE;
  }
  if (library.kind === 'system') {
    if (isSocketFailure(error)) return wasAimed(errors, context) ? undefined : OUTAGE;
    if (error.code === 'ENOENT') return missingFile(readText(error, 'path'), context);
    return SYSTEM_REFUSAL_CODE.test(String(error.code)) ? OUTAGE : isBug(error) ? BUG : undefined;
  }

  const finding = library.finding?.(error, { req }, link);
  if (typeof finding !== 'object') {
    const codes = errors.flatMap((each) => [
      read(each, 'code'),
      read(each, 'sqlState'),
      read(adapterErrorIn(read(each, 'meta')), 'originalCode'),
    ]);
    return codes.some((code) => OWN_QUERY_CODE.test(String(code))) ? BUG : undefined;
  }
  if (finding.failure === 'unavailable') return OUTAGE;
  const unsent = finding.mayBeOurs !== false && unsentIn(finding, errors, context);
  return unsent ? `the request did not carry ${unsent}` : undefined;
}

/** Whether the other server gave no response, or a 5xx. A 4xx may be its answer to what a visitor asked for. */
function hasServerFailed(error: Members, link: Link): boolean {
  const { library } = link;
  if (Number(library.sentStatus!(error, link)) >= 500) return true;
  return library.isDown!(error, link) && library.finding?.(error, { req: undefined }, link) !== undefined;
}

export function blameInText(text: unknown, context: Context): string | undefined {
  const found = isText(text) && text.includes(' ') && ANY_WORDING.exec(text.slice(0, 1000));
  // A message may only be repeating what the visitor sent, and that is no reason for a warning.
  if (!found || carriedIn(context).hasValue(found[0])) return undefined;
  const path = MISSING_FILE.exec(found[0])?.[1];
  return path ? missingFile(path, context) : OUTAGE_WORDING.test(found[0]) ? OUTAGE : BUG;
}

function missingFile(path: string | undefined, context: Context): string | undefined {
  return path && !isNamedBy(path, carriedIn(context))
    ? 'the request did not name the missing file'
    : undefined;
}

/** Whether the address that could not be reached came from the request, as that of a webhook does. */
function wasAimed(errors: readonly unknown[], context: Context): boolean {
  const { hostname, address, port } = errors.at(-1) as Members;
  const host = isText(hostname) ? hostname : isText(address) && `${address}:${String(port)}`;
  return isText(host) && carriedIn(context).hasValue(host);
}
