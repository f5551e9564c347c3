// The ways in which the ecosystem's errors state their own status: http-errors, the Express idiom and Boom.
import { BORROWED, withOrigin } from '../error/origin';
import { isErrorStatus } from '../error/status';
import type { Core } from '../exchange/core';
import type { ErrorHandler, Headers } from '../types/error';
import { attempt, isObject, isPlainObject, read, readText } from '../values/read';
import { describesForeignResponse } from './foreign-response';
import { isPrivateText } from './private-text';

/** By body-parser's `type`. Its own messages quote the client's input. */
const PARSER_MESSAGES = new Map([
  ['entity.parse.failed', 'invalid_json'],
  ['entity.too.large', 'body_too_large'],
  ['parameters.too.many', 'body_too_large'],
  ['charset.unsupported', 'unsupported_encoding'],
  ['encoding.unsupported', 'unsupported_encoding'],
]);

export function fromConventions({ ErrorHandler }: Core, thrown: unknown): ErrorHandler | undefined {
  if (!isObject(thrown)) return undefined;
  const boom = read(thrown, 'isBoom') === true ? read(thrown, 'output') : undefined;
  const status = [read(boom, 'statusCode'), read(thrown, 'status'), read(thrown, 'statusCode')].find(
    isErrorStatus,
  );
  if (status === undefined || describesForeignResponse(thrown)) return undefined;

  const message = parserMessage(thrown, status) ?? publicMessage(thrown, status, boom);

  const given = read(boom ?? thrown, 'headers');
  const headers = isPlainObject(given) ? attempt(() => ({ ...given }) as Headers) : undefined;
  return withOrigin(BORROWED, new ErrorHandler(status, message, { headers, cause: thrown }));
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
