import { isDeliberate, reworded } from '../../fields/authored';
import { problem } from '../../fields/entry';
import type { FieldError, Message } from '../../types/error';
import { isList, isObject, isText, read, readText, type Members } from '../../values/read';
import { duplicate, type Finding } from '../failures';
import type { Library } from '../library';
import { validator } from '../validators/validator';
import { databaseFinding, driverOf, overDriver } from './drivers';
import { keyIn, mysqlDriver } from './mysql';

/** Matches the names of the errors for an outage, such as `SequelizeConnectionRefusedError`. */
const UNAVAILABLE_NAME =
  /^Sequelize(?:Connection(?:Refused|TimedOut|AcquireTimeout)|HostNot(?:Found|Reachable)|Timeout)Error$/;
/** Matches Sequelize's own messages, such as `Validation isEmail on email failed`. */
const STOCK_MESSAGE =
  /^Validation (?:\w+ on .+ failed|error)$|^[^\s.]+\.\S+ cannot be null$|cannot be an array or an object$/;
/** Matches the names of the validators that check a format, such as `isEmail`. */
const FORMAT_VALIDATOR = /^(?:is(?!In$|After|Before)|not$)/;

export const sequelizeValidation = validator({
  preset: 'sequelize',
  claims: (error) => failedRecords(error).length > 0,
  issues: (error) => failedRecords(error).flatMap(itemsOf),
  isIssue: (item) => 'validatorKey' in item,
  entries: entryOf,
  thrown: ({ original }) => original,
});

export const sequelize: Library = {
  ...overDriver(({ original }) => original),
  preset: 'sequelize',
  claims: ({ name }) => String(name).startsWith('Sequelize'),
  finding(err, { req }) {
    const { name, original } = err;
    if (name === 'SequelizeOptimisticLockError') return { failure: 'optimisticLock' };
    if (name === 'SequelizeEmptyResultError') return { failure: 'notFound' };

    // The driver's error is asked before Sequelize's class, because on SQLite Sequelize calls every failed constraint
    // unique.
    const finding = databaseFinding(original, { req, inlined: readText(err, 'sql') });
    if (finding) return inAttributes(err, finding);
    if (isObject(original) && driverOf(original)) return undefined;

    // What follows is for other dialects, and for what fails before any server answers.
    if (name === 'SequelizeUniqueConstraintError')
      return inAttributes(err, duplicate(itemsOf(err).map(({ path }) => path)));
    if (name === 'SequelizeForeignKeyConstraintError') return { failure: 'foreignKey' };
    return UNAVAILABLE_NAME.test(String(name)) ? { failure: 'unavailable' } : undefined;
  },
};

function itemsOf({ errors }: Members): Members[] {
  return isList(errors) ? (errors as Members[]) : [];
}

/** Lists the validation error of each record. `bulkCreate` with `validate: true` reports several. */
function failedRecords(error: Members): Members[] {
  const records =
    error.name === 'AggregateError' ? itemsOf(error).map(({ errors }) => errors as Members) : [error];
  return records.every((each) => read(each, 'name') === 'SequelizeValidationError') ? records : [];
}

function entryOf(item: Members): FieldError {
  // A validator for the whole model gives its own name as the path, and that is no field.
  const attributes = read(item.instance, 'rawAttributes');
  const isField = !isObject(attributes) || Object.hasOwn(attributes, String(item.path));
  const value = isField ? item.value : read(item.instance, 'dataValues');
  const isOwn = !STOCK_MESSAGE.test(String(item.message)) && isDeliberate(item.original);
  return reworded(isField ? item.path : undefined, problemOf(item), isOwn && item.message, [value]);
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
  return FORMAT_VALIDATOR.test(String(key))
    ? problem('invalid_format', key)
    : problem('invalid_value', key === 'isIn' && first);
}

/** Renames the fields of a finding, because the database names columns and clients know the model's attributes. */
function inAttributes(err: Members, finding: Finding): Finding {
  const [entry] = finding.errors ?? [];
  if (!entry) return finding;

  const items = itemsOf(err);
  const model = read(items[0]?.instance, 'constructor');
  const columns = (finding.failure === 'duplicate' && columnsOfIndex(err, model)) || entry.fields;
  const byColumn = read(model, 'fieldRawAttributesMap');
  const fields = columns.map((column) => readText(read(byColumn, column), 'fieldName') ?? column);

  // An attribute with `unique: { msg }` has a text of the app's own.
  const text = finding.failure === 'duplicate' && readText(items[0], 'message');
  const isOwn = text && text === err.message && !text.endsWith(' must be unique');
  const values = items.map(({ value }) => value);
  return {
    ...finding,
    errors: [Object.assign(reworded(fields, entry.message, isOwn && text, values), { fields })],
  };
}

/**
 * Gives the columns of the index that MySQL names. Sequelize passes the index's name off as the field unless an
 * attribute declares it.
 */
function columnsOfIndex(err: Members, model: unknown): string[] | undefined {
  if (!mysqlDriver.raised((err.original ?? {}) as Members)) return undefined;
  const key = keyIn(readText(err.original, 'sqlMessage') ?? '');
  if (key === 'PRIMARY') return model ? Object.keys(read(model, 'primaryKeys') ?? {}) : undefined;

  const declared = [read(model, '_indexes'), Object.values(read(model, 'uniqueKeys') ?? {})].flat();
  const fields = read(
    declared.find((index) => read(index, 'name') === key),
    'fields',
  );
  if (!isList(fields)) return undefined;
  return fields
    .map((field) => readText(field, 'attribute') ?? readText(field, 'name') ?? field)
    .filter(isText);
}
