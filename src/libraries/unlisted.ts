// Tells the error of a package that we do not know from one that the app or its middleware made to be sent.
import { find } from '../values/find';
import { firstMessageOf, framesOf } from '../values/frames';
import { readText } from '../values/read';
import type { Library } from './library';
import { isMeantForClients } from './ownership';

/** Matches a frame that only waited, or one of Node's own. */
const OF_EVENT_LOOP = /^ +at (?:async |(?:.* \()?node:)/;
/** Matches a frame such as `Array.map (<anonymous>)`. */
const WITHOUT_FILE = /[ (](?:<anonymous>|native|index \d+|unknown location)\)?$/;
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
  const frames = framesOf(error).split('\n').slice(1);
  // V8 may have cut the stack off before the app's frame, as it does in a recursive parser.
  if (frames.length >= Error.stackTraceLimit && !frames.some((frame) => OF_EVENT_LOOP.test(frame)))
    return false;
  const running = frames.filter((frame) => !OF_EVENT_LOOP.test(frame) && !WITHOUT_FILE.test(frame));
  if (running.length === 0 || !running.every((frame) => IN_PACKAGE.test(frame) && !IN_ROUTER.test(frame)))
    return false;
  // A stack that starts with another message proves nothing of this one. The app has copied the stack, or replaced the message.
  return find(readText(error, 'message') ?? '', firstMessageOf(error)) !== -1;
}
