import { generateBody } from '../body/body';
import { statusOf } from '../error/brand';
import { isOpen, type Exchange } from '../exchange/exchange';
import { json } from '../formats/json';
import { withCharset } from '../formats/media-type';
import { withoutErrors } from '../guard/copy';
import { logError } from '../records/log-error';
import { resolveIn } from '../resolve/resolve';
import { withOwnJson } from '../resolve/trusted';
import type { Body, ErrorHandler } from '../types/error';
import { isThenable } from '../values/read';
import { wait, type Steps } from '../values/steps';
import type { Flow } from './answer';
import { announceLanguage, chooseFormat, holdFormatHeaders, sendRendered } from './render';
import { sendText } from './send';
import { setErrorHeaders } from './start-reply';

/** A page of the app's own to send instead of the format's reply, if it has one for this error. */
type Page = (exchange: Exchange, error: ErrorHandler, body: Body) => Steps<string | undefined>;

/** Makes the usual reply. It builds the body, runs the hooks, logs the error, renders the body and sends it. */
export function mainReply(page?: Page): Flow['reply'] {
  return function* (exchange, error) {
    const { core, req, host } = exchange;
    const { beforeResponse, customizeBody } = core.config;

    // This does not use `wait`, because that generator would add to the cost of every error.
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

    const stated = statusOf(error);
    const status = stated > (host.highestStatus ?? stated) ? 500 : stated;
    logError(exchange, status);
    if (page) {
      const text = yield* page(exchange, error, body);
      if (!isOpen(exchange)) return;
      if (text !== undefined) return sendText(exchange, status, text, withCharset('text/html'));
    }
    // These headers are set only now, because they describe our reply and not the app's page.
    setFormatHeaders?.();
    announceLanguage(exchange, error);

    let rendered: unknown = body;
    if (choice.format !== json) {
      // A format may repeat the status in the body, so it is given the status that is really sent.
      const sent =
        status === stated ? error : (Object.create(error, { status: { value: status } }) as ErrorHandler);
      rendered = withOwnJson(yield* wait(choice.format.render(withoutErrors(body), sent, req)), error);
      if (!isOpen(exchange)) return;
    }
    // Our own copy has nothing private in it, so only what the app has touched is searched again.
    const isUntouched =
      choice.format === json &&
      !page &&
      !beforeResponse &&
      !customizeBody &&
      error.generateBody === core.ownGenerateBody;
    sendRendered(exchange, choice, status, isUntouched ? rendered : withoutErrors(rendered));
  };
}

/** The flow of `negotiate`. */
export const mainFlow: Flow = {
  resolve: (exchange) => resolveIn(exchange, exchange.host.heedsEarlierStatus?.(exchange.thrown) === true),
  reply: mainReply(),
};

/** As Express's own last handler does, this one heeds a status that the route set before it failed. */
export const middlewareFlow: Flow = { ...mainFlow, resolve: (exchange) => resolveIn(exchange, true) };
