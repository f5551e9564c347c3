// Makes the `Library` of a validator, from the way in which its errors list their issues.
import { detailOf, ruleOf, withDetail, withRule } from '../../error/origin';
import { pathOf } from '../../fields/entry';
import type { FieldError } from '../../types/error';
import { isList, isObject, isText, read, readText, type Members } from '../../values/read';
import type { FindingOptions, Library } from '../library';

const MAX_LOGGED = 10;

interface Validator extends Pick<Library, 'preset' | 'claims'> {
  issues(this: void, error: Members): readonly unknown[];
  /** Whether the value is one of this validator's issues, when it is seen without its error. */
  isIssue?(this: void, issue: Members): boolean;
  entries(this: void, issue: Members, options: FindingOptions): FieldError | FieldError[];
  /** Gives what a check threw, if that is how the issue came about. */
  thrown?(this: void, issue: Members): unknown;
}

export function validator({
  preset,
  claims,
  issues: issuesIn,
  isIssue,
  entries,
  thrown,
}: Validator): Library {
  const areIssues = (list: readonly unknown[]) => list.every((each) => isObject(each) && isIssue?.(each));
  // Apps also pass on the issues alone, as in `next(result.array())`.
  const isBareList = (error: unknown): error is unknown[] =>
    isList(error) && Object.getPrototypeOf(error) === Array.prototype && error.length > 0 && areIssues(error);
  const issues = (error: Members) => (isBareList(error) ? error : issuesIn(error));

  function entriesOfAll(list: readonly unknown[], options: FindingOptions): FieldError[] {
    // This is a loop, because `flatMap` would take as long as all the rest.
    const errors: FieldError[] = [];
    for (const issue of list as Members[]) {
      const made = entries(issue, options);
      if (options.keepsWords) errors.push(inWordsOf(issue.message ?? issue.msg, [made].flat()));
      else if (Array.isArray(made)) for (const entry of made) errors.push(entry);
      else errors.push(made);
    }
    return errors;
  }

  return {
    kind: 'validator',
    preset,
    claims: (error) => isBareList(error) || claims(error),
    finding: (error, options) => ({ failure: 'validation', errors: entriesOfAll(issues(error), options) }),
    listed: (list, options) => (areIssues(list) ? entriesOfAll(list, options) : undefined),
    scrub: (_text, error) => `Invalid input: ${describeIssues(issues(error))}`,
    facts: (error) => ({ issues: describeIssues(issues(error)) }),
    caught: thrown && ((error) => issues(error).flatMap((issue) => thrown(issue as Members) ?? [])),
  };
}

/** Makes one field error for one issue, with the validator's own text. */
export function inWordsOf(text: unknown, entries: readonly FieldError[]): FieldError {
  const rule = ruleOf(entries[0]) ?? entries[0]?.message ?? 'invalid_value';
  const message = [text, read(text, 'message'), read(text, 'key')].find(isText) ?? 'invalid_value';
  const detail = detailOf(entries[0]);
  return withRule(
    rule,
    withDetail(detail, { fields: [...new Set(entries.flatMap(({ fields }) => fields))], message }),
  );
}

/** Lists each issue's path and rule, for the log. */
export function describeIssues(issues: readonly unknown[]): string {
  const listed = Array.from(issues.slice(0, MAX_LOGGED), (issue) => {
    const rule = ['validatorKey', 'code', 'type', 'kind'].map((key) => readText(issue, key)).find(isText);
    return `${pathOf(issue).map(String).join('.') || 'the whole'}${rule ? ` (${rule})` : ''}`;
  });
  const more = issues.length - listed.length;
  return listed.join(', ') + (more > 0 ? ` and ${more} more` : '');
}
