import { isWaterlines } from '../values/database';
import { DATABASE_FAILURES, databaseFinding } from './databases/meaning';
import { definePreset } from './shared/define';
import { problemIn } from './shared/sails-prose';
import { duplicate, invalid, malformedId } from './shared/vocabulary';

const BAD_VALUES = new Set<unknown>([
  'E_INVALID_NEW_RECORD',
  'E_INVALID_NEW_RECORDS',
  'E_INVALID_VALUES_TO_SET',
]);
const BAD_ATTRIBUTE =
  /^(?:Could not use one of the provided new records: )?(?:Could not use specified|Missing value for required attribute|New record contains the wrong type of data for property) `([^`]*)`/;
const BAD_ID = /^Could not use the provided `where` clause\.\s+Could not filter by `(id|_id)`: (.*)/;

/** Waterline, the ORM of Sails. */
export const waterline = definePreset({
  name: 'waterline',
  usual: ['validation'],
  others: DATABASE_FAILURES,
  recognise(err) {
    const { name, code, details, attrNames } = err;
    if (name === 'AdapterError' && code === 'E_UNIQUE') return duplicate(attrNames);
    if (isWaterlines(err)) return databaseFinding(err);
    if (name !== 'UsageError' || typeof details !== 'string') return undefined;

    if (BAD_VALUES.has(code)) return invalid(BAD_ATTRIBUTE.exec(details)?.[1], problemIn(details));
    // Other bad criteria are the app's own bug.
    const [, id, reason] = (code === 'E_INVALID_CRITERIA' && BAD_ID.exec(details)) || [];
    return reason?.includes('Does not match the declared data type') ? malformedId(id) : undefined;
  },
});
