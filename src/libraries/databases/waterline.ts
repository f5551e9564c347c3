import { isError, isObject, isText, read, type Members } from '../../values/read';
import { duplicate, invalid, malformedId, type Finding } from '../failures';
import { inBlueprint } from '../frameworks/sails';
import { BAD_FILTER, problemIn } from '../frameworks/sails-prose';
import type { Library } from '../library';
import { databaseFinding, overDriver } from './drivers';
import { isMongoError, mongoFacts, mongoFinding } from './mongodb';
import { withoutSqlValues } from './sql-text';

const BAD_VALUES = new Set<unknown>([
  'E_INVALID_NEW_RECORD',
  'E_INVALID_NEW_RECORDS',
  'E_INVALID_VALUES_TO_SET',
]);
/** Matches texts such as `Missing value for required attribute …`, and captures the attribute. */
const BAD_ATTRIBUTE =
  /^(?:Could not use one of the provided new records: )?(?:Could not use specified|Missing value for required attribute|New record contains the wrong type of data for property) `([^`]*)`/;

export const waterlineUsage: Library = {
  kind: 'validator',
  guardsDatabase: true,
  preset: 'waterline',
  claims: ({ name, details, message }) =>
    name === 'UsageError' && isText(details) && String(message).includes(details.slice(0, 20)),
  mask: (text) => withoutSqlValues(text, false),
  facts: ({ details }) => ({ issues: BAD_ATTRIBUTE.exec(String(details))?.[1] }),
  finding({ code, details }, { req }) {
    const prose = String(details);
    // Only in a blueprint action do all the values come from the client.
    const mayBeOurs = !inBlueprint(req);
    if (BAD_VALUES.has(code))
      return { ...invalid(BAD_ATTRIBUTE.exec(prose)?.[1], problemIn(prose)), mayBeOurs };
    // Bad criteria are the app's own bug, unless an id has the wrong type.
    const [, id, reason] = (code === 'E_INVALID_CRITERIA' && BAD_FILTER.exec(prose)) || [];
    return (id === 'id' || id === '_id') && reason?.includes('Does not match the declared data type')
      ? { ...malformedId(id), mayBeOurs }
      : undefined;
  },
};

const MAX_WRAPPERS = 5;

const adapter = overDriver(driverErrorIn);

export const waterline: Library = {
  ...adapter,
  preset: 'waterline',
  claims: (error) =>
    (error.name === 'AdapterError' && ('modelIdentity' in error || error.code === 'E_UNIQUE')) ||
    isWrapper(error),
  facts(error, link) {
    const inner = driverErrorIn(error);
    const isMongos = isObject(inner) && (isMongoError(inner) || sailsMongoId.claims(inner));
    const facts = isMongos
      ? { ...mongoFacts(inner), code: error.code ?? inner.code }
      : adapter.facts!(error, link);
    const fields = error.code === 'E_UNIQUE' && duplicatedAttributes(error, undefined).join(', ');
    return fields ? { ...facts, fields } : facts;
  },
  finding(error, { req }) {
    if (error.code !== 'E_UNIQUE') return findingOf(driverErrorIn(error));
    const finding = duplicate(duplicatedAttributes(error, req));
    // Given `req.body` itself, Waterline renames its keys after their columns, which hides that the request had them.
    const schema = schemaOf(error, req);
    const isRenamed = (name: string) => {
      const column = read(read(schema, name), 'columnName');
      return isText(column) && column !== name && read(read(req, 'body'), column) !== undefined;
    };
    return finding.errors?.[0]?.fields.some(isRenamed) ? { ...finding, mayBeOurs: false } : finding;
  },
  // An adapter that cannot connect prints its settings, password included.
  mask: (text, error) => adapter.mask!(text.replace(/Additional data:.*/s, '').trimEnd(), error),
};

/** Matches what sails-mongo says of an id in capitals, for which it has no code. */
const ID_IN_CAPITALS = /^Consistency violation: Unexpected result interpreting `/;
/** Matches the attribute in sails-mongo's message for a malformed id or association. It stands before the value. */
const ID_ATTRIBUTE = /^Invalid [a-z ]{1,60} provided for (?:association \()?`(\w{1,128})`\)?\./;

