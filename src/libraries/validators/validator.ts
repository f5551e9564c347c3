// What all validators have in common: a list of issues.
import { detailOf, ruleOf, withDetail, withRule } from '../../error/origin';
import { pathOf } from '../../fields/entry';
import type { FieldError } from '../../types/error';
import { isList, isObject, isText, read, readText, type Members } from '../../values/read';
import type { FindingOptions, Library } from '../library';

const MAX_LOGGED = 10;

interface Validator extends Pick<Library, 'preset' | 'claims'> {
  issues(this: void, error: Members): readonly unknown[];
  /** Whether it is one of its issues, when seen alone. */
  isIssue?(this: void, issue: Members): boolean;
  entries(this: void, issue: Members, options: FindingOptions): FieldError | FieldError[];
  /** What a check threw, if that is how the issue came about. */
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
    // Not `flatMap`, which takes as long as all the rest.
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

/** One entry for one issue, as the validator has it. */
export function inWordsOf(text: unknown, entries: readonly FieldError[]): FieldError {
  const rule = ruleOf(entries[0]) ?? entries[0]?.message ?? 'invalid_value';
  const message = [text, read(text, 'message'), read(text, 'key')].find(isText) ?? 'invalid_value';
  const detail = detailOf(entries[0]);
  return withRule(
    rule,
    withDetail(detail, { fields: [...new Set(entries.flatMap(({ fields }) => fields))], message }),
  );
}

/** Each one's path and rule. */
export function describeIssues(issues: readonly unknown[]): string {
  const listed = Array.from(issues.slice(0, MAX_LOGGED), (issue) => {
    const rule = ['validatorKey', 'code', 'type', 'kind'].map((key) => readText(issue, key)).find(isText);
    return `${pathOf(issue).map(String).join('.') || 'the whole'}${rule ? ` (${rule})` : ''}`;
  });
  const more = issues.length - listed.length;
  return listed.join(', ') + (more > 0 ? ` and ${more} more` : '');
}
