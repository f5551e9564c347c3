// Chooses the level of an error's record, on every host. The app's `logLevel` may choose another.
import { originOf } from '../error/origin';
import { blameIn, blameInText } from '../libraries/blame';
import { isCancellation } from '../libraries/system/cancelled';
import type { Level } from '../types/config';
import { attempt, isObject } from '../values/read';
import type { Exchange } from './exchange';

export interface Verdict {
  readonly level: Level;
  /** Why the server may be to blame for a 4xx. */
  readonly blame?: string;
}

const SERVERS_FAULT: Verdict = { level: 'error' };
const CLIENTS_DOING: Verdict = { level: 'debug' };

export function verdictOn(exchange: Exchange, isFault: boolean): Verdict {
  if (isFault) return onlyClientLeft(exchange) ? CLIENTS_DOING : SERVERS_FAULT;
  const blame = attempt(() => blameIn(exchange.thrown, exchange) ?? blameInWithheld(exchange));
  return blame && !onlyClientLeft(exchange) ? { level: 'warn', blame } : CLIENTS_DOING;
}

function blameInWithheld(exchange: Exchange): string | undefined {
  const withheld = exchange.error && originOf(exchange.error)?.withheld;
  return withheld?.[0] && blameInText(withheld[0], exchange);
}

/** Whether the client has left, and what was thrown says no more than that. */
function onlyClientLeft({ host, thrown }: Exchange): boolean {
  const connectionErrors = attempt(() => host.departure());
  if (!connectionErrors || !isObject(thrown)) return false;
  // The errors are compared by identity, because a database's connection is reset in the same words as a client's.
  return connectionErrors.includes(thrown) || isCancellation(thrown);
}
