// Errors that arise before Sails has put the response methods on `res`: bad bodies and URLs, early middleware.
import type { Core } from '../src/exchange/core';
import { logFailure } from '../src/exchange/report';
import { hostFor } from '../src/hosts/choose';
import { answer } from '../src/pipeline/answer';
import { isThenable, read } from '../src/values/read';
import { afterCors } from './cors';
import { earlyFlow, RESPONSES } from './flows';
import type { Sails, SailsRequest, SailsResponse } from './types';

/** `false` if Sails no longer keeps its last handlers where expected. */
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
    respond(req, res.notFound?.bind(res), () => answer(core, hostFor(req, res), undefined, notFoundFlow));
  };
  return withCors !== undefined;

  /** Through the response method, which may be the app's own, unless there is none or it fails. */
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
