import { isMadeToBeSent, statedStatus } from '../libraries/frameworks/conventions';
import { bugInside, identify } from '../libraries/identify';
import { attempt, isObject, read, readText } from '../values/read';
import type { Exchange } from './exchange';
import { rightCallFor } from './mistakes';
import { builtInOf } from './presets';

/** For the record of an unexpected error: what would have answered it. */
export function adviceOn(exchange: Exchange): string {
  const { core, req, thrown, isFault } = exchange;
  if (!isFault) return '';
  if (!isObject(thrown)) return rightCallFor(thrown) ? ` (${rightCallFor(thrown)})` : '';
  const library = identify(thrown, exchange);

  const { preset } = library;
  const isOff = preset && !core.config.presets.some((each) => builtInOf(each)?.name === preset);
  if (isOff && isObject(attempt(() => library.finding?.(thrown, { req }))) && !bugInside(thrown, exchange))
    return ` (the preset ${preset}() would answer this)`;

  const status = core.config.strictStatus && library.kind === 'unknown' && statedStatus(thrown);
  if (!status || isMadeToBeSent(thrown)) return '';
  const name = readText(read(thrown, 'constructor'), 'name');
  const isOwnClass = name && name !== 'Error' && name !== 'Object';
  return ` (strictStatus ignored its status ${status}; byClass(${isOwnClass ? name : 'a class of its own'}) would trust it)`;
}
