import { reworded } from '../../fields/authored';
import { dotted } from '../../fields/entry';
import type { FieldError } from '../../types/error';
import { isList, isText, type Members } from '../../values/read';
import { PRISMA_CALL } from '../databases/prisma';
import { DATABASE_WORDING } from '../databases/sql-text';
import { SYSTEM_WORDING } from '../system/node';
import { validator } from './validator';

/** What `validationResult(req).throw()` throws, or that result itself. */
export const expressValidator = validator({
  preset: 'expressValidator',
  claims: ({ mapped, errors }) => typeof mapped === 'function' && isList(errors) && errors.length > 0,
  issues: ({ errors }) => errors as unknown[],
  isIssue: (issue) =>
    'msg' in issue && /^(?:field|alternative(?:_grouped)?|unknown_fields)$/.test(String(issue.type)),
  entries: entriesFor,
  thrown: thrownIn,
});

/** How V8 words a mistake in code. */
const BUG_WORDING =
  /^Cannot (?:read|set|destructure|access|convert) |\S is not (?:a function|a constructor|iterable)|^[\w$]+ is not defined$/;

/** All that is left of what a custom check threw is its text. */
function thrownIn({ msg, nestedErrors }: Members): unknown {
  if (isList(nestedErrors)) return (nestedErrors.flat() as Members[]).flatMap(thrownIn);
  const isFault =
    isText(msg) &&
    [BUG_WORDING, SYSTEM_WORDING, DATABASE_WORDING, PRISMA_CALL].some((each) => each.test(msg));
  return isFault ? new TypeError(msg) : undefined;
}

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
