import { TRUSTED_CLASS } from '../error/brand';
import { coreOf } from '../exchange/core';
import { fromTrusted } from '../resolve/trusted';
import type { ErrorConstructor, Preset } from '../types/config';
import type { StatusName } from '../types/status-name';
import { aFunction, is } from '../values/check';
import { attempt, isObject } from '../values/read';

const aClass = is('a class', (value) => typeof value === 'function' && isObject(value.prototype));

/**
 * Makes a preset that trusts your own error class and its subclasses. Their errors keep their status, message, `code`,
 * `headers` and `errors`. If your class keeps these in another way, give a function that returns the `ErrorHandler`.
 *
 * @example
 * presets: [byClass(AppError)]
 */
export function byClass<Thrown, Name extends string = StatusName>(
  Class: abstract new (...args: never[]) => Thrown,
  ...given: [construct?: ErrorConstructor<Name, Thrown>]
): Preset<Name> {
  aClass(Class, 'the first argument of byClass');
  // A second argument that is given but undefined is most likely a misspelt import, so it is refused.
  if (given.length > 0) aFunction(given[0], 'the second argument of byClass');
  const [construct] = given;

  const preset: Preset<Name> = (err, req, ErrorHandler) => {
    if (!attempt(() => err instanceof Class)) return undefined;
    return construct
      ? construct(err as Thrown, req, ErrorHandler)
      : fromTrusted({ core: coreOf(ErrorHandler), req }, err);
  };
  return construct ? preset : Object.assign(preset, { [TRUSTED_CLASS]: Class });
}
