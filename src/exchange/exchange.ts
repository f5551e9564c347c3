import type { Host } from '../hosts/host';
import type { Context } from '../libraries/context';
import type { SafeError } from '../logging/copy/safe-error';
import type { RequestLike } from '../types/config';
import type { ErrorHandler } from '../types/error';
import type { Core } from './core';

/**
 * A context with the class that handles the error. That is all there is where an error is resolved or mapped without a
 * reply.
 */
export interface CoreContext extends Context {
  readonly core: Core;
  readonly host?: Host;
  /** Calls to `report` wait here until the reply is out. Without this list, they are made at once. */
  readonly reports?: (() => void)[] | undefined;
}

/** The context of one error that gets a record, whether or not it gets a reply too. */
export interface ErrorContext extends CoreContext {
  /** What was thrown. A flow may replace it with an error that it finds inside. */
  thrown: unknown;
  /** The value that a fault's record describes, if a flow has a better one than `thrown`. */
  logged?: object | undefined;
  /** The `ErrorHandler` that `thrown` resolved to, once it has. */
  error?: ErrorHandler | undefined;
  /** The whole safe copy of the error, once it has been made. */
  copy?: SafeError | undefined;
}

/** One error on its way to one response. */
export interface Exchange extends ErrorContext {
  readonly host: Host;
  readonly req: RequestLike;
  /** Whether nothing recognised what was thrown. That is the server's fault, whatever the status. */
  isFault: boolean;
  /** The error's headers that have been set, by name. */
  errorHeaders: Map<string, unknown> | undefined;
  /** What the error was logged as, once it has its record. */
  loggedAs: 'fault' | 'refusal' | undefined;
}

export function isOpen({ host }: Exchange): boolean {
  return host.state() === 'open';
}
