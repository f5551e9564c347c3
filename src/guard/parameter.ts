// Turns a value into the text that a sentence shows for it.
import { isErrorOrCopy, nameAndCode } from '../libraries/private';
import { attempt, type Members } from '../values/read';
import { withoutErrors } from './copy';

export function textOf(value: unknown): string {
  return isErrorOrCopy(value) ? nameAndCode(value).name : String(withoutErrors(value));
}

/** Gives the text of a parameter, or the placeholder itself if there is no such parameter. */
export function parameterOf(params: Members, name: string): string {
  return (Object.hasOwn(params, name) ? attempt(() => textOf(params[name])) : undefined) ?? `{${name}}`;
}
