import { isDeliberate, reworded } from '../fields/authored';
import { problem } from '../fields/entry';
import type { FieldError } from '../types/error';
import type { Problem } from '../types/keys';
import { bugAmong } from '../values/issues';
import { isObject, read, type Members } from '../values/read';
import { definePreset } from './shared/define';
import { duplicate, invalid, malformedId } from './shared/vocabulary';

const PROBLEMS = new Map<unknown, Problem>([
  ['required', 'required'],
  ['minlength', 'min_len %s'],
  ['maxlength', 'max_len %s'],
  ['min', 'min %s'],
  ['max', 'max %s'],
  ['regexp', 'invalid_format'],
]);
const STOCK = /^(?:Path `|Validator failed for path `|Cast to )|` is not a valid enum value for path `/;
const FROM_SERVER = /^Mongo(?:Server|BulkWrite)?Error$/;
const UNREACHABLE = /^Mongo(?:(?:ose)?ServerSelection|Network(?:Timeout)?|PoolCleared)Error$/;
const [DUPLICATE_KEY, WRITE_CONFLICT] = [11000, 112];

/** Mongoose 8 and 9, and the MongoDB driver's errors that it passes on. */
export const mongoose = definePreset({
  name: 'mongoose',
  usual: ['validation'],
  others: ['duplicate', 'notFound', 'malformedId', 'optimisticLock', 'unavailable'],
  recognise(err) {
    // Other libraries use these names too, so each comes with a member that is Mongoose's own.
    const { name, path } = err;
    if (name === 'ValidationError' && typeof err.addError === 'function' && isObject(err.errors)) {
      const entries = Object.entries(err.errors).filter(([, item]) => read(item, 'name') !== name);
      if (bugAmong(entries.map(([, item]) => item))) return undefined;
      return {
        failure: 'validation',
        errors: entries.map(([field, item]) => entryFor(field, item as Members)),
      };
    }
    if (name === 'CastError' && 'stringValue' in err) {
      const isId = path === '_id' || /ObjectId|UUID/i.test(String(err.kind));
      return isId ? malformedId(path) : invalid(path, 'invalid_type');
    }
    if (name === 'StrictModeError' && 'isImmutableError' in err) {
      return invalid(path, err.isImmutableError ? 'invalid_value' : 'unknown_field');
    }
    if (name === 'DocumentNotFoundError' && 'numAffected' in err) return { failure: 'notFound' };
    if (name === 'VersionError' && 'modifiedPaths' in err) return { failure: 'optimisticLock' };
    if (typeof name !== 'string' || !name.startsWith('Mongo')) return undefined;

    // `unique: [true, 'text']` wraps the driver's error.
    const source = name === 'MongooseError' && isObject(err.cause) ? err.cause : err;
    const code = FROM_SERVER.test(String(source.name)) ? source.code : undefined;
    if (code === DUPLICATE_KEY) return duplicate(keyFields(source));
    const isDown = UNREACHABLE.test(name) || String(err.message).includes(' buffering timed out after ');
    return isDown || code === WRITE_CONFLICT ? { failure: 'unavailable' } : undefined;
  },
});

function entryFor(field: string, { name, kind, message, value, reason, properties }: Members): FieldError {
  const isCast = name === 'CastError';
  const isOwn =
    (isCast || (name === 'ValidatorError' && isDeliberate(reason))) && !STOCK.test(String(message));
  const rule = isCast ? 'invalid_type' : problem(PROBLEMS.get(kind), read(properties, String(kind)));
  return reworded(field, rule, isOwn && message, [value]);
}

function keyFields({ keyPattern, keyValue, message }: Members): string[] {
  const key = keyPattern ?? keyValue;
  if (isObject(key)) return Object.keys(key);
  // A bulk write names only the index, which by default is `first_1_second_-1`.
  const index = / index: (\S+) dup key/.exec(String(message))?.[1] ?? '';
  if (index === '_id_') return ['_id'];
  return /_-?1$/.test(index) ? index.split(/_-?1(?:_|$)/).filter(Boolean) : [];
}
