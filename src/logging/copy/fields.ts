// Makes the safe copy of the fields that an app adds to a record.
import { copyForJson } from '../../guard/copy';
import type { Context } from '../../libraries/context';
import { MAX_FIELD_NAME, MAX_LOG_FIELDS } from '../../values/limits';
import { REDACTED } from '../../values/marks';
import { isObject, type Members } from '../../values/read';
import { once } from '../../values/remember';
import type { Form } from '../../values/secret';
import { makeRoom } from '../text/budget';
import { cleanNumber, cleanText, type Rules } from '../text/clean';
import { isSecretName } from '../text/secrets/names';
import { IN_MESSAGE, isGenerated } from '../text/secrets/reach';

/** This many outermost members may each have this many members, whatever came before them. */
const OUTERMOST_KEPT = 100;

/** Gives a copy of the fields that is plain JSON and has no secret. `path` is that of the same record. */
export function safeFields(fields: object, path: string | undefined, context: Context): Members {
  const inPath = new Map<Form, boolean>();
  const isInPath = (form: Form) => once(inPath, form, () => path?.includes(form.text) === true);
  const rules: Rules = {
    isAppsField: true,
    // A tenant or a user id often equals a cookie. And a gap where a field repeats the path would tell what the secret is.
    reach: (form) =>
      !isGenerated(form.secret) && (form.secret.isCookie || isInPath(form))
        ? 'after its name'
        : IN_MESSAGE(form),
  };
  const replace = (key: string | number, value: unknown) => {
    if (typeof key === 'string' && key.length > MAX_FIELD_NAME) return undefined;
    const isNamed = typeof key === 'string' && value !== null && typeof value !== 'boolean';
    if (isNamed && isSecretName(key, value)) return REDACTED;
    if (typeof value === 'string') return cleanText(value, context, rules);
    if (typeof value === 'number') return Number.isFinite(value) ? cleanNumber(value, context, rules) : null;
    return typeof value === 'symbol' ? undefined : value;
  };

  let left = MAX_LOG_FIELDS;
  const hasRoom = (depth: number, index: number) => {
    // A user's id must be logged even after a large body.
    if (depth === 1 && index < OUTERMOST_KEPT) {
      left = Math.max(left, OUTERMOST_KEPT);
      makeRoom(context);
    }
    return left-- > 0;
  };
  const copy = copyForJson(fields, { forLog: true, replace, hasRoom });
  return isObject(copy) ? copy : {};
}
