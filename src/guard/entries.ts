import { entriesOf } from '../fields/by-field';
import type { FieldError } from '../types/error';
import { isList, isPlainObject, type Members } from '../values/read';
import { copyData, copyForJson } from './copy';

/**
 * Gives a list of field errors as it is, and turns a map by field into such a list. It gives nothing for anything else.
 */
export function asEntries(errors: unknown): FieldError[] | undefined {
  if (isList(errors)) return errors as FieldError[];
  const map = errors instanceof Map ? (Object.fromEntries(errors) as Members) : errors;
  return isPlainObject(map) ? entriesOf(copyForJson(copyData(map))) : undefined;
}
