// Reads MongoDB's report on a document that a collection's validator has refused.
import { collectErrors } from '../../fields/collect';
import { fieldError, problem } from '../../fields/entry';
import type { FieldError } from '../../types/error';
import type { Problem } from '../../types/keys';
import { isList, isObject, read, type Members } from '../../values/read';

/** What each keyword of `$jsonSchema` means. */
const PROBLEMS = new Map<unknown, Problem>([
  ['bsonType', 'invalid_type'],
  ['type', 'invalid_type'],
  ['pattern', 'invalid_format'],
  ['minimum', 'min %s'],
  ['maximum', 'max %s'],
  ['minLength', 'min_len %s'],
  ['maxLength', 'max_len %s'],
]);

/** Makes a field error for each broken rule. If the server gives no details, there is one that names no field. */
export function schemaErrors({ errInfo, writeErrors }: Members): FieldError[] {
  const details = read(errInfo ?? read(read(writeErrors, 0), 'errInfo'), 'details');
  const broken: [path: unknown[], rule: Members, name?: string][] = [];
  const listIn = (owner: unknown, key: string) => {
    const list = read(owner, key);
    return isList(list) ? list : [];
  };
  const visit = (rule: Members, path: unknown[]) => {
    const count = broken.length;
    for (const name of listIn(rule, 'missingProperties')) broken.push([[...path, name], rule, 'required']);
    for (const name of listIn(rule, 'additionalProperties'))
      broken.push([[...path, name], rule, 'unknown_field']);
    for (const inner of listIn(rule, 'schemaRulesNotSatisfied')) visit(inner as Members, path);
    for (const property of listIn(rule, 'propertiesNotSatisfied'))
      for (const inner of listIn(property, 'details'))
        visit(inner as Members, [...path, read(property, 'propertyName')]);
    if ('itemIndex' in rule)
      for (const inner of listIn(rule, 'details')) visit(inner as Members, [...path, rule.itemIndex]);
    if (broken.length === count) broken.push([path, rule]);
  };
  visit(isObject(details) ? details : {}, []);

  return collectErrors(broken, ([path, { operatorName, specifiedAs }, name], entries) => {
    const isExclusive = Object.keys(specifiedAs ?? {}).some((key) => key.startsWith('exclusive'));
    const kind = isExclusive ? undefined : PROBLEMS.get(operatorName);
    const bound = kind?.endsWith('%s') ? read(specifiedAs, String(operatorName)) : undefined;
    entries.push(fieldError(path, name ?? problem(kind, bound)));
  });
}
