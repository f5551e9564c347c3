// Cleans the fields that an app adds to a record.
import type { Context } from '../libraries/context';
import { copyForJson } from '../guard/copy';
import { MAX_FIELD_NAME, MAX_LOG_FIELDS } from '../values/limits';
import { isObject, type Members } from '../values/read';
import type { Form } from '../values/secret';
import { makeRoom } from './budget';
import { REDACTED } from './secrets/mask';
import { isSecretName } from './secrets/names';
import { USUAL_REACH } from './secrets/search';
import { loggable, loggableNumber, type Cleaning } from './text';

/** Gives a copy of the fields that is plain JSON and has no secret. `path` is that of the same record. */
export function safeFields(fields: object, path: string | undefined, context: Context): Members {
  const inPath = new Map<Form, boolean>();
  const isInPath = (form: Form) =>
    inPath.get(form) ?? inPath.set(form, path?.includes(form.text) === true).get(form);
  const cleaning: Cleaning = {
    keepsUrls: true,
    // A tenant or a user id often equals a cookie. And a gap where a field repeats the path would tell what the secret is.
    reach: (form) =>
      !form.secret.isGenerated && (form.secret.isCookie || isInPath(form))
        ? 'after its name'
        : USUAL_REACH(form),
  };
  const replace = (key: string | number, value: unknown) => {
    if (typeof key === 'string' && key.length > MAX_FIELD_NAME) return undefined;
    const isNamed = typeof key === 'string' && value !== null && typeof value !== 'boolean';
    if (isNamed && isSecretName(key, value)) return REDACTED;
    if (typeof value === 'string') return loggable(value, context, cleaning);
    if (typeof value === 'number')
      return Number.isFinite(value) ? loggableNumber(value, context, cleaning) : null;
    return typeof value === 'symbol' ? undefined : value;
  };
  const copy = copyForJson(fields, {
    replace,
    maxMembers: MAX_LOG_FIELDS,
    beforeOutermost: () => makeRoom(context),
  });
  return isObject(copy) ? copy : {};
}
