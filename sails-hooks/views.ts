// The app's own error pages, such as `views/404.ejs`.
import escapeHtml from 'escape-html';
import { statusOf } from '../src/error/brand';
import { defaultMessage } from '../src/error/status';
import type { Core } from '../src/exchange/core';
import type { Exchange } from '../src/exchange/exchange';
import { logFailure } from '../src/exchange/report';
import { copyForJson } from '../src/guard/copy';
import { varyOn } from '../src/hosts/headers';
import type { Body, ErrorHandler } from '../src/types/error';
import type { Steps } from '../src/values/steps';
import type { SailsRequest, SailsResponse } from './types';

export function* appView(exchange: Exchange, error: ErrorHandler, body: Body): Steps<string | undefined> {
  const { host } = exchange;
  const { _sails: sails, wantsJSON } = exchange.req as SailsRequest;
  const res = host.res as SailsResponse;
  const name = String(statusOf(error));
  const { formats, views = formats === undefined } = sails?.config.errorhandler ?? {};
  const hasView = views && sails?.views?.[name] === true;
  if (!hasView || !res.view || !host.carriesText()) return undefined;

  varyOn(host, 'Accept');
  if (wantsJSON) return undefined;
  try {
    const locals = localsOf(exchange.core, error, body);
    return (yield new Promise((resolve, reject) => {
      res.view?.(name, locals, (failure, page) => (failure ? reject(failure) : resolve(page)));
    })) as string;
  } catch (failure) {
    logFailure(exchange, `The view ${name}`, failure);
    return undefined;
  }
}

/** The body is not spread, since view engines read their options from the locals. */
function localsOf({ config }: Core, error: ErrorHandler, body: Body): object {
  const shown = copyForJson(body) as Body;
  const status = statusOf(error);
  const stack = status >= 500 ? (shown.debug?.stack ?? shown.debug?.message) : undefined;
  const addsNothing = [defaultMessage(status), 'route_not_found', config.unexpectedErrorMessage];
  const text = String(stack ?? shown.message);
  // The stock 500 page prints `error` unescaped.
  Object.defineProperty(shown, 'toString', { value: () => (text.includes('<') ? escapeHtml(text) : text) });

  const isTelling = stack !== undefined || !addsNothing.includes(error.message) || error.errors.length > 0;
  return { error: isTelling ? shown : undefined, ...(shown.requestId && { requestId: shown.requestId }) };
}
