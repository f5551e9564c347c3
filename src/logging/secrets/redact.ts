// The last step in making a record: the request's own secrets are taken out of what is already safe.
import { isFrame, startOfFrames } from '../../values/frames';
import { attempt, isList, isObject, isText, type Members } from '../../values/read';
import { SafeError, SCALARS } from '../safe-error';
import { secretsOf, type Secret } from './collect';
import { isSecretName } from './names';
import { REDACTED, without } from './search';
import type { Subject } from './subject';

/** What says which error it is. No client can blank these. */
const NEVER_SEARCHED = new Set(['name', 'causeCode', ...SCALARS]);

function secretsFor(subject: Subject): readonly Secret[] {
  return (subject.secrets ??= attempt(() => secretsOf(subject.req)) ?? []);
}

export function redactText(text: string, subject: Subject): string {
  return without(secretsFor(subject), text);
}

/** Cleans the path, or the name of a member. A secret that does not look generated is a coincidence there. */
export function redactGenerated(text: string, subject: Subject): string {
  const generated = secretsFor(subject).filter(({ isGenerated }) => isGenerated);
  return generated.length > 0 ? without(generated, text) : text;
}

/** Cleans what the app's `logFields` returned, which must be plain JSON. `path` is that of the same record. */
export function redactFields(fields: Members, path: string | undefined, subject: Subject): Members {
  const sought = secretsFor(subject).map((secret) => {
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

export function redactError(copy: SafeError, subject: Subject): SafeError {
  if (secretsFor(subject).length === 0) return copy;
  const redacted = new SafeError(copy.name);
  for (const [key, value] of Object.entries(copy)) {
    if (NEVER_SEARCHED.has(key)) redacted[key] = value;
    else if (key === 'stack') redacted.stack = redactStack(copy, subject);
    else redacted[redactGenerated(key, subject)] = redactValue(value, subject);
  }
  return redacted;
}

function redactValue(value: unknown, subject: Subject): unknown {
  if (typeof value === 'string') return redactText(value, subject);
  if (typeof value === 'number')
    return redactText(String(value), subject) === String(value) ? value : REDACTED;
  if (value instanceof SafeError) return redactError(value, subject);
  if (isList(value)) return value.map((item) => redactValue(item, subject));
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, member]) => [
      redactGenerated(key, subject),
      redactValue(member, subject),
    ]),
  );
}

/** All but the name at its start, and its frames. Libraries append their causes' text between frames. */
function redactStack({ stack = '', message = '' }: SafeError, subject: Subject): string {
  if (redactText(stack, subject) === stack) return stack;
  const lead = /^[\w$]*(?: \[\w+\])?(?::|$)/my.exec(stack)?.[0] ?? '';
  const start = Math.max(lead.length, startOfFrames(stack, message));
  const parts = [lead + redactText(stack.slice(lead.length, start), subject)];
  const between: string[] = [];
  const endText = () => {
    if (between.length > 0) parts.push(redactText(between.splice(0).join('\n'), subject));
  };
  for (const line of stack.slice(start).split('\n').slice(1)) {
    if (isFrame(line)) endText();
    (isFrame(line) ? parts : between).push(line);
  }
  endText();
  return parts.join('\n');
}
