import { reworded } from '../fields/authored';
import { dotted } from '../fields/entry';
import { isFromDatabase } from '../logging/submitted';
import type { FieldError } from '../types/error';
import { isExpressValidators } from '../values/issues';
import { isList, isText, type Members } from '../values/read';
import { definePreset } from './shared/define';
import { validationOf } from './shared/vocabulary';

/** What `validationResult(req).throw()` throws. It names no rule, so a field is `required` or has an `invalid_value`. */
export const expressValidator = definePreset({
  name: 'expressValidator',
  usual: ['validation'],
  recognise(err) {
    if (!isExpressValidators(err)) return undefined;
    const issues = err.errors as Members[];
    // All that is left of what a custom check threw is its text.
    const failedQuery = issues.some(({ msg }) => isText(msg) && isFromDatabase(undefined, msg));
    return failedQuery || issues.length === 0 ? undefined : validationOf(issues, entriesFor);
  },
});

const STOCK = /^(?:Invalid value(?:\(s\))?|Unknown field\(s\))$/;

function entriesFor({ type, msg, path, value, fields, nestedErrors }: Members): FieldError | FieldError[] {
  const text = !STOCK.test(String(msg)) && msg;
  if (type === 'unknown_fields') {
    return (fields as Members[]).map((field) =>
      reworded(dotted(field.path), 'unknown_field', text, [field.value]),
    );
  }
  if (!isList(nestedErrors))
    return reworded(dotted(path), value === undefined ? 'required' : 'invalid_value', text, [value]);

  // From `oneOf`.
  const branches = nestedErrors.flat() as Members[];
  const entry = reworded(
    '',
    'invalid_value',
    text,
    branches.map((branch) => branch.value),
  );
  return Object.assign(entry, { fields: [...new Set(branches.map((branch) => dotted(branch.path)))] });
}
