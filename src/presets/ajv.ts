import type { FieldError } from '../types/error';
import { isList, read, type Members } from '../values/read';
import { authored, submittedAt } from './shared/authored';
import { definePreset } from './shared/define';
import { fieldError, problem, type Problem } from './shared/vocabulary';

const PROBLEMS = new Map<unknown, Problem>([
  ['required', 'required'],
  ['dependencies', 'required'],
  ['dependentRequired', 'required'],
  ['additionalProperties', 'unknown_field'],
  ['unevaluatedProperties', 'unknown_field'],
  ['type', 'invalid_type'],
  ['format', 'invalid_format'],
  ['pattern', 'invalid_format'],
  ['minLength', 'min_len %s'],
  ['minItems', 'min_len %s'],
  ['maxLength', 'max_len %s'],
  ['maxItems', 'max_len %s'],
  ['minimum', 'min %s'],
  ['maximum', 'max %s'],
  ['exclusiveMinimum', 'greater_than %s'],
  ['exclusiveMaximum', 'less_than %s'],
]);

/** Ajv 8: an async schema's error, `new Ajv.ValidationError(validate.errors)`, or `validate.errors` itself. */
export const ajv = definePreset({
  name: 'ajv',
  usual: ['validation'],
  recognise(err, req) {
    const issues = err.ajv === true ? err.errors : isIssue(err[0]) && err;
    if (!isList(issues)) return undefined;
    // An `if` only repeats that its `then` or `else` failed.
    const errors = (issues as Members[]).filter(({ keyword }) => keyword !== 'if');
    return { failure: 'validation', errors: errors.map((issue) => entryFor(issue, req)) };
  },
});

function isIssue(value: unknown): boolean {
  return typeof read(value, 'keyword') === 'string' && typeof read(value, 'schemaPath') === 'string';
}

function entryFor(given: Members, req: unknown): FieldError {
  // ajv-errors wraps the issues for which the author wrote a message.
  const isReworded = given.keyword === 'errorMessage';
  const issue = ((isReworded && read(read(given.params, 'errors'), 0)) || given) as Members;
  const params = (issue.params ?? {}) as Members;

  const path: unknown[] = segmentsOf(typeof issue.instancePath === 'string' ? issue.instancePath : '');
  const child = params.missingProperty ?? params.additionalProperty ?? params.unevaluatedProperty;
  if (child !== undefined) path.push(child);

  const own = isReworded ? authored(given.message, issue.data, ...submittedAt(req, path)) : undefined;
  return fieldError(path, own ?? problem(PROBLEMS.get(issue.keyword), params.limit));
}

function segmentsOf(pointer: string): string[] {
  return pointer
    .split('/')
    .slice(1)
    .map((segment) => segment.replaceAll('~1', '/').replaceAll('~0', '~'));
}
