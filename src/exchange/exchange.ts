import type { Host } from '../hosts/host';
import type { Context } from '../libraries/context';
import type { RequestLike } from '../types/config';
import type { ErrorHandler } from '../types/error';
import type { Core } from './core';

/** Whom a record is for. Errors are also resolved and mapped outside any exchange. */
export interface CoreContext extends Context {
  readonly core: Core;
  readonly host?: Host;
  /** Where reports wait until the reply is out. Without it they are made at once. */
  readonly reports?: (() => void)[] | undefined;
}

/** One error on its way to one response. */
export interface Exchange extends CoreContext {
  readonly host: Host;
  readonly req: RequestLike;
  /** A flow may replace it with what it finds inside. */
  thrown: unknown;
  /** What a fault's record describes, where a flow knows better than `thrown`. */
  logged?: object | undefined;
  /** What `thrown` resolved to, once it has. */
  error: ErrorHandler | undefined;
  /** Whether nothing mapped it. That is the server's fault, whatever the status. */
  isFault: boolean;
  /** The error's headers that have been set, by name. */
  errorHeaders: Map<string, unknown> | undefined;
  /** What its log record took it for, once it has one. */
  loggedAs: 'fault' | 'refusal' | undefined;
}

export function isOpen({ host }: Exchange): boolean {
  return host.state() === 'open';
}
