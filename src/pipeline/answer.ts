import { isErrorHandler, statusOf } from '../error/brand';
import type { Core } from '../exchange/core';
import { isOpen, type Exchange } from '../exchange/exchange';
import { eventStreamOf } from '../hosts/event-stream';
import type { Host } from '../hosts/host';
import { logError } from '../records/log-error';
import { logFailure } from '../records/tracker';
import type { ErrorHandler } from '../types/error';
import { attempt } from '../values/read';
import { run, type Steps } from '../values/steps';
import { sendPlain500 } from './last-resort';
import { startReply } from './start-reply';

/** The two steps in which entry points differ. The rest of the pipeline is the same for all. */
export interface Flow {
  /**
   * Turns what was thrown into an `ErrorHandler`. It may give that at once and not as steps, which spares each 404 two
   * generators.
   */
  resolve(exchange: Exchange): Steps<ErrorHandler> | ErrorHandler;
  /** Sends the reply. It runs only on an open response, from which the route's abandoned headers have been removed. */
  reply(exchange: Exchange, error: ErrorHandler): Steps | void;
  /** Whether this flow's replies have a shape of their own, to which formats and `sseEvent` do not apply. */
  readonly ownShape?: boolean;
}

/** Answers `thrown` at most once. Never throws or rejects, and returns a promise only if it had to wait. */
export function answer(core: Core, given: Host, thrown: unknown, flow: Flow): void | Promise<void> {
  const { sseEvent } = core.config;
  const host = (sseEvent && !flow.ownShape && eventStreamOf(given, sseEvent)) || given;
  const exchange: Exchange = {
    core,
    host,
    req: host.req,
    thrown,
    identified: undefined,
    chain: undefined,
    secrets: undefined,
    spent: undefined,
    error: undefined,
    copy: undefined,
    isFault: false,
    isMapped: false,
    reports: core.config.report && [],
    errorHeaders: undefined,
    loggedAs: undefined,
  };
  const passing = run(passThrough(flow, exchange));
  // The host's outcome is typed as `void`, because only the framework has a use for it.
  return (passing ? passing.then(() => host.outcome()) : host.outcome()) as void | Promise<void>;
}

function* passThrough(flow: Flow, exchange: Exchange): Steps {
  const { host } = exchange;
  try {
    const resolving = flow.resolve(exchange);
    const error = (exchange.error = isErrorHandler(resolving) ? resolving : yield* resolving);
    if (isOpen(exchange)) {
      startReply(exchange);
      yield* flow.reply(exchange, error) ?? [];
    }
    if (!exchange.loggedAs) logError(exchange, statusOf(error));
  } catch (failure) {
    logFailure(exchange, 'Building the error response', failure);
    if (exchange.loggedAs !== 'fault') logError(exchange, 500);
    try {
      yield* sendPlain500(exchange, !flow.ownShape);
    } catch {
      // Even the plain 500 has failed, so nothing can be sent.
    }
  }
  if (host.state() === 'streaming') {
    host.markAnswered();
    attempt(() => host.cut());
  }
  // `report` runs after the reply but in the same tick, so that a tracer's span is still active.
  if (exchange.reports) for (const send of exchange.reports) send();
}
