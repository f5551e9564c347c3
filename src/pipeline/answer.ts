import type { Core } from '../core';
import { isErrorHandler, statusOf } from '../error/brand';
import { cutConnection } from '../transport/cut';
import { isOpen, stateOf } from '../transport/state';
import type { Req, Res } from '../transport/types';
import { attempt, isObject } from '../values/read';
import type { Door, Exchange } from './exchange';
import { logError, logFailure } from './log';
import { mainDoor } from './main-door';
import { sendPlain500 } from './send';
import { startReply } from './start-reply';
import { run, type Steps } from './steps';

/** Answers `thrown` at most once. Never throws or rejects, and returns a promise only if it had to wait. */
export function answer(
  core: Core,
  req: unknown,
  res: unknown,
  thrown: unknown,
  door: Door = mainDoor,
): void | Promise<void> {
  const exchange: Exchange = {
    core,
    req: isObject(req) ? (req as unknown as Req) : { headers: {} },
    res: res as Res,
    thrown,
    error: undefined,
    errorHeaders: undefined,
    loggedAs: undefined,
  };
  return run(passThrough(door, exchange));
}

function* passThrough(door: Door, exchange: Exchange): Steps {
  const { core, req, res } = exchange;
  try {
    const resolving = door.resolve(exchange);
    const error = (exchange.error = isErrorHandler(resolving) ? resolving : yield* resolving);
    if (isOpen(res)) {
      startReply(exchange);
      yield* door.reply(exchange, error) ?? [];
    }
    if (!exchange.loggedAs) logError(exchange, statusOf(error));
  } catch (failure) {
    logFailure(core, req, 'Building the error response', failure);
    if ((exchange.loggedAs ?? 0) < 500) logError(exchange, 500);
    attempt(() => sendPlain500(exchange));
  }
  if (stateOf(res) === 'streaming') attempt(() => cutConnection(res));
}
