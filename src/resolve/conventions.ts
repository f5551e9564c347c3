// The ways in which the ecosystem's errors state their own status: http-errors, the Express idiom and Boom.
import { BORROWED, withOrigin } from '../error/origin';
import { isErrorStatus } from '../error/status';
import type { Core } from '../exchange/core';
import type { ErrorHandler, ErrorOptions, Headers } from '../types/error';
import type { MessageKey } from '../types/keys';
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
import { isPrivateText } from './private-text';

/** By body-parser's `type`. Its own messages quote the client's input. */
const PARSER_MESSAGES = new Map<string, MessageKey>([
  ['entity.parse.failed', 'invalid_json'],
  ['entity.too.large', 'body_too_large'],
  ['parameters.too.many', 'body_too_large'],
  ['charset.unsupported', 'unsupported_encoding'],
  ['encoding.unsupported', 'unsupported_encoding'],
]);

export function fromConventions({ ErrorHandler, config }: Core, thrown: unknown): ErrorHandler | undefined {
  if (!isObject(thrown)) return undefined;
  const boom = read(thrown, 'isBoom') === true ? read(thrown, 'output') : undefined;
  const status = [read(boom, 'statusCode'), read(thrown, 'status'), read(thrown, 'statusCode')].find(
    isErrorStatus,
  );
  if (status === undefined || describesForeignResponse(thrown)) return undefined;

  const fixed = parserMessage(thrown, status);
  const message = fixed ?? publicMessage(thrown, status, boom);
  const details =
    config.codes && status < 500 && message && !fixed ? attempt(() => detailsOf(thrown)) : undefined;

  const given = read(boom ?? thrown, 'headers');
  const headers = isPlainObject(given) ? attempt(() => ({ ...given }) as Headers) : undefined;
  return withOrigin(BORROWED, new ErrorHandler(status, message, { ...details, headers, cause: thrown }));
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

function parserMessage(thrown: object, status: number): string | undefined {
  if (status === 400 && read(thrown, 'name') === 'URIError') return 'invalid_url';
  return PARSER_MESSAGES.get(readText(thrown, 'type') ?? '');
}
