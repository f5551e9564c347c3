// The ways in which any error may state its own status: http-errors, the Express idiom and Boom.
import { isErrorStatus } from '../../error/status';
import type { Headers } from '../../types/error';
import { attempt, isObject, isPlainObject, isText, read, readText } from '../../values/read';

/**
 * Whether the error is of one of http-errors' classes. Only those have `expose` and `statusCode` on their prototype.
 */
export function isOfHttpErrors(error: object): boolean {
  const prototype = Object.getPrototypeOf(error) as object | null;
  return prototype !== null && Object.hasOwn(prototype, 'expose') && Object.hasOwn(prototype, 'statusCode');
}

/**
 * Whether it was http-errors that gave the error its status. It adds `expose` first, so a status that the error already
 * had comes before that member. It leaves no brand on an error that it is given, so there is no sturdier sign than this
 * order.
 */
export function hadNoStatusBefore(error: object): boolean {
  const keys = Object.getOwnPropertyNames(error);
  const at = keys.indexOf('expose');
  return at !== -1 && keys.indexOf('status') > at && keys.indexOf('statusCode') > at;
}

export function boomOutput(error: unknown): unknown {
  return read(error, 'isBoom') === true ? read(error, 'output') : undefined;
}

export function statedStatus(error: unknown, isValid = isErrorStatus): number | undefined {
  const [ofBoom, status] = [read(boomOutput(error), 'statusCode'), read(error, 'status')];
  const stated = isValid(ofBoom) ? ofBoom : isValid(status) ? status : read(error, 'statusCode');
  return isValid(stated) ? stated : undefined;
}

/**
 * Whether a status says nothing. http-errors, Boom and `err.statusCode ||= 500` fill in a 500 when nobody has named a
 * status, so a 500 on a library's error is neither the app's choice nor another server's.
 */
export function isDefaultStatus(status: unknown): boolean {
  return status === 500;
}

/** Gives the status that the error states, unless that is only a default. */
export function chosenStatus(error: unknown): number | undefined {
  const status = statedStatus(error);
  return isDefaultStatus(status) ? undefined : status;
}

/**
 * Whether http-errors, Boom or Fastify has marked the error as a reply. Fastify marks whatever a validator gives it.
 */
export function isMadeToBeSent(error: unknown): boolean {
  return (
    typeof read(error, 'expose') === 'boolean' ||
    isObject(boomOutput(error)) ||
    isText(read(error, 'validationContext'))
  );
}

export function statedHeaders(error: unknown): Headers | undefined {
  const own = read(boomOutput(error) ?? error, 'headers');
  if (read(own, Symbol.toStringTag) === 'Headers') return attempt(() => headersOf(own as globalThis.Headers));
  return isPlainObject(own) ? attempt(() => ({ ...own }) as Headers) : undefined;
}

export function hidesItself(error: unknown): boolean {
  return read(error, 'expose') === false || read(error, 'isOperational') === false;
}

/** Gives the text that the error means a client to read, if it has one. */
export function statedText(error: unknown, status: number): string | undefined {
  if (hidesItself(error) || (status >= 500 && read(error, 'expose') !== true)) return undefined;
  // body-parser exposes whatever its `verify` throws. It leaves that error's own `type`, and adds the raw body.
  const hasRawBody = read(error, 'expose') === true && attempt(() => Buffer.isBuffer(read(error, 'body')));
  if (read(error, 'type') === 'entity.verify.failed' || (hasRawBody && read(error, 'type'))) return undefined;
  return (
    (status < 500 && readText(read(boomOutput(error), 'payload'), 'message')) || readText(error, 'message')
  );
}

export function headersOf(headers: globalThis.Headers): Headers {
  const cookies = headers.getSetCookie();
  return { ...Object.fromEntries(headers), ...(cookies.length > 0 && { 'set-cookie': cookies }) };
}

export function statedCode(error: unknown): string | number | undefined {
  const code = read(error, 'code');
  return isText(code) || typeof code === 'number' ? code : undefined;
}
