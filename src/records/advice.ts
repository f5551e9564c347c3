// Writes the advice in the record of an unexpected error. It says why a setting declined the error, or what would have
// answered it.
import { TRUSTED_CLASS } from '../error/brand';
import type { Exchange } from '../exchange/exchange';
import { builtInOf } from '../exchange/presets';
import { bugInside } from '../libraries/caught-bug';
import { chainOf } from '../libraries/chain';
import { chosenStatus, isMadeToBeSent } from '../libraries/frameworks/conventions';
import { identify } from '../libraries/identify';
import type { Library } from '../libraries/library';
import { isMeantForClients, isRelayedStatus } from '../libraries/ownership';
import { attempt, isObject, read, readText, type Members } from '../values/read';
import { rightCallFor } from './mistakes';

export function adviceOn(exchange: Exchange): string {
  const { thrown, isFault } = exchange;
  if (!isFault) return '';
  const library = identify(thrown, exchange);
  const advice = isObject(thrown)
    ? (onTrustedClass(exchange, thrown) ??
      onStatus(exchange, thrown, library) ??
      onPreset(exchange, thrown, library))
    : rightCallFor(thrown);
  return advice ? ` (${advice})` : '';
}

function onTrustedClass({ core }: Exchange, thrown: Members): string | undefined {
  // A bare `TypeError` is nearly always a bug, and needs no advice on classes.
  if (read(thrown, 'constructor') === TypeError) return undefined;
  for (const preset of core.config.presets) {
    const Class = read(preset, TRUSTED_CLASS);
    if (typeof Class === 'function' && attempt(() => thrown instanceof Class))
      return `byClass(${Class.name}) found no status from 400 to 599 on it; give one with byClass(${Class.name}, (err, req, ErrorHandler) => new ErrorHandler(400, err.message))`;
  }
  return undefined;
}

function onStatus(exchange: Exchange, thrown: Members, library: Library): string | undefined {
  const { core } = exchange;
  const status = chosenStatus(thrown);
  if (status === undefined) return undefined;
  if (isRelayedStatus(status, thrown, exchange)) {
    // If the app has wrapped the error with http-errors or Boom, it meant a status to be sent, and is told why none
    // was.
    return isMadeToBeSent(thrown)
      ? `its status ${status} may be another server's; to send your own, throw new ErrorHandler(status, message, { cause })`
      : undefined;
  }
  if (!core.config.strictStatus || isMeantForClients(thrown, library)) return undefined;

  const name = readText(read(thrown, 'constructor'), 'name');
  const hasClass = name && library.kind === 'unknown' && !(name in globalThis);
  const remedy = hasClass ? `byClass(${name})` : 'a preset of your own';
  return `strictStatus ignored its status ${status}; only if that is yours and not another server's, trust it with ${remedy}`;
}

function onPreset(exchange: Exchange, thrown: Members, library: Library): string | undefined {
  const { core, req } = exchange;
  const { preset } = library;
  const isOff = preset && !core.config.presets.some((each) => builtInOf(each)?.name === preset);
  const wouldAnswer =
    isOff &&
    isObject(attempt(() => library.finding?.(thrown, { req }, chainOf(thrown, exchange)))) &&
    !bugInside(thrown, exchange);
  return wouldAnswer ? `the preset ${preset}() would answer this` : undefined;
}
