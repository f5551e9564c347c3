import { reworded } from '../../fields/authored';
import { dotted } from '../../fields/entry';
import { hasWorkLeft } from '../../fields/work';
import type { FieldError } from '../../types/error';
import { isList, isObject, isPlainObject, isText, type Members } from '../../values/read';
import { PRISMA_CALL } from '../databases/prisma';
import { isDatabaseText } from '../databases/sql-wording';
import { BUG_WORDING } from '../system/bugs';
import { SYSTEM_WORDING } from '../system/node';
import { sampleOf, validator } from './validator';

/** Matches the `type` of an issue of express-validator, such as `field`. */
const ISSUE_TYPE = /^(?:field|alternative(?:_grouped)?|unknown_fields)$/;

/**
 * The errors of express-validator: what `validationResult(req).throw()` throws, that result itself, or what its
 * `array()` and `mapped()` give.
 */
export const expressValidator = validator({
  preset: 'expressValidator',
  claims: (error) => issuesIn(error).length > 0,
  issues: issuesIn,
  isIssue,
  entries: entriesFor,
  keyCount: ({ type, fields }) => (type === 'unknown_fields' && isList(fields) ? fields.length : undefined),
  thrown: thrownIn,
});

function isIssue(issue: Members): boolean {
  return 'msg' in issue && ISSUE_TYPE.test(String(issue.type));
}

function issuesIn(error: Members): readonly unknown[] {
  if (typeof error.mapped === 'function' && isList(error.errors)) return error.errors;
  const byField = isPlainObject(error) ? Object.values(error) : [];
  return byField.every((each) => isObject(each) && isIssue(each)) ? byField : [];
}

/** Matches the texts of a `ReferenceError`, and of a failed `BigInt(value)`. */
const OTHER_BUGS = /^[\w$]+ is not defined$|^Cannot convert .* to a BigInt$/;

/** Rebuilds a bug that a custom check threw. express-validator keeps only its text. */
function thrownIn({ msg, nestedErrors }: Members): unknown {
  if (isList(nestedErrors)) return branchesIn(nestedErrors).flatMap(thrownIn);
  const isFault =
    isText(msg) &&
    (isDatabaseText(msg) ||
      [BUG_WORDING, OTHER_BUGS, SYSTEM_WORDING, PRISMA_CALL].some((each) => each.test(msg)));
  return isFault ? new TypeError(msg) : undefined;
}

function branchesIn(nestedErrors: readonly unknown[]): readonly Members[] {
  return sampleOf(([] as unknown[]).concat(...sampleOf(nestedErrors)) as Members[]);
}

const STOCK_MESSAGE = /^(?:Invalid value(?:\(s\))?|Unknown field\(s\))$/;

function entriesFor({ type, msg, path, value, fields, nestedErrors }: Members): FieldError | FieldError[] {
  const text = !STOCK_MESSAGE.test(String(msg)) && msg;
  if (type === 'unknown_fields') {
    // One message is searched for the values of each field, so the work can run out within this issue.
    return sampleOf(fields as Members[]).flatMap((field, index) =>
      index === 0 || hasWorkLeft()
        ? [reworded(dotted(field.path), 'unknown_field', text, [field.value])]
        : [],
    );
  }
  if (!isList(nestedErrors))
    return reworded(dotted(path), value === undefined ? 'required' : 'invalid_value', text, [value]);

  // Only the issue of a `oneOf` has nested issues.
  const branches = branchesIn(nestedErrors);
  const entry = reworded(
    '',
    'invalid_value',
    text,
    branches.map((branch) => branch.value),
  );
  return Object.assign(entry, { fields: [...new Set(branches.map((branch) => dotted(branch.path)))] });
}
