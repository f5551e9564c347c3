// Two of Sails' own middleware answer their failures themselves: with a 400, and a stack trace as the body.

import { read } from '../src/values/read';
import { dependencyOfSails } from './dependency';
import type { Sails } from './types';

type Skipper = (options: object) => unknown;

/**
 * Makes the body parser pass its errors on, unless the app chose its own parser or none. It returns `false` if skipper
 * cannot be found.
 */
export function passOnBodyErrors(sails: Sails): boolean {
  const { bodyParser, middleware } = sails.config.http ?? {};
  if (!sails.hooks.http || !middleware || bodyParser !== undefined || middleware.bodyParser !== undefined)
    return true;

  const skipper = dependencyOfSails<Skipper>(sails, 'skipper');
  if (skipper) middleware.bodyParser = skipper({ onBodyParserError });
  return skipper !== undefined;
}

function onBodyParserError(cause: unknown, _req: unknown, _res: unknown, next: (err: unknown) => void): void {
  // The multipart parser's errors have no status, but are the client's fault just as well.
  const hasStatus = read(cause, 'status') !== undefined;
  next(
    hasStatus
      ? cause
      : Object.assign(new Error('Unparsable body', { cause }), { status: 400, expose: false }),
  );
}

/**
 * Makes the session middleware pass its errors on, unless the app has its own or none. It returns `false` if Sails'
 * cannot be found.
 */
export function passOnSessionErrors(sails: Sails): boolean {
  const middleware = sails.config.http?.middleware;
  if (!sails.hooks.http || !sails.hooks.session || !middleware || middleware.session !== undefined)
    return true;

  if (typeof sails._privateSessionMiddleware !== 'function') return false;
  middleware.session = sails._privateSessionMiddleware;
  return true;
}
