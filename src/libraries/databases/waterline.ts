import { isError, isObject, isText, read, type Members } from '../../values/read';
import { duplicate, invalid, malformedId } from '../failures';
import { inBlueprint } from '../frameworks/sails';
import { problemIn } from '../frameworks/sails-prose';
import type { Library } from '../library';
import { databaseFinding, overDriver } from './drivers';
import { withoutValues } from './sql-text';

const BAD_VALUES = new Set<unknown>([
  'E_INVALID_NEW_RECORD',
  'E_INVALID_NEW_RECORDS',
  'E_INVALID_VALUES_TO_SET',
]);
/** Matches texts such as `Missing value for required attribute …`, and captures the attribute. */
const BAD_ATTRIBUTE =
  /^(?:Could not use one of the provided new records: )?(?:Could not use specified|Missing value for required attribute|New record contains the wrong type of data for property) `([^`]*)`/;
/** Matches what Waterline says of a bad id in a `where` clause, and captures the field and the reason. */
const BAD_ID = /^Could not use the provided `where` clause\.\s+Could not filter by `(id|_id)`: (.*)/;

export const waterlineUsage: Library = {
  kind: 'validator',
  guardsDatabase: true,
  preset: 'waterline',
  claims: ({ name, details, message }) =>
    name === 'UsageError' && isText(details) && String(message).includes(details.slice(0, 20)),
  scrub: (text) => withoutValues(text, false),
  facts: ({ details }) => ({ issues: BAD_ATTRIBUTE.exec(String(details))?.[1] }),
  finding({ code, details }, { req }) {
    const prose = String(details);
    // Only in a blueprint action do all the values come from the client.
    const mayBeOurs = !inBlueprint(req);
    if (BAD_VALUES.has(code))
      return { ...invalid(BAD_ATTRIBUTE.exec(prose)?.[1], problemIn(prose)), mayBeOurs };
    // Bad criteria are the app's own bug, unless an id has the wrong type.
    const [, id, reason] = (code === 'E_INVALID_CRITERIA' && BAD_ID.exec(prose)) || [];
    return reason?.includes('Does not match the declared data type')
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
  finding: (error) =>
    error.code === 'E_UNIQUE' ? duplicate(error.attrNames) : databaseFinding(driverErrorIn(error), {}),
  // An adapter that cannot connect prints its settings, password included.
  scrub: (text, error) => adapter.scrub!(text.replace(/Additional data:.*/s, '').trimEnd(), error),
};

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
