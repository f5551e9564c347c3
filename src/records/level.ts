// Chooses the level of an error's record, and with it how much of the error the record has.
import { originOf } from '../error/origin';
import type { Exchange } from '../exchange/exchange';
import { blameIn, blameInText } from '../libraries/blame';
import { isCancellation } from '../libraries/system/cancelled';
import type { RecordLevel } from '../logging/entry/log';
import type { UsualLevel } from '../types/config';
import { attempt, isObject } from '../values/read';
import { chosenLevel } from './callbacks';
import { takeSample } from './sample';

export interface Verdict {
  /** Whether the error is the server's own, whatever its status. */
  readonly isFault: boolean;
  /** Why the server may be to blame for a 4xx. */
  readonly blame: string | undefined;
  /** The level that the record would have without the app's `logLevel`. */
  readonly usual: UsualLevel;
  /** The level of the record. It is `false` if the app wants no record. */
  readonly level: RecordLevel | false;
  /** For a sample: how many 4xx of its kind were passed over since the last. */
  readonly repeats: number | undefined;
  /** Whether the record has the whole copy of the error, and not the short one. */
  readonly isWhole: boolean;
}

export function verdictOn(exchange: Exchange, status: number): Verdict {
  const isFault = status >= 500 || exchange.isFault;
  const suspicion = isFault
    ? undefined
    : attempt(() => blameIn(exchange.thrown, exchange) ?? blameInWithheld(exchange));
  const isLoud = (isFault || Boolean(suspicion)) && !onlyClientLeft(exchange);
  const usual: UsualLevel = !isLoud ? 'debug' : isFault ? 'error' : 'warn';
  const chosen = chosenLevel(exchange, usual);
  const { debug, sample4xx } = exchange.core.config;
  const maySample = sample4xx && chosen === undefined && usual === 'debug' && status >= 400;
  const repeats = maySample && !onlyClientLeft(exchange) ? takeSample(exchange, status) : undefined;
  const level = repeats === undefined ? (chosen ?? usual) : 'sample';
  const isWhole = isFault || level === 'warn' || level === 'error' || repeats !== undefined || debug;
  return { isFault, blame: isLoud ? suspicion : undefined, usual, level, repeats, isWhole };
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
