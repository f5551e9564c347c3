import type { Core } from '../core';
import type { ErrorHandler } from '../error/types';
import type { Req, Res } from '../transport/types';
import type { Steps } from './steps';

/** One error on its way to one response. */
export interface Exchange {
  readonly core: Core;
  readonly req: Req;
  readonly res: Res;
  /** A door may replace it with what it finds inside. */
  thrown: unknown;
  /** What `thrown` resolved to, once it has. */
  error: ErrorHandler | undefined;
  /** The error's headers that are on `res`, by name. */
  errorHeaders: Map<string, unknown> | undefined;
  /** The status in its log record, once it has one. */
  loggedAs: number | undefined;
}

/** The two places where an entry point may differ. The rest of the pipeline is the same for all. */
export interface Door {
  /** May give the error at once, which spares a flood of 404s two generators each. */
  resolve(exchange: Exchange): Steps<ErrorHandler> | ErrorHandler;
  /** Runs only on an open response, rid of the abandoned reply. */
  reply(exchange: Exchange, error: ErrorHandler): Steps | void;
}
