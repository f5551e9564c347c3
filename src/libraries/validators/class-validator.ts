import { ruleOf, withRule } from '../../error/origin';
import { reworded } from '../../fields/authored';
import { problem } from '../../fields/entry';
import type { FieldError } from '../../types/error';
import type { Problem } from '../../types/keys';
import { MAX_ISSUES } from '../../values/limits';
import { isList, isObject, read, type Members } from '../../values/read';
import { once } from '../../values/remember';
import type { FindingOptions } from '../library';
import { sampleOf, validator } from './validator';

/** What each constraint means, by its name. The first match counts. */
const PROBLEMS: [RegExp, Problem][] = [
  [/^isDefined$/, 'required'],
  [/^whitelistValidation$/, 'unknown_field'],
  [/^isNotEmpty$/, 'empty_string'],
  [/^(?:is(?:String|Number|Int|Boolean|Array|Object|Date|Instance)|nestedValidation)$/, 'invalid_type'],
  [/^(?:minLength|arrayMinSize)$/, 'min_len %s'],
  [/^(?:maxLength|arrayMaxSize)$/, 'max_len %s'],
  [/^min$/, 'min %s'],
  [/^max$/, 'max %s'],
  [/^isPositive$/, 'greater_than %s'],
  [/^isNegative$/, 'less_than %s'],
  [/^is(?:In|NotIn|Enum|Empty|DivisibleBy|NotEmptyObject)$/, 'invalid_value'],
  [/^(?:is[A-Z]|matches$)/, 'invalid_format'],
];

/**
 * class-validator's own sentences are made of these three parts, around the property. They are the only place where it
 * gives a bound.
 */
const BEFORE_PROPERTY =
  /^(?:each value in |nested property |property |(?:min|max)imal allowed date for |All )*/;
const AFTER_PROPERTY = /^(?:'s \w+)? (?:must|should|contains|is) /;
const BOUND_AT_END = / (-?\d[\d.]*)(?: characters| elements)?$/;

/** The reply, the log's message and its facts all need the issues, and listing them takes a walk over every one. */
const flat = new WeakMap<object, Members[]>();

export const classValidator = validator({
  preset: 'classValidator',
  // `unknownValue` means that the app validated something that is no instance of a decorated class, which is its own
  // mistake.
  claims: (error) =>
    isList(error) &&
    error.length > 0 &&
    sampleOf(error).every((issue) => isIssue(issue) && !read(read(issue, 'constraints'), 'unknownValue')),
  issues: (error) => once(flat, error, () => flattened(error as unknown as Members[])),
  entries: entriesFor,
});

function isIssue(value: unknown): boolean {
  const isFilled = isObject(read(value, 'constraints')) || isList(read(value, 'children'));
  return isFilled && 'property' in (value as object);
}

/**
 * Gives one issue for each failed constraint. class-validator nests the issues of an object's members, and each has
 * several constraints. Those beyond `MAX_ISSUES` are only counted, so the list has holes for them.
 */
function flattened(issues: readonly Members[]): Members[] {
  const failed: Members[] = [];
  const path: unknown[] = [];
  let count = 0;
  const visit = (issue: Members) => {
    const { property, constraints = {}, children } = issue;
    path.push(property);
    for (const code in constraints as Members) {
      if (count++ < MAX_ISSUES)
        failed.push({ issue, path: [...path], code, message: String((constraints as Members)[code]) });
    }
    if (isList(children)) for (const child of children) visit(child as Members);
    path.pop();
  };
  for (const issue of issues) visit(issue);
  failed.length = count;
  return failed;
}

function entriesFor(
  { issue: given, path, code, message }: Members,
  { keepsWords }: FindingOptions,
): FieldError[] {
  const [issue, name, text] = [given as Members, String(code), String(message)];
  const { property, value, constraints } = issue;
  const isMissing = 'target' in issue && (value === undefined || value === null);
  const isStock = (each: string) => {
    const rest = each.slice(BEFORE_PROPERTY.exec(each)?.[0].length);
    return rest.startsWith(String(property)) && AFTER_PROPERTY.test(rest.slice(String(property).length));
  };

  // A missing value fails every constraint. One field error is enough, and it is the one with the author's message if
  // there is one.
  if (isMissing && !keepsWords) {
    const all = Object.entries(constraints as Members);
    const [kept] = all.find(([, each]) => !isStock(String(each))) ?? all[0] ?? [];
    if (name !== kept) return [];
  }

  const isOwn = !isStock(text);
  const [kind, limit] = isMissing ? (['required'] as const) : problemOf(name, isOwn ? '' : text, value);
  const rule = problem(kind, kind === 'invalid_format' ? name : limit, name.startsWith('array') && 'items');
  const entry = reworded(path, rule, isOwn && text, [value]);
  // An author's message hides the bound, but the rule is still known.
  return [ruleOf(entry) && kind ? withRule(kind, { ...entry }) : entry];
}

function problemOf(name: string, text: string, value: unknown): [Problem | undefined, number] {
  const limit = name === 'isPositive' || name === 'isNegative' ? 0 : Number(BOUND_AT_END.exec(text)?.[1]);
  if (name !== 'isLength') return [PROBLEMS.find(([names]) => names.test(name))?.[1], limit];
  if (typeof value !== 'string') return ['invalid_type', limit];
  return [value.length < limit ? 'min_len %s' : value.length > limit ? 'max_len %s' : undefined, limit];
}
