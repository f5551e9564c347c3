import type { Core } from '../core';
import { statusOf } from '../error/brand';
import { cutConnection } from '../transport/cut';
import { isOpen, stateOf } from '../transport/state';
import type { Req, Res } from '../transport/types';
import { attempt, isObject } from '../values/read';
import { generateBody } from './body';
import type { Door, Exchange } from './exchange';
import { logError, logFailure } from './log';
import { resolve } from './resolve';
import { sendJson, sendPlain500 } from './send';
import { setErrorHeaders, startReply } from './start-reply';
import { run, wait, type Steps } from './steps';

/** The door of `negotiate`: resolve, body, hooks, log, send. */
export const mainDoor: Door = {
  resolve: ({ core, thrown, req }) => resolve(core, thrown, req),

  *reply(exchange, error) {
    const { core, req, res } = exchange;
    const { beforeResponse } = core.config;

    const body = yield* generateBody(exchange, error);
    if (!isOpen(res)) return;
    setErrorHeaders(exchange, error);

    if (beforeResponse) {
      yield* wait(beforeResponse(error, body, req, res as never));
      if (!isOpen(res)) return;
      setErrorHeaders(exchange, error);
    }

    const status = statusOf(error);
    logError(exchange, status);
    sendJson(exchange, status, body);
  },
};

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
    logged: false,
  };
  return run(passThrough(door, exchange));
}

function* passThrough(door: Door, exchange: Exchange): Steps {
  const { core, req, res } = exchange;
  try {
    const error = (exchange.error = yield* door.resolve(exchange));
    if (isOpen(res)) {
      startReply(exchange);
      yield* door.reply(exchange, error) ?? [];
    }
    if (!exchange.logged) logError(exchange, statusOf(error));
  } catch (failure) {
    logFailure(core, req, 'Building the error response', failure);
    if (!exchange.logged) logError(exchange, 500);
    attempt(() => sendPlain500(exchange));
  }
  if (stateOf(res) === 'streaming') attempt(() => cutConnection(res));
}
