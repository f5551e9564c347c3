// A value on its way into a sentence.
import { withoutErrors } from './copy';
import { isErrorOrCopy, nameAndCode } from './private';
import { attempt, type Members } from './read';

export function textOf(value: unknown): string {
  return isErrorOrCopy(value) ? nameAndCode(value).name : String(withoutErrors(value));
}

/** The placeholder itself where there is no such parameter. */
export function parameterOf(params: Members, name: string): string {
  return (Object.hasOwn(params, name) ? attempt(() => textOf(params[name])) : undefined) ?? `{${name}}`;
}