/** Claims sails-mongo's own errors for a value that is no `ObjectId`. */
export const sailsMongoId: Library = {
  kind: 'database',
  preset: 'waterline',
  wording: ID_IN_CAPITALS,
  claims: ({ code, message }) =>
    code === 'E_CANNOT_INTERPRET_AS_OBJECTID' || ID_IN_CAPITALS.test(String(message)),
  mask: (text) => `${ID_ATTRIBUTE.exec(text)?.[0] ?? ''} Cannot interpret ? as a Mongo id.`.trim(),
  finding: ({ message }) => badMongoId(message),
};

/** Claims the error for a duplicate in sails-disk, which has the value in its message and no quotes around it. */
export const sailsDisk: Library = {
  kind: 'database',
  claims: (error) => error.errorType === 'uniqueViolated' && 'key' in error,
  mask: () => "Can't insert key ?, it violates the unique constraint",
};

function badMongoId(message: unknown): Finding {
  return malformedId(ID_ATTRIBUTE.exec(String(message))?.[1]);
}

function findingOf(inner: unknown): Finding | undefined {
  if (!isObject(inner)) return undefined;
  if (sailsMongoId.claims(inner)) return badMongoId(inner.message);
  return isMongoError(inner) ? mongoFinding(inner) : databaseFinding(inner, {});
}

/** Matches MySQL 8's name for an index, such as `people.email`, and captures what follows the table. */
const TABLE_AND_INDEX = /^[^.]+\.(.+)$/;

function schemaOf(error: Members, req: unknown): unknown {
  const sails = read(req, '_sails') ?? read(globalThis, 'sails');
  return read(read(read(sails, 'models'), String(error.modelIdentity)), 'schema');
}

/** Finds the attributes of a duplicate. Waterline itself names none with sails-mongo, or with MySQL 8. */
function duplicatedAttributes(error: Members, req: unknown): readonly unknown[] {
  if (read(error.attrNames, 0)) return error.attrNames as unknown[];
  const schema = schemaOf(error, req);
  const attributeOf = (column: string) =>
    Object.entries(schema ?? {}).find(([, attribute]) => read(attribute, 'columnName') === column)?.[0];

  const inner = driverErrorIn(error);
  const columns = findingOf(inner)?.errors?.[0]?.fields;
  if (columns) return columns.map((column) => attributeOf(column) ?? column);

  // MySQL names only the index, which Waterline names after its column. If we cannot find the model, we take an index name
  // of one word for the attribute.
  const index = TABLE_AND_INDEX.exec(String(read(read(read(inner, 'footprint'), 'keys'), 0)))?.[1] ?? '';
  const attribute = schema ? attributeOf(index) : /^[a-z][a-zA-Z\d]*$/.exec(index)?.[0];
  return attribute ? [attribute] : [];
}

/**
 * Whether Waterline has wrapped a failure of a model, a native query or a transaction, or the exit that an adapter
 * took.
 */
function isWrapper(error: Members): boolean {
  const { name, code, raw } = error;
  return (
    isObject(raw) &&
    ((name === 'AdapterError' && ('modelIdentity' in error || isError(raw))) ||
      code === 'E_QUERY_FAILED' ||
      (isError(raw.error) && 'meta' in raw))
  );
}

function driverErrorIn(error: Members, depth = 0): unknown {
  if (depth === MAX_WRAPPERS || !isWrapper(error)) return undefined;
  const inner = (read(error.raw, 'error') ?? error.raw) as Members;
  return driverErrorIn(inner, depth + 1) ?? inner;
}
