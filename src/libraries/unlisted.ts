// Tells the error of a package that we do not know from one that the app or its middleware made to be sent.
import { framesOf } from '../values/frames';
import type { Library } from './library';
import { isMeantForClients } from './ownership';

/** Matches a frame that only waited, one of Node's own, or one with no file, as that of `Array.map` is. */
const SAYS_NOTHING =
  /^ +at (?:async |(?:.* \()?(?:node:|(?:<anonymous>|native|index \d+|unknown location)\)?$))/;
const IN_PACKAGE = /[\\/]node_modules[\\/]/;
/** Matches a frame of a package that calls middleware. */
const IN_ROUTER =
  /[\\/]node_modules[\\/](?:express|router|connect|@sailshq[\\/]router|koa(?:-compose|-router)?|@koa[\\/]router|fastify|@fastify[\\/]middie|hono|@nestjs[\\/]core)[\\/]/;

/**
 * Whether a package made the error by itself, as an SDK does when a response arrives. All the frames that were running are
 * then a package's. The app's own error has a frame of the app's, and that of middleware has one of the router's.
 */
export function isOfUnlistedPackage(error: unknown, library: Library): boolean {
  if (library.kind !== 'unknown' || isMeantForClients(error, library)) return false;
  const running = framesOf(error)
    .split('\n')
    .filter((frame) => frame !== '' && !SAYS_NOTHING.test(frame));
  return running.length > 0 && running.every((frame) => IN_PACKAGE.test(frame) && !IN_ROUTER.test(frame));
}
