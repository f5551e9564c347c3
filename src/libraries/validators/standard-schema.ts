import { reworded, showsPattern, submittedAt } from '../../fields/authored';
import { pathOf, problem } from '../../fields/entry';
import type { FieldError } from '../../types/error';
import type { Problem } from '../../types/keys';
import { isList, isObject, isText, read, type Members } from '../../values/read';
import type { FindingOptions } from '../library';
import { sampleOf, validator } from './validator';
import { zodEntries, zodKeyCount } from './zod';

/** What each issue means, by Valibot's `type` or ArkType's `code`. */
const PROBLEMS = new Map<unknown, Problem>([
  ['required', 'required'],
  ['undeclared', 'unknown_field'],
  ['non_empty', 'empty_string'],
  ['domain', 'invalid_type'],
  ['proto', 'invalid_type'],
  ['integer', 'invalid_type'],
  ['pattern', 'invalid_format'],
  ['min_length', 'min_len %s'],
  ['minLength', 'min_len %s'],
  ['max_length', 'max_len %s'],
  ['maxLength', 'max_len %s'],
  ['length', 'exact_len %s'],
  ['exactLength', 'exact_len %s'],
  ['min_value', 'min %s'],
  ['min', 'min %s'],
  ['after', 'min %s'],
  ['max_value', 'max %s'],
  ['max', 'max %s'],
  ['before', 'max %s'],
  ['gt_value', 'greater_than %s'],
  ['lt_value', 'less_than %s'],
]);

const VALIBOT_STOCK = /^Invalid [\w -]{1,30}: (?:Expected .* but r|R)eceived /s;
const VALIBOT_CHOICES = /^(?:picklist|enum|literal|union|variant)$/;
/** Matches the types of some Valibot checks that are about a format, such as `url`. */
const VALIBOT_FORMATS = /^(?:url|credit_card|imei|isbn|starts_with|ends_with|includes)$/;

const issuesIn = (error: Members) =>
  read(error.arkErrors ?? error, 'issues') ?? (isValibots(error[0]) && error);

export const standardSchema = validator({
  preset: 'standardSchema',
  claims(error) {
    const issues = issuesIn(error);
    if (!isList(issues) || issues.length === 0 || !sampleOf(issues).every(isIssue)) return false;
    // An app's own error may list issues too. It has a status, and a validator's error has none.
    return (
      (error.status ?? error.statusCode) === undefined || error.name === 'ValiError' || 'arkErrors' in error
    );
  },
  issues: (error) => issuesIn(error) as unknown[],
  isIssue: (issue) => isValibots(issue) || 'propString' in issue,
  entries: entriesFor,
  keyCount: zodKeyCount,
});

function isIssue(value: unknown): boolean {
  // ArkType builds an issue's message from its whole path when it is read.
  const hasMessage = (isObject(value) && 'propString' in value) || typeof read(value, 'message') === 'string';
  return hasMessage && isList(read(value, 'path') ?? []);
}

function isValibots(issue: unknown): boolean {
  return typeof read(issue, 'kind') === 'string' && typeof read(issue, 'received') === 'string';
}

function entriesFor(issue: Members, options: FindingOptions): FieldError | FieldError[] {
  const path = pathOf(issue);
  if (isValibots(issue)) return valibotEntry(issue, path);
  if ('propString' in issue) return arkTypeEntries(issue, path);
  if (typeof issue.code === 'string') return zodEntries({ ...issue, path }, options);

  // For any other vendor, nothing tells its text from the author's. So a text is kept unless it seems to show the
  // schema.
  const showsSchema = /\/\S{2,200}\/|\[.{0,200}\]/.test(String(issue.message).slice(0, 1000));
  return reworded(path, 'invalid_value', !showsSchema && issue.message, submittedAt(options.req, path));
}

function valibotEntry(issue: Members, path: unknown[]): FieldError {
  const { message, input, requirement, expected, received } = issue;
  const [text, kind] = [String(message), valibotProblem(issue)];
  // Valibot's translations put both the expected and the received value into their sentence.
  const isTranslated = isText(expected) && text.includes(expected) && text.includes(String(received));
  const isOwn = !VALIBOT_STOCK.test(text) && !isTranslated && !showsPattern(text, requirement);
  return reworded(
    path,
    problem(kind, kind === 'invalid_format' ? issue.type : kind && requirement, isList(input) && 'items'),
    isOwn && message,
    [input],
  );
}

function valibotProblem({ kind, type, input, expected, requirement }: Members): Problem | undefined {
  if (kind !== 'schema') {
    return requirement instanceof RegExp || VALIBOT_FORMATS.test(String(type))
      ? 'invalid_format'
      : PROBLEMS.get(type);
  }
  if (expected === 'never') return 'unknown_field';
  if (input === undefined) return 'required';
  return VALIBOT_CHOICES.test(String(type)) ? 'invalid_value' : 'invalid_type';
}

function arkTypeEntries(issue: Members, path: unknown[]): FieldError | FieldError[] {
  const { code, rule, exclusive, meta, message, data, errors } = issue;
  if (code === 'intersection' && isList(errors))
    return errors.flatMap((each) => arkTypeEntries(each as Members, path));

  let kind = code === 'divisor' && rule === 1 ? 'invalid_type' : PROBLEMS.get(code);
  if (exclusive) kind = kind === 'min %s' ? 'greater_than %s' : kind === 'max %s' ? 'less_than %s' : kind;
  if (code === 'predicate' && read(meta, 'keyword')) kind = 'invalid_format';

  // ArkType's own sentences are all built around "must be".
  const isOwn =
    read(meta, 'message') !== undefined || (code === 'predicate' && !/(?:^| )must be /.test(String(message)));
  return reworded(
    path,
    problem(kind, kind === 'invalid_format' ? read(meta, 'format') : kind && rule, isList(data) && 'items'),
    isOwn && message,
    [data],
  );
}
