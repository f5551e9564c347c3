import { isDeliberate, reworded } from '../../fields/authored';
import { problem } from '../../fields/entry';
import type { FieldError } from '../../types/error';
import type { Problem } from '../../types/keys';
import { isObject, read, readText, type Members } from '../../values/read';
import { duplicate, invalid, malformedId } from '../failures';
import type { Library } from '../library';
import { describeIssues, validator } from '../validators/validator';
import { withoutValues } from './sql-text';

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
const FROM_SERVER = /^Mongo(?:Server|BulkWrite)?Error$/;
/** Matches the names of the errors for an outage, such as `MongoNetworkError`. */
const UNREACHABLE_NAME = /^Mongo(?:(?:ose)?ServerSelection|Network(?:Timeout)?|PoolCleared)Error$/;
const [DUPLICATE_KEY, WRITE_CONFLICT] = [11000, 112];

/** Matches V8's text for a bug in one of the app's setters, such as `Cannot read properties of undefined`. */
const BUG_IN_SETTER = /^Cannot read | is not (?:a function|defined)$/;
/** Matches what BSON says of a malformed id, such as `input must be a 24 character hex string`. */
const BAD_ID_WORDING = /24 (?:hex )?character|^UUID string /;

// Other libraries use Mongoose's error names too, so each name is checked together with a member that is Mongoose's
// own.
export const mongooseValidation = validator({
  preset: 'mongoose',
  claims: ({ name, addError, errors }) =>
    name === 'ValidationError' && typeof addError === 'function' && isObject(errors),
  issues: ({ name, errors }) =>
    Object.entries(errors as Record<string, Members>).flatMap(([path, item]) =>
      item.name === name ? [] : (Object.create(item, { path: { value: path } }) as Members),
    ),
  isIssue: (item) => item.name === 'ValidatorError' || (item.name === 'CastError' && 'stringValue' in item),
  entries: entryFor,
  // Mongoose's own casts throw a `TypeError` too, so only the text tells a bug in one of the app's setters.
  thrown: ({ name, reason }) =>
    name !== 'CastError' || BUG_IN_SETTER.test(readText(reason, 'message') ?? '') ? reason : undefined,
});

/** Claims the errors for a filter or an update that does not fit the schema. */
export const mongoosePaths: Library = {
  kind: 'validator',
  guardsDatabase: true,
  preset: 'mongoose',
  claims: (error) =>
    (error.name === 'CastError' && 'stringValue' in error) ||
    (error.name === 'StrictModeError' && 'isImmutableError' in error),
  scrub: (text) => withoutValues(text, false),
  facts: ({ path, kind }) => ({ issues: describeIssues([{ path, kind }]) }),
  finding({ name, path, kind, isImmutableError }) {
    if (name === 'StrictModeError')
      return invalid(path, isImmutableError ? 'invalid_value' : 'unknown_field');
    return path === '_id' || /ObjectId|UUID/i.test(String(kind))
      ? malformedId(path)
      : invalid(path, 'invalid_type');
  },
};

/** Claims the error for a malformed id, as from `new ObjectId('abc')`. */
export const bson: Library = {
  kind: 'validator',
  preset: 'mongoose',
  claims: ({ name, message }) =>
    /^BSON(?:Type)?Error$/.test(String(name)) && BAD_ID_WORDING.test(String(message)),
  finding: () => malformedId(undefined),
};

export const mongodb: Library = {
  kind: 'database',
  preset: 'mongoose',
  claims: (error) =>
    /^Mongo(?:ose)?[A-Z]/.test(String(error.name)) ||
    (error.name === 'DocumentNotFoundError' && 'numAffected' in error) ||
    (error.name === 'VersionError' && 'modifiedPaths' in error),
  facts: (error) => ({ constraint: keyFields(error).join(', ') }),
  finding(err) {
    const name = String(err.name);
    if (name === 'DocumentNotFoundError') return { failure: 'notFound' };
    if (name === 'VersionError') return { failure: 'optimisticLock' };

    // With `unique: [true, 'text']` in a schema, Mongoose wraps the driver's error in one of its own.
    const source = name === 'MongooseError' && isObject(err.cause) ? err.cause : err;
    const code = FROM_SERVER.test(String(source.name)) ? source.code : undefined;
    if (code === DUPLICATE_KEY) return duplicate(keyFields(source));
    const isDown = UNREACHABLE_NAME.test(name) || String(err.message).includes(' buffering timed out after ');
    return isDown || code === WRITE_CONFLICT ? { failure: 'unavailable' } : undefined;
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

function keyFields({ keyPattern, keyValue, message }: Members): string[] {
  const key = keyPattern ?? keyValue;
  if (isObject(key)) return Object.keys(key);
  // A bulk write names only the index, which by default is `first_1_second_-1`.
  const index = / index: (\S+) dup key/.exec(String(message))?.[1] ?? '';
  if (index === '_id_') return ['_id'];
  return /_-?1$/.test(index) ? index.split(/_-?1(?:_|$)/).filter(Boolean) : [];
}
