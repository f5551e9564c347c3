// Makes the `Library` of a validator, from the way in which its errors list their issues.
import { detailOf, ruleOf, withDetail, withRule } from '../../error/origin';
import { collectErrors } from '../../fields/collect';
import { nameOf, pathOf } from '../../fields/entry';
import { addWork } from '../../fields/work';
import type { FieldError } from '../../types/error';
import { MAX_FIELD_ERRORS, MAX_FIELD_MESSAGE, MAX_FIELD_NAME } from '../../values/limits';
import { isList, isObject, isText, read, readText, type Members } from '../../values/read';
import type { FindingOptions, Library } from '../library';

const MAX_DESCRIBED = 10;

interface Validator extends Pick<Library, 'preset' | 'claims' | 'ownStatus'> {
  issues(this: void, error: Members): readonly unknown[];
  /** Whether the value is one of this validator's issues, when it is seen without its error. */
  isIssue?(this: void, issue: Members): boolean;
  entries(this: void, issue: Members, options: FindingOptions): FieldError | FieldError[];
  /** For an issue that makes a field error for each of several keys: gives their number. */
  keyCount?(this: void, issue: Members): number | undefined;
  /** Gives what a check threw, if that is how the issue came about. */
  thrown?(this: void, issue: Members): unknown;
}

export function validator({
  preset,
  claims,
  ownStatus,
  issues: issuesIn,
  isIssue,
  entries,
  keyCount,
  thrown,
}: Validator): Library {
  const areIssues = (list: readonly unknown[]) =>
    sampleOf(list).every((each) => isObject(each) && isIssue?.(each));
  // Apps also pass on the issues alone, as in `next(result.array())`.
  const isBareList = (error: unknown): error is unknown[] =>
    isList(error) && Object.getPrototypeOf(error) === Array.prototype && error.length > 0 && areIssues(error);
  const issues = (error: Members) => (isBareList(error) ? error : issuesIn(error));

  // An issue that has no `path` keeps its place under another name, which `entries` knows.
  const placed = (issue: unknown): unknown => {
    if (!isObject(issue) || 'path' in issue) return issue;
    const [entry] = [entries(issue, { req: undefined })].flat();
    // The name of an unknown field is the client's own text.
    const isUnknown = (ruleOf(entry) ?? entry?.message) === 'unknown_field';
    return isUnknown ? issue : Object.create(issue, { path: { value: entry?.fields[0] } });
  };
  const describe = (error: Members) => describeIssues(issues(error), placed);

  function entriesOfAll(list: readonly unknown[], options: FindingOptions): FieldError[] {
    const countOf = (issue: Members) => (options.keepsWords ? 1 : (issue && keyCount?.(issue)) || 1);
    const add = (issue: Members, errors: FieldError[]) => {
      const said = issue.message ?? issue.msg;
      if (isText(said)) addWork(said.length);
      const made = entries(issue, options);
      if (options.keepsWords)
        return void errors.push(inWordsOf(said ?? [made].flat()[0]?.message, [made].flat()));
      if (!Array.isArray(made)) return void errors.push(made);
      for (const entry of made) errors.push(entry);
      return Math.max(0, (keyCount?.(issue) ?? 0) - made.length);
    };
    return collectErrors(list as Members[], add, countOf);
  }

  return {
    kind: 'validator',
    preset,
    ownStatus,
    claims: (error) => isBareList(error) || claims(error),
    finding: (error, options) => ({ failure: 'validation', errors: entriesOfAll(issues(error), options) }),
    listed: (list, options) => (areIssues(list) ? entriesOfAll(list, options) : undefined),
    mask: (_text, error) => `Invalid input: ${describe(error)}`,
    facts: (error) => ({ issues: describe(error) }),
    caught: thrown && ((error) => sampleOf(issues(error)).flatMap((issue) => thrown(issue as Members) ?? [])),
  };
}

/** Gives the first issues of a long list. Only those can become field errors, so the rest need not be looked at. */
export function sampleOf<Issue>(issues: readonly Issue[]): readonly Issue[] {
  // `slice` would call the constructor of a subclass, such as ArkType's.
  return issues.length > MAX_FIELD_ERRORS
    ? Array.from({ length: MAX_FIELD_ERRORS }, (_, index) => issues[index]!)
    : issues;
}

/** Makes one field error for one issue, with the validator's own text. */
export function inWordsOf(text: unknown, entries: readonly FieldError[]): FieldError {
  const rule = ruleOf(entries[0]) ?? entries[0]?.message ?? 'invalid_value';
  const said = [text, read(text, 'message'), read(text, 'key')].find(isText) ?? 'invalid_value';
  const message = said.length > MAX_FIELD_MESSAGE ? `${said.slice(0, MAX_FIELD_MESSAGE)}…` : said;
  const detail = detailOf(entries[0]);
  return withRule(
    rule,
    withDetail(detail, { fields: [...new Set(entries.flatMap(({ fields }) => fields))], message }),
  );
}

/** Lists each issue's path and rule, for the log. */
export function describeIssues<Issue>(
  issues: readonly Issue[],
  placed: (issue: Issue) => unknown = (issue) => issue,
): string {
  const listed = Array.from({ length: Math.min(issues.length, MAX_DESCRIBED) }, (_, index) => {
    const issue = placed(issues[index]!);
    const rule = ['validatorKey', 'code', 'type', 'kind', 'rule']
      .map((key) => readText(issue, key))
      .find(isText);
    const name = nameOf(pathOf(issue));
    // The start of a name that was cut could be a part of a secret, so none of it is logged.
    const shown = name.length >= MAX_FIELD_NAME ? 'a long path' : name;
    // The name of a type is no value. Of an enum, Zod 3 lists the values in the same member.
    const type = rule === 'invalid_type' && /^\w{1,30}$/.exec(readText(issue, 'expected') ?? '')?.[0];
    return `${shown || 'the whole'}${rule ? ` (${rule}${type ? `, expected ${type}` : ''})` : ''}`;
  });
  const more = issues.length - listed.length;
  return listed.join(', ') + (more > 0 ? ` and ${more} more` : '');
}
