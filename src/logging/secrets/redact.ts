// The last step in making a record: the request's own secrets are taken out of what is already safe.
import type { Context } from '../../libraries/context';
import { isFrame, startOfFrames } from '../../values/frames';
import { attempt, isList, isObject, isText, type Members } from '../../values/read';
import type { Secret } from '../../values/secret';
import { SafeError, SCALARS } from '../safe-error';
import { secretsOf } from './collect';
import { isSecretName } from './names';
import { REDACTED, without } from './search';

/**
 * These members say which error it is. They are not searched, so that no client can blank them by sending them as a
 * secret.
 */
const NEVER_SEARCHED = new Set(['name', 'causeCode', ...SCALARS]);

/** Matches the error's name at the start of a stack, such as `TypeError [ERR_INVALID_URL]:`. */
const NAME_IN_STACK = /^[\w$]*(?: \[\w+\])?(?::|(?!.))/;

function secretsFor(context: Context): readonly Secret[] {
  return (context.secrets ??= attempt(() => secretsOf(context.req)) ?? []);
}

export function redactText(text: string, context: Context): string {
  return without(secretsFor(context), text);
}

/** Cleans the path, or the name of a member. A secret that does not look generated is a coincidence there. */
export function redactGenerated(text: string, context: Context): string {
  const generated = secretsFor(context).filter(({ isGenerated }) => isGenerated);
  return generated.length > 0 ? without(generated, text) : text;
}

/** Cleans what the app's `logFields` returned, which must be plain JSON. `path` is that of the same record. */
export function redactFields(fields: Members, path: string | undefined, context: Context): Members {
  const sought = secretsFor(context).map((secret) => {
    // A tenant or a user id often equals a cookie. And a gap where a field repeats the path would tell what the secret is.
    const mayBeCoincidence = !secret.isGenerated && (secret.isCookie || path?.includes(secret.text));
    return mayBeCoincidence ? { ...secret, onlyAfterName: true } : secret;
  });
  const clean = (key: string, value: unknown) => {
    if (value !== null && typeof value !== 'boolean' && isSecretName(key, value)) return REDACTED;
    return isText(value) && sought.length > 0 ? without(sought, value) : value;
  };
  return JSON.parse(JSON.stringify(fields, clean)) as Members;
}

export function redactError(copy: SafeError, context: Context): SafeError {
  if (secretsFor(context).length === 0) return copy;
  const redacted = new SafeError(copy.name);
  for (const [key, value] of Object.entries(copy)) {
    if (NEVER_SEARCHED.has(key)) redacted[key] = value;
    else if (key === 'stack') redacted.stack = redactStack(copy, context);
    else redacted[redactGenerated(key, context)] = redactValue(value, context);
  }
  return redacted;
}

function redactValue(value: unknown, context: Context): unknown {
  if (typeof value === 'string') return redactText(value, context);
  if (typeof value === 'number')
    return redactText(String(value), context) === String(value) ? value : REDACTED;
  if (value instanceof SafeError) return redactError(value, context);
  if (isList(value)) return value.map((item) => redactValue(item, context));
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, member]) => [
      redactGenerated(key, context),
      redactValue(member, context),
    ]),
  );
}

/**
 * Cleans a stack, apart from the name at its start and its frames. Libraries put their causes' texts between the
 * frames.
 */
function redactStack({ stack = '', message = '' }: SafeError, context: Context): string {
  if (redactText(stack, context) === stack) return stack;
  const lead = NAME_IN_STACK.exec(stack)?.[0] ?? '';
  const start = Math.max(lead.length, startOfFrames(stack, message));
  const parts = [lead + redactText(stack.slice(lead.length, start), context)];
  const between: string[] = [];
  const endText = () => {
    if (between.length > 0) parts.push(redactText(between.splice(0).join('\n'), context));
  };
  for (const line of stack.slice(start).split('\n').slice(1)) {
    if (isFrame(line)) endText();
    (isFrame(line) ? parts : between).push(line);
  }
  endText();
  return parts.join('\n');
}
