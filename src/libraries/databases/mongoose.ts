// The errors with which Mongoose refuses what does not fit a schema.
import { isDeliberate, reworded } from '../../fields/authored';
import { problem } from '../../fields/entry';
import type { FieldError } from '../../types/error';
import type { Problem } from '../../types/keys';
import { MAX_ISSUES } from '../../values/limits';
import { isList, isObject, isPlainObject, read, readText, type Members } from '../../values/read';
import { invalid, malformedId } from '../failures';
import type { Library } from '../library';
import { describeIssues, validator } from '../validators/validator';
import { withoutSqlValues } from './sql-text';

const PROBLEMS = new Map<unknown, Problem>([
  ['required', 'required'],
  ['minlength', 'min_len %s'],
  ['maxlength', 'max_len %s'],
  ['min', 'min %s'],
  ['max', 'max %s'],
  ['regexp', 'invalid_format'],
]);
/** Matches Mongoose's own messages, such as `Validator failed for path …`. */
const STOCK_MESSAGE =
  /^(?:Path `|Validator failed for path `|Cast to )|` is not a valid enum value for path `/;

/** Matches V8's text for a bug in one of the app's setters, such as `Cannot read properties of undefined`. */
const BUG_IN_SETTER = /^Cannot read | is not (?:a function|defined)$/;

// Other libraries use Mongoose's error names too, so each name is checked together with a member that is Mongoose's
// own.
export const mongooseValidation = validator({
  preset: 'mongoose',
  claims: (error) => isValidationError(error) || isBulkRefusal(error),
  issues: (error) =>
    isBulkRefusal(error) ? (error.validationErrors as Members[]).flatMap(issuesIn) : issuesIn(error),
  isIssue: (item) => item.name === 'ValidatorError' || (item.name === 'CastError' && 'stringValue' in item),
  entries: entryFor,
  // Mongoose's own casts throw a `TypeError` too, so only the text tells a bug in one of the app's setters.
  thrown: ({ name, reason }) =>
    name !== 'CastError' || BUG_IN_SETTER.test(readText(reason, 'message') ?? '') ? reason : undefined,
});

function isValidationError({ name, addError, errors }: Members): boolean {
  return name === 'ValidationError' && typeof addError === 'function' && isObject(errors);
}

/** `insertMany` and `bulkWrite` throw this with `throwOnValidationError`. It has an error for each refused document. */
function isBulkRefusal({ name, validationErrors }: Members): boolean {
  return name === 'MongooseBulkWriteError' && isList(validationErrors);
}

function issuesIn(error: Members): Members[] {
  if (!isValidationError(error)) return [innermostCast(error)];
  const errors = error.errors as Record<string, Members>;
  const paths = Object.keys(errors).filter((path) => errors[path]!.name !== error.name);
  // Only the issues that can become field errors are looked into.
  return paths.map((path, index) =>
    index < MAX_ISSUES ? innermostCast(errors[path]!, path) : errors[path]!,
  );
}

/** Gives the error with its whole path. A failed cast of a subdocument has that of the field in it as its reason. */
function innermostCast(error: Members, path = error.path): Members {
  const inner = castInside(error);
  if (inner) return innermostCast(inner, `${String(path)}.${String(inner.path)}`);
  return path === error.path ? error : (Object.create(error, { path: { value: path } }) as Members);
}

function castInside({ name, kind, reason }: Members): Members | undefined {
  const isOfSubdocument = name === 'CastError' && /^embedded$/i.test(String(kind));
  return isOfSubdocument && read(reason, 'name') === 'CastError' ? (reason as Members) : undefined;
}

/** Claims the errors for a filter or an update that does not fit the schema. */
export const mongoosePaths: Library = {
  kind: 'validator',
  guardsDatabase: true,
  preset: 'mongoose',
  claims: (error) =>
    // A spread has lost the name.
    ('stringValue' in error && (error.name === 'CastError' || ('valueType' in error && 'kind' in error))) ||
    (error.name === 'StrictModeError' && 'isImmutableError' in error),
  said: (error) => isPlainObject(error) && error.stringValue,
  mask: (text) => withoutSqlValues(text, false),
  wrapped: castInside,
  facts: (error) => ({ issues: describeIssues([innermostCast(error)]) }),
  finding(error) {
    const { name, path, kind, isImmutableError } = innermostCast(error);
    if (name === 'StrictModeError')
      return invalid(path, isImmutableError ? 'invalid_value' : 'unknown_field');
    return path === '_id' || /ObjectId|UUID/i.test(String(kind))
      ? malformedId(path)
      : invalid(path, 'invalid_type');
  },
};

function entryFor({ path, name, kind, message, value, reason, properties }: Members): FieldError {
  const isCast = name === 'CastError';
  const isOwn =
    (isCast || (name === 'ValidatorError' && isDeliberate(reason))) && !STOCK_MESSAGE.test(String(message));
  const rule = isCast
    ? 'invalid_type'
    : problem(PROBLEMS.get(kind), read(properties, kind === 'enum' ? 'enumValues' : String(kind)));
  return reworded(path, rule, isOwn && message, [value]);
}
