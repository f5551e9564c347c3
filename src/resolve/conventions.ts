// The ways in which the ecosystem's errors state their own status: http-errors, the Express idiom and Boom.
import { BORROWED, withOrigin } from '../error/origin';
import { isErrorStatus, isStatus } from '../error/status';
import type { Scope } from '../exchange/exchange';
import type { ErrorHandler, ErrorOptions, Headers } from '../types/error';
import { pathOf } from '../values/issues';
import {
  attempt,
  isError,
  isList,
  isObject,
  isPlainObject,
  isText,
  read,
  readText,
  type Members,
} from '../values/read';
import { describesForeignResponse } from './foreign-response';
import { behindNest, isHonoException, readingOf } from './frameworks';
import { isPrivateText } from './private-text';

/** A bare error has no member that a framework, a parser or an HTTP client could have left. */
export function fromConventions(
  { core, req }: Scope,
  given: unknown,
  isBare: boolean,
): ErrorHandler | undefined {
  if (!isObject(given)) return undefined;
  const thrown = isBare ? given : (attempt(() => behindNest(given)) ?? given);

  const boom = read(thrown, 'isBoom') === true ? read(thrown, 'output') : undefined;
  const stated = [read(boom, 'statusCode'), read(thrown, 'status'), read(thrown, 'statusCode')];
  // Hono's middleware redirects by throwing, too.
  const status = stated.find(isHonoException(thrown) ? isStatus : isErrorStatus);
  if (status === undefined || (!isBare && describesForeignResponse(thrown))) return undefined;

  const reading = isBare ? undefined : attempt(() => readingOf(thrown, status, req));
  const fixed = reading?.message;
  const message = fixed ?? publicMessage(thrown, status, boom);
  const details =
    core.config.codes && status < 500 && message && !fixed ? attempt(() => detailsOf(thrown)) : undefined;
  const own = read(boom ?? thrown, 'headers');
  const headers = isPlainObject(own) ? attempt(() => ({ ...own }) as Headers) : undefined;
  const options = Object.assign({ headers, cause: given }, details, reading);
  return withOrigin(BORROWED, new core.ErrorHandler(status, message, options));
}

/** Of its field errors, only where they are and what they say. */
function detailsOf({ code, errors }: Members): ErrorOptions {
  const entries = (isList(errors) ? errors : []).flatMap((entry) => {
    const message = readText(entry, 'message');
    const named = read(entry, 'fields') ?? [read(entry, 'field') ?? pathOf(entry).join('.')];
    const fields = [named].flat().filter(isText);
    // An error in the list may be anything, as in an `AggregateError`.
    const isShown = message && !isPrivateText(message, entry) && (fields.length > 0 || !isError(entry));
    return isShown ? { fields, message } : [];
  });
  return { code: isText(code) || typeof code === 'number' ? code : undefined, errors: entries };
}

/** The error's own message, if a client may read it. */
export function publicMessage(thrown: object, status: number, boom?: unknown): string | undefined {
  const expose = read(thrown, 'expose');
  if (status < 500 ? expose === false : expose !== true) return undefined;
  const text = (status < 500 && readText(read(boom, 'payload'), 'message')) || readText(thrown, 'message');
  return text && !failedToVerify(thrown) && !isPrivateText(text, thrown) ? text : undefined;
}

/** body-parser exposes whatever its `verify` throws. It leaves that error's own `type`, and adds the raw body. */
function failedToVerify(thrown: object): boolean {
  return (
    read(thrown, 'type') === 'entity.verify.failed' ||
    attempt(() => Buffer.isBuffer(read(thrown, 'body'))) === true
  );
}
