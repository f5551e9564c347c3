import { reworded, showsPattern, submittedAt, unknownKeys } from '../../fields/authored';
import { fieldError, problem } from '../../fields/entry';
import type { FieldError, Message } from '../../types/error';
import { anyOf } from '../../values/pattern';
import { isList, isObject, isText, type Members } from '../../values/read';
import type { FindingOptions } from '../library';
import { validator } from './validator';

/** Matches the English messages of Zod 3 and 4. */
const STOCK_MESSAGE = anyOf([
  /^(?:Invalid input|Intersection results could not be merged)$/,
  /^Invalid (?:input|option|string|number): (?:expected|must|more than)/,
  /^Invalid (?:(?:enum|literal|discriminator) value[.,] [Ee]xpected|(?:key|value) in \w+$|function )/,
  /^(?:Expected \S+, received \w+$|Expected '.*, received \w+$|Too (?:small|big): expected |Unrecognized key)/,
  /^(?:String|Array|Number|BigInt|Date) must (?:contain .*\(s\)$|be (?:greater|less|smaller|exactly|a multiple|finite))/,
]);
/** Matches Zod's own messages for a bad format, such as `Invalid email address`. */
const STOCK_FORMAT = /^Invalid (?:ISO )?[\w.-]+(?: address| range| string| number)?$/;

export const zod = validator({
  preset: 'zod',
  claims: ({ name, issues }) => (name === 'ZodError' || name === '$ZodError') && isList(issues),
  issues: ({ issues }) => issues as unknown[],
  isIssue: ({ code, path, message }) => isText(code) && isList(path) && isText(message),
  entries: zodEntries,
  keyCount: zodKeyCount,
});

export function zodKeyCount({ code, keys }: Members): number | undefined {
  return code === 'unrecognized_keys' && isList(keys) ? keys.length : undefined;
}

export function zodEntries(issue: Members, { req }: FindingOptions): FieldError | FieldError[] {
  const path = isList(issue.path) ? issue.path : [];
  const { keys, message } = issue;
  const isOwn = !isStock(issue) && !showsSchema(issue);
  if (issue.code === 'unrecognized_keys' && isList(keys)) {
    return unknownKeys(path, keys, isOwn && message);
  }
  if (!isOwn) return fieldError(path, problemOf(issue));

  // For a wrong type, Zod 3's `received` is the name of a type.
  const value = issue.input ?? (issue.code === 'invalid_type' ? undefined : issue.received);
  const submitted = submittedAt(req, path);
  // Zod 4 tells a missing value only in its own message.
  const wasLeftOut =
    issue.code === 'invalid_type' &&
    issue.received === undefined &&
    submitted.every((each) => each === undefined) &&
    isObject(submittedAt(req, path.slice(0, -1))[0]);
  return reworded(path, wasLeftOut ? 'required' : problemOf(issue), message, [value, ...submitted]);
}

/**
 * Whether the message shows the pattern or the allowed values. A locale's messages do, and would otherwise pass for the
 * author's.
 */
function showsSchema({ message, pattern, values, prefix, suffix, includes }: Members): boolean {
  const text = String(message);
  const parts = isList(values)
    ? values.map((each) => (typeof each === 'string' ? `"${each}"` : String(each)))
    : [];
  const part = parts.length === 1 ? (values as unknown[])[0] : (prefix ?? suffix ?? includes);
  return (
    showsPattern(text, pattern) ||
    (parts.length > 1 && text.includes(parts.join('|'))) ||
    (isText(part) && text.includes(`"${part}"`) && /[:\uff1a]/.test(text))
  );
}

function isStock({ code, message, format, validation, received }: Members): boolean {
  const text = String(message);
  // Authors write these too, so each counts only where Zod 3 would have said it.
  if (text === 'Required') return received === 'undefined';
  if (text === 'Invalid') return validation === 'regex';
  if (text === 'Invalid date' || text === 'Invalid email')
    return code === 'invalid_date' || text.endsWith(String(validation));
  const hasNamedFormat = (format ?? validation ?? 'regex') !== 'regex';
  return STOCK_MESSAGE.test(text) || (hasNamedFormat && STOCK_FORMAT.test(text));
}

function problemOf(issue: Members): Message {
  if (isMissing(issue)) return 'required';
  switch (issue.code) {
    case 'invalid_type':
      return 'invalid_type';
    case 'invalid_format':
    case 'invalid_string':
    case 'invalid_date':
      return problem('invalid_format', issue.format ?? issue.validation ?? issue.code);
    case 'too_small':
      return bound(issue, 'min', issue.minimum);
    case 'too_big':
      return bound(issue, 'max', issue.maximum);
    default:
      return problem('invalid_value', issue.values ?? issue.options);
  }
}

function isMissing({ code, path, received, message, errors, unionErrors }: Members): boolean {
  if (code === 'invalid_type') return received === 'undefined' || /received undefined$/.test(String(message));
  if (code !== 'invalid_union') return false;

  // Zod 3 gives the paths in a union's branches from the root, and Zod 4 from the union.
  const [inner, depth] = isList(unionErrors)
    ? [unionErrors.map((error) => (error as Members).issues), (path as unknown[]).length]
    : [isList(errors) ? errors : [], 0];
  const isAtUnion = (issue: Members) => (issue.path as unknown[]).length === depth && isMissing(issue);
  return (inner as Members[][]).some((branch) => branch.some(isAtUnion));
}

function bound({ origin, type, exact, inclusive }: Members, side: 'min' | 'max', limit: unknown): Message {
  const kind = origin ?? type;
  if (kind === 'string' || kind === 'array' || kind === 'set') {
    return problem(exact ? 'exact_len %s' : `${side}_len %s`, limit, kind !== 'string' && 'items');
  }
  const strict = side === 'min' ? 'greater_than %s' : 'less_than %s';
  return problem(
    inclusive === false ? strict : `${side} %s`,
    kind === 'date' ? new Date(Number(limit)) : limit,
    kind === 'file' && 'bytes',
  );
}
