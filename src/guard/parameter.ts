// A value on its way into a sentence.
import { isErrorOrCopy, nameAndCode } from '../libraries/private';
import { attempt, type Members } from '../values/read';
import { withoutErrors } from './copy';

export function textOf(value: unknown): string {
  return isErrorOrCopy(value) ? nameAndCode(value).name : String(withoutErrors(value));
}

/** The placeholder itself where there is no such parameter. */
export function parameterOf(params: Members, name: string): string {
  return (Object.hasOwn(params, name) ? attempt(() => textOf(params[name])) : undefined) ?? `{${name}}`;
}
