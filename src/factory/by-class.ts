import type { ErrorConstructor, Preset } from '../types/config';
import type { StatusName } from '../types/status-name';
import { aFunction, is } from '../values/check';
import { attempt, isObject } from '../values/read';

const aClass = is('a class', (value) => typeof value === 'function' && isObject(value.prototype));

/** Makes a preset that matches by `instanceof`: for a hierarchy of your own, and for minified code. */
export function byClass<Thrown, Name extends string = StatusName>(
  Class: abstract new (...args: never[]) => Thrown,
  construct: ErrorConstructor<Name, Thrown>,
): Preset<Name> {
  aClass(Class, 'the first argument of byClass');
  aFunction(construct, 'the second argument of byClass');
  return (err, req, ErrorHandler) =>
    attempt(() => err instanceof Class) ? construct(err as Thrown, req, ErrorHandler) : undefined;
}
