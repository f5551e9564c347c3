// Renders the app's own error pages, such as `views/404.ejs`.
import escapeHtml from 'escape-html';
import { statusOf } from '../src/error/brand';
import { defaultMessage } from '../src/error/status';
import type { Exchange } from '../src/exchange/exchange';
import { copyForJson } from '../src/guard/copy';
import { varyOn } from '../src/hosts/headers';
import { logFailure } from '../src/records/tracker';
import type { Body, ErrorHandler } from '../src/types/error';
import type { Steps } from '../src/values/steps';
import type { SailsRequest, SailsResponse } from './types';

/**
 * Renders the app's view for this error, if it has one. `isServerError` says whether stock Sails would have shown the
 * 500 view.
 */
export function* appView(
  exchange: Exchange,
  error: ErrorHandler,
  body: Body,
  isServerError: boolean,
): Steps<string | undefined> {
  const { core, host } = exchange;
  const req = exchange.req as SailsRequest;
  const sails = req._sails;
  const res = host.res as SailsResponse;
  const { formats, views = formats === undefined } = sails?.config.errorhandler ?? {};
  const status = statusOf(error);
  // The 500 view stands in for a 4xx only if our HTML page is off. Our page says more than that view, but raw JSON says
  // less.
  const mayBorrow = status >= 500 || (isServerError && !core.config.formats.includes('html'));
  const name = [String(status), ...(mayBorrow ? ['500'] : [])].find((each) => sails?.views?.[each] === true);
  if (!views || !name || !res.view || !host.carriesText()) return undefined;

  varyOn(host, 'Accept');
  if (wantsJson(req)) return undefined;
  // After one view has failed, Sails would send the error of a second to the client, and never call us back.
  delete req._errorInResView;
  try {
    const locals = localsOf(exchange, error, body, name === String(status));
    return (yield new Promise((resolve, reject) => {
      res.view?.(name, locals, (failure, page) => (failure ? reject(failure) : resolve(page)));
    })) as string;
  } catch (failure) {
    logFailure(exchange, `The view ${name}`, failure);
    return undefined;
  }
}

/** Sails sets `req.wantsJSON` when a view fails, whatever the client asked for. So its own rule is then applied again. */
function wantsJson(req: SailsRequest): unknown {
  if (!req._errorInResView) return req.wantsJSON;
  return req.xhr || !req.explicitlyAcceptsHTML || req.is?.('json') || req.options?.wantsJSON;
}

/**
 * Makes the view's locals. The body is not spread into them, because view engines read their options from the locals.
 */
function localsOf({ core, thrown }: Exchange, error: ErrorHandler, body: Body, isOwnView: boolean): object {
  const shown = copyForJson(body) as Body;
  const status = statusOf(error);
  const stack = status >= 500 || !isOwnView ? (shown.debug?.stack ?? shown.debug?.message) : undefined;
  const addsNothing = [defaultMessage(status), 'route_not_found', core.config.unexpectedErrorMessage];
  const text = String(stack ?? shown.message);
  // The stock 500 page prints `error` unescaped.
  Object.defineProperty(shown, 'toString', { value: () => (text.includes('<') ? escapeHtml(text) : text) });

  // The 500 view was not written for a preset's keys and fields.
  const hasWords =
    (isOwnView || error === thrown) && (!addsNothing.includes(error.message) || error.errors.length > 0);
  const isTelling = stack !== undefined || hasWords;
  return { error: isTelling ? shown : undefined, ...(shown.requestId && { requestId: shown.requestId }) };
}
