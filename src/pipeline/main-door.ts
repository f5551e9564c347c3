import { isErrorHandler, statusOf } from '../error/brand';
import type { Body } from '../error/types';
import { json } from '../formats/json';
import { isOpen } from '../transport/state';
import { isThenable } from '../values/read';
import { generateBody } from './body';
import type { Door } from './exchange';
import { logError } from './log';
import { chooseFormat, holdFormatHeaders, sendRendered } from './render';
import { resolve } from './resolve';
import { setErrorHeaders } from './start-reply';
import { wait } from './steps';

/** The door of `negotiate`: resolve, body, hooks, log, render, send. */
export const mainDoor: Door = {
  resolve: ({ core, thrown, req }) => (isErrorHandler(thrown) ? thrown : resolve(core, thrown, req)),

  *reply(exchange, error) {
    const { core, req, res } = exchange;
    const { beforeResponse } = core.config;

    // Not `wait`, whose generator would cost every error something.
    let body = generateBody(exchange, error);
    if (isThenable(body)) body = (yield body) as Body;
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
    let rendered: unknown = body;
    if (choice.format !== json) {
      rendered = yield* wait(choice.format.render(body, error, req));
      if (!isOpen(res)) return;
    }
    sendRendered(exchange, choice, status, rendered, body);
  },
};
