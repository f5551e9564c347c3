import { reworded, submittedAt } from '../../fields/authored';
import { collectErrors } from '../../fields/collect';
import { fieldError, problem } from '../../fields/entry';
import { addWork } from '../../fields/work';
import type { FieldError } from '../../types/error';
import type { Problem } from '../../types/keys';
import { MAX_FIELD_NAME } from '../../values/limits';
import { isList, isText, read, type Members } from '../../values/read';
import type { FindingOptions, Library } from '../library';
import { describeIssues, inWordsOf, sampleOf } from './validator';

const PROBLEMS = new Map<unknown, Problem>([
  ['required', 'required'],
  ['dependencies', 'required'],
  ['dependentRequired', 'required'],
  ['additionalProperties', 'unknown_field'],
  ['unevaluatedProperties', 'unknown_field'],
  ['propertyNames', 'unknown_field'],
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

/** Ajv lists an issue with one of these keywords after the issues of its branches. */
const COMPOUND = new Set<unknown>(['anyOf', 'oneOf', 'contains', 'propertyNames']);
const REFERENCED_PATH = /^(?:[^#]|#\/(?:definitions|\$defs|components)\/)/;

const issuesIn = (error: Members) => (error.ajv === true ? error.errors : isIssue(error[0]) && error);

export const ajv: Library = {
  kind: 'validator',
  preset: 'ajv',
  claims: (error) => isList(issuesIn(error)),
  finding: (error, options) => ({
    failure: 'validation',
    errors: ajvEntries(issuesIn(error) as Members[], options),
  }),
  listed: (issues, options) =>
    sampleOf(issues).every(isIssue) ? ajvEntries(issues as Members[], options) : undefined,
  facts: (error) => ajvFacts(issuesIn(error) as Members[]),
};

function isIssue(value: unknown): boolean {
  return typeof read(value, 'keyword') === 'string' && typeof read(value, 'schemaPath') === 'string';
}

export function ajvFacts(issues: readonly Members[]): Members {
  return { issues: describeIssues(issues, (issue) => ({ path: pathOfIssue(issue), code: issue.keyword })) };
}

export function ajvEntries(issues: readonly Members[], { req, keepsWords }: FindingOptions): FieldError[] {
  /** The issue behind each field error so far. */
  const kept: Members[] = [];
  return collectErrors(issues, (issue, entries) => {
    if (keepsWords) return void entries.push(inWordsOf(issue.message, [entryFor(issue, req)]));
    // An `if` only repeats that its `then` or `else` failed.
    if (issue.keyword === 'if') return;
    let entry = entryFor(issue, req);
    if (COMPOUND.has(issue.keyword)) {
      kept.length = kept.findLastIndex((earlier) => !isBranch(earlier, issue)) + 1;
      const branches = entries.splice(kept.length);
      if (issue.keyword === 'anyOf' || issue.keyword === 'oneOf') entry = ofBranches(entry, branches);
    }
    kept.push(issue);
    entries.push(entry);
  });
}

function isBranch(issue: Members, compound: Members): boolean {
  if (!`${String(issue.instancePath)}/`.startsWith(`${String(compound.instancePath)}/`)) return false;
  const [path, own] = [issue.schemaPath, compound.schemaPath];
  if (!isText(path) || !isText(own)) return true;
  // A branch with a `$ref` has the path of what it refers to.
  const parent = own.slice(0, own.lastIndexOf('/') + 1);
  return (
    path.startsWith(`${own}/`) ||
    (REFERENCED_PATH.test(path) && (parent === '#/' || !path.startsWith(parent)))
  );
}

/**
 * Merges the branches of an `anyOf` or a `oneOf` into one field error. It names the choice's own field. If each branch
 * only lacks a member, or if the choice is about the whole input, it names the fields of the branches instead.
 */
function ofBranches(own: FieldError, branches: FieldError[]): FieldError {
  const fields = [...new Set(branches.flatMap((entry) => entry.fields))];
  if (branches.length > 0 && branches.every(({ message }) => message === 'required'))
    return { fields, message: 'required' };
  return own.fields.length > 0 ? own : { ...own, fields };
}

function entryFor(given: Members, req: unknown): FieldError {
  // ajv-errors wraps the issues for which the author wrote a message.
  const isReworded = given.keyword === 'errorMessage';
  const issue = ((isReworded && read(read(given.params, 'errors'), 0)) || given) as Members;
  const params = (issue.params ?? {}) as Members;

  const path = pathOfIssue(issue);
  const rule = problem(
    PROBLEMS.get(issue.keyword),
    params.limit ?? params.format ?? params.allowedValues,
    String(issue.keyword).endsWith('Items') && 'items',
  );
  return isReworded
    ? reworded(path, rule, given.message, [issue.data, ...submittedAt(req, path)])
    : fieldError(path, rule);
}

function pathOfIssue(issue: Members): unknown[] {
  const params = (issue.params ?? {}) as Members;
  const path: unknown[] = segmentsOf(typeof issue.instancePath === 'string' ? issue.instancePath : '');
  const child =
    params.missingProperty ??
    params.additionalProperty ??
    params.unevaluatedProperty ??
    params.propertyName ??
    params.tag;
  if (child !== undefined) path.push(child);
  return path;
}

function segmentsOf(pointer: string): string[] {
  addWork(pointer.length);
  const segments = pointer.slice(0, 4 * MAX_FIELD_NAME).split('/');
  const unescaped = (segment: string) => segment.replaceAll('~1', '/').replaceAll('~0', '~');
  return (pointer.includes('~') ? segments.map(unescaped) : segments).slice(1);
}
