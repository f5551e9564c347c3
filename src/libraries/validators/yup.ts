import { reworded, showsPattern, unknownKeys } from '../../fields/authored';
import { dotted, problem } from '../../fields/entry';
import type { FieldError, Message } from '../../types/error';
import type { Problem } from '../../types/keys';
import { anyOf } from '../../values/pattern';
import { isList, isText, read, type Members } from '../../values/read';
import { validator } from './validator';

const PROBLEMS = new Map<unknown, Problem>([
  ['required', 'required'],
  ['optionality', 'required'],
  ['nullable', 'required'],
  ['typeError', 'invalid_type'],
  ['integer', 'invalid_type'],
  ['length', 'exact_len %s'],
]);
const FORMAT_TEST = /^(?:matches|email|url|uuid|datetime\w*|trim|string_case)$/;

/** Matches what follows the path or the label in Yup's English messages. */
const STOCK_MESSAGE = anyOf([
  / (?:is invalid|is a required field|must be defined|cannot be null|must be an integer)$/,
  / must (?:not )?be one of the following values: | must match the following: | must be a `\w+` type/,
  / must be (?:exactly|at least|at most) \d+ characters$| must be (?:greater|less) than (?:or equal to )?[-\d.]+$/,
  / must be a (?:valid (?:email$|URL$|UUID$|ISO date-time)|(?:trimmed|lowercase|upper case) string$|\w+tive number$)/,
  / field (?:must|has unspecified) | object contains unknown | must have \d+ items$| tuple value has too /,
]);

export const yup = validator({
  preset: 'yup',
  claims: (error) =>
    error.name === 'ValidationError' &&
    isList(error.inner) &&
    isList(error.errors) &&
    'params' in error &&
    'path' in error,
  issues: (error) => (read(error.inner, 0) ? (error.inner as unknown[]) : [error]),
  isIssue: ({ name, inner }) => name === 'ValidationError' && isList(inner),
  entries: entriesFor,
  keyCount: (issue) => unknownKeysIn(issue)?.length,
});

function entriesFor(issue: Members): FieldError | FieldError[] {
  const { type, message } = issue;
  const params = (issue.params ?? {}) as Members;
  const path = dotted(issue.path);
  // A message is Yup's only if it starts with the path, because an author writes
  // `Password must be at least 8 characters` too.
  const isStock = String(message).startsWith(String(params.path)) && STOCK_MESSAGE.test(String(message));
  const listsSchema =
    showsPattern(message, params.regex) ||
    (isText(params.values) && params.values.includes(', ') && showsPattern(message, params.values));
  const text = !isStock && !listsSchema && message;

  const keys = unknownKeysIn(issue);
  return keys
    ? unknownKeys(path ? [path] : [], keys, text)
    : reworded(path, problemOf(type, params), text, [params.value, params.originalValue]);
}

function unknownKeysIn({ type, params }: Members): string[] | undefined {
  if (type !== 'noUnknown' && type !== 'exact') return undefined;
  const listed = read(params, 'unknown') ?? read(params, 'properties');
  return isText(listed) ? listed.split(', ') : undefined;
}

function problemOf(type: unknown, params: Members): Message {
  const { value, min, max, more, less } = params;
  if (more !== undefined) return problem('greater_than %s', more);
  if (less !== undefined) return problem('less_than %s', less);
  if (type === 'min' || type === 'max') {
    const limit = type === 'min' ? min : max;
    if (typeof value === 'string' || isList(value))
      return problem(`${type}_len %s`, limit, isList(value) && 'items');
    return problem(`${type} %s`, value instanceof Date && isText(limit) ? new Date(limit) : limit);
  }
  // The options are listed only if none is a reference. Yup resolves a reference to a submitted value, but prints its
  // name.
  if (type === 'oneOf' && isList(params.resolved) && params.resolved.join(', ') === params.values)
    return problem('invalid_value', params.resolved);
  return FORMAT_TEST.test(String(type))
    ? problem('invalid_format', type)
    : problem(PROBLEMS.get(type), params.length, isList(value) && 'items');
}
