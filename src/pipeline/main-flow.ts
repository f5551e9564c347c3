import { generateBody } from '../body/body';
import { isErrorHandler, statusOf } from '../error/brand';
import { isOpen } from '../exchange/exchange';
import { logError } from '../exchange/records';
import { json } from '../formats/json';
import { earlierStatus, resolveIn } from '../resolve/resolve';
import type { Body } from '../types/error';
import { withoutErrors } from '../values/copy';
import { isThenable } from '../values/read';
import { wait } from '../values/steps';
import type { Flow } from './answer';
import { chooseFormat, holdFormatHeaders, sendRendered } from './render';
import { setErrorHeaders } from './start-reply';

/** The flow of `negotiate`: resolve, body, hooks, log, render, send. */
export const mainFlow: Flow = {
  resolve: (exchange) => (isErrorHandler(exchange.thrown) ? exchange.thrown : resolveIn(exchange, 500)),

  *reply(exchange, error) {
    const { core, req, host } = exchange;
    const { beforeResponse } = core.config;

    // Not `wait`, whose generator would cost every error something.
    let body = generateBody(exchange, error);
    if (isThenable(body)) body = (yield body) as Body;
    if (!isOpen(exchange)) return;
    setErrorHeaders(exchange, error);

    const choice = chooseFormat(exchange);
    const setFormatHeaders = holdFormatHeaders(exchange, choice);
    if (beforeResponse) {
      yield* wait(beforeResponse(error, body, req, host.res));
      if (!isOpen(exchange)) return;
      setErrorHeaders(exchange, error);
    }
    setFormatHeaders?.();

    const status = statusOf(error);
    logError(exchange, status);
    let rendered: unknown = body;
    if (choice.format !== json) {
      rendered = yield* wait(choice.format.render(withoutErrors(body), error, req));
      if (!isOpen(exchange)) return;
    }
    sendRendered(exchange, choice, status, rendered, body);
  },
};

/** As Express's own last handler does, this one heeds a status that the route set before it failed. */
export const middlewareFlow: Flow = {
  ...mainFlow,
  resolve: (exchange) =>
    isErrorHandler(exchange.thrown) ? exchange.thrown : resolveIn(exchange, earlierStatus(exchange)),
};
