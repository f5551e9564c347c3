import type { FieldError, Message } from '../types/error';
import { isList, isObject, read, type Members } from '../values/read';
import { authored, isDeliberate } from './shared/authored';
import { definePreset } from './shared/define';
import { isPostgresError, postgresFinding } from './shared/postgres-codes';
import { duplicate, fieldError, problem, type Finding } from './shared/vocabulary';

const UNAVAILABLE =
  /^Sequelize(?:Connection(?:Refused|TimedOut|AcquireTimeout)?|HostNot(?:Found|Reachable)|Timeout)Error$/;
const STOCK =
  /^Validation (?:\w+ on .+ failed|error)$|^\S+\.\S+ cannot be null$|cannot be an array or an object$/;

/** Sequelize 6. */
export const sequelize = definePreset({
  name: 'sequelize',
  usual: ['validation'],
  others: ['duplicate', 'notFound', 'malformedId', 'foreignKey', 'optimisticLock', 'unavailable'],
  recognise(err) {
    const { name, parent } = err;
    if (name === 'AggregateError') return bulkValidation(err.errors);
    if (typeof name !== 'string' || !name.startsWith('Sequelize')) return undefined;

    if (name === 'SequelizeValidationError') return { failure: 'validation', errors: entriesOf(err) };
    if (name === 'SequelizeUniqueConstraintError') return duplicate(uniqueAttributes(err));
    if (name === 'SequelizeForeignKeyConstraintError') return { failure: 'foreignKey' };
    if (name === 'SequelizeOptimisticLockError') return { failure: 'optimisticLock' };
    if (name === 'SequelizeEmptyResultError') return { failure: 'notFound' };
    if (isPostgresError(parent)) return postgresFinding(parent);
    const isDeadlock = read(parent, 'code') === 'ER_LOCK_DEADLOCK';
    return isDeadlock || UNAVAILABLE.test(name) ? { failure: 'unavailable' } : undefined;
  },
});

/** From `bulkCreate` with `validate: true`. */
function bulkValidation(records: unknown): Finding<'validation'> | undefined {
  if (!isList(records) || records.length === 0) return undefined;
  const errors = records.map((record) => read(record, 'errors'));
  if (!errors.every((error) => read(error, 'name') === 'SequelizeValidationError')) return undefined;
  return { failure: 'validation', errors: errors.flatMap((error) => entriesOf(error as Members)) };
}

function entriesOf({ errors }: Members): FieldError[] {
  return (errors as Members[]).map((item) => {
    // A model's own validator gives its name as the path.
    const attributes = read(item.instance, 'rawAttributes');
    const isField = !isObject(attributes) || Object.hasOwn(attributes, String(item.path));
    const value = isField ? item.value : read(item.instance, 'dataValues');
    const isOwn = !STOCK.test(String(item.message)) && isDeliberate(item.original);
    const own = isOwn ? authored(item.message, value) : undefined;
    return fieldError(isField ? item.path : undefined, own ?? problemOf(item));
  });
}

function problemOf({ validatorKey: key, validatorName, validatorArgs, value }: Members): Message {
  const [first, second] = isList(validatorArgs) ? validatorArgs : [];
  if (key === 'is_null') return 'required';
  if (key === 'not_a_string') return 'invalid_type';
  if (!validatorName) return 'invalid_value';
  if (key === 'notEmpty') return 'empty_string';
  if (key === 'min' || key === 'max') return problem(`${key} %s`, first);
  if (key === 'len') {
    return String(value).length < Number(first)
      ? problem('min_len %s', first)
      : problem('max_len %s', second);
  }
  return /^(?:is(?!In$|After|Before)|not$)/.test(String(key)) ? 'invalid_format' : 'invalid_value';
}

/** The database names columns, and clients know attributes. */
function uniqueAttributes({ parent, errors }: Members): unknown[] {
  const items = isList(errors) ? errors : [];
  const columns = isPostgresError(parent)
    ? (postgresFinding(parent)?.errors?.[0]?.fields ?? [])
    : items.map((item) => read(item, 'path'));
  const byColumn = read(read(read(items[0], 'instance'), 'constructor'), 'fieldRawAttributesMap');
  return columns.map((column) => read(read(byColumn, String(column)), 'fieldName') ?? column);
}
