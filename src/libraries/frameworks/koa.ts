import type { Library } from '../library';

const UNKNOWN_ENCODING = /^Unsupported Content-Encoding: /;

/** Claims the errors of koa-body and koa-bodyparser. Koa's own errors are those of http-errors. */
export const koaBody: Library = {
  kind: 'middleware',
  wording: UNKNOWN_ENCODING,
  claims: ({ status, statusCode, message }) =>
    status === 415 && statusCode === undefined && UNKNOWN_ENCODING.test(String(message)),
  stated: () => ({ message: 'unsupported_encoding' }),
  mask: (text) => text.replace(/(?<=Content-Encoding: ).*/, '?'),
};
