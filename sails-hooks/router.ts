// Answers the errors that arise before Sails has put the responses on `res`, such as a bad body, a bad URL or early
// middleware's.
import type { Core } from '../src/exchange/core';
import { hostFor } from '../src/hosts/choose';
import { noteUnmatched } from '../src/hosts/route';
import { answer } from '../src/pipeline/answer';
import { logFailure } from '../src/records/tracker';
import { isThenable, read } from '../src/values/read';
import { afterCors } from './cors';
import { earlyFlow, RESPONSES } from './flows';
import type { Sails, SailsRequest, SailsResponse } from './types';

/** Replaces the router's last handlers. It returns `false` if Sails no longer keeps them where we expect. */
export function rewireRouter(sails: Sails, core: Core): boolean {
  const handlers = sails.router?.defaultHandlers;
  if (typeof handlers?.[500] !== 'function' || typeof handlers[404] !== 'function') return false;

  const withCors = afterCors(sails, earlyFlow);
  const notFoundFlow = RESPONSES.notFound();

  handlers[500] = (err: unknown, req: SailsRequest, res: SailsResponse) => {
    // Sails itself never shows an undecodable URL to `serverError`.
    const isBadUrl = err instanceof URIError && read(err, 'status') === 400;
    const own = isBadUrl ? undefined : res.serverError?.bind(res, err);
    const flow = (!res.serverError && withCors) || earlyFlow;
    respond(req, own, () => answer(core, hostFor(req, res), err, flow));
  };
  handlers[404] = (req: SailsRequest, res: SailsResponse) => {
    if (hostFor(req, res).hasReply()) return;
    if (core.config.sample4xx) noteUnmatched(req);
    respond(req, res.notFound?.bind(res), () => answer(core, hostFor(req, res), undefined, notFoundFlow));
  };
  return withCors !== undefined;

  /**
   * Answers through the response method, which may be the app's own. It uses `fallback` if there is none, or if that
   * fails.
   */
  function respond(req: SailsRequest, method: (() => unknown) | undefined, fallback: () => unknown): void {
    const recover = (failure: unknown) => {
      logFailure({ core, req }, "The app's own response", failure);
      fallback();
    };
    try {
      const result = (method ?? fallback)();
      if (isThenable(result)) result.then(undefined, recover);
    } catch (failure) {
      recover(failure);
    }
  }
}
