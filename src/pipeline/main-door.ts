import { statusOf } from '../error/brand';
import { isOpen } from '../transport/state';
import { generateBody } from './body';
import type { Door } from './exchange';
import { logError } from './log';
import { chooseFormat, holdFormatHeaders, renderAndSend } from './render';
import { resolve } from './resolve';
import { setErrorHeaders } from './start-reply';
import { wait } from './steps';

/** The door of `negotiate`: resolve, body, hooks, log, render, send. */
export const mainDoor: Door = {
  resolve: ({ core, thrown, req }) => resolve(core, thrown, req),

  *reply(exchange, error) {
    const { core, req, res } = exchange;
    const { beforeResponse } = core.config;

    const body = yield* generateBody(exchange, error);
    if (!isOpen(res)) return;
    setErrorHeaders(exchange, error);

    const choice = chooseFormat(exchange);
    const setFormatHeaders = holdFormatHeaders(exchange, choice);
    if (beforeResponse) {
      yield* wait(beforeResponse(error, body, req, res as never));
      if (!isOpen(res)) return;
      setErrorHeaders(exchange, error);
    }
    setFormatHeaders?.();

    const status = statusOf(error);
    logError(exchange, status);
    yield* renderAndSend(exchange, choice, status, body, error);
  },
};
