// Collects the secrets that a request carries.
import { inspect } from 'node:util';
import { MAX_ENCODED_SECRETS, SECRET_SIZE } from '../../../values/limits';
import { anyOf } from '../../../values/pattern';
import { attempt, read, readText } from '../../../values/read';
import { once } from '../../../values/remember';
import type { RouteParam } from '../../../values/route-params';
import type { Form, Secret, Secrets } from '../../../values/secret';
import { queryOf, walkMarked } from '../../../values/submitted';
import { withoutUrlCredentials, withoutUrlSecrets } from '../urls';
import { looksGenerated, NO_VALUE } from './looks';
import { isSecretName } from './names';
import { KEY_LENGTH } from './reach';
import { inHeaders, inUrl, type Add } from './sent';

/** Matches a character that some encoding changes. */
const ENCODED = /[^\w.-]/;
/** Matches a character that JSON or `inspect` may put a backslash before. */
const ESCAPED = /["'\\]|[^ -~]/;
/**
 * An encoded secret can only be in a text that has a sign of that encoding, such as `%20`. Each pair has such a sign, and
 * a pattern for the secrets whose encoded form has it.
 */
const SIGNS = [
  [/%[\dA-F]{2}/, ENCODED],
  [/\+/, / /],
  [/\\/, ESCAPED],
] as const;
const ANY_SIGN = anyOf(SIGNS.map(([inText]) => inText));

/**
 * Collects the secrets in a request, and those in the `fields` of an error outside a request. `inPath` has the route's
 * parameters that are secrets.
 */
export function secretsOf(req: unknown, fields?: object, inPath: readonly RouteParam[] = []): Secrets {
  const forms: Form[] = [];
  const encoded: Secret[] = [];
  let size = 0;

  const add: Add = (name, value, isCookie = false) => {
    size += value.length;
    if (NO_VALUE.test(value)) return;
    const secret = { name, value, isCookie };
    forms.push(formOf(value, secret));
    if (!ENCODED.test(value)) return;
    encoded.push(secret);
    if (value.trim() !== value) forms.push(formOf(value.trim(), secret));
    // A secret that is itself a URL has lost its credentials by the time that it is sought, and in a message its query too.
    if (value.includes('://'))
      for (const asLogged of new Set([withoutUrlSecrets(value), withoutUrlCredentials(value)]))
        if (asLogged !== value) forms.push(formOf(asLogged, secret));
    if (!value.includes('\n')) return;
    for (const line of generatedLinesOf(value)) forms.push(formOf(line, { name, value: line, isCookie }));
  };
  // The rows of an import often have the same value. The name is not joined to each, because a client can make it long.
  let known: Map<string, Set<string>> | undefined;
  const addOnce = (name: string, value: unknown) => {
    const values = once((known ??= new Map<string, Set<string>>()), name, () => new Set<string>());
    if (values.has(String(value))) return;
    values.add(String(value));
    add(name, String(value));
  };
  const isMarked = (name: string, value: unknown) => {
    size += name.length + (typeof value === 'string' ? value.length : 0);
    return isSecretName(name, value);
  };

  inHeaders(read(req, 'headers'), add);
  inUrl(readText(req, 'url') ?? '', add);
  walkMarked([queryOf(req), read(req, 'body'), fields], isMarked, addOnce);
  for (const { name, value } of inPath) add(name, value);

  const room = MAX_ENCODED_SECRETS + size / SECRET_SIZE;
  return { forms, addEncoded: encoded.length > 0 ? encoding(forms, encoded, room) : () => true };
}

function formOf(text: string, secret: Secret): Form {
  return { text, head: text.slice(0, KEY_LENGTH), tail: text.slice(-KEY_LENGTH), secret };
}

/**
 * Lists the lines of a key such as a PEM, because `inspect` and YAML print each line by itself. A key's last line may be
 * too short to look generated, so the line after a generated one counts too.
 */
function generatedLinesOf(value: string): string[] {
  const lines = value.split('\n').map((line) => line.trim());
  const generated = lines.map(looksGenerated);
  return lines.filter((line, index) => line !== '' && (generated[index] || generated[index - 1]));
}

/** Makes `addEncoded`. A secret is encoded when the first text comes that could have it so, and at most `room` are. */
function encoding(forms: Form[], given: Secret[], room: number): Secrets['addEncoded'] {
  let pending = given;
  const add = (value: RegExp) => {
    const needed = pending.filter((secret) => value.test(secret.value));
    if (needed.length > room) return false;
    room -= needed.length;
    pending = pending.filter((secret) => !value.test(secret.value));
    for (const secret of needed) {
      for (const text of new Set(encodedFormsOf(secret.value)))
        if (text !== secret.value) forms.push(formOf(text, secret));
    }
    return true;
  };
  const added: boolean[] = [];
  return (text) =>
    !ANY_SIGN.test(text) ||
    SIGNS.every(([inText, value], index) => !inText.test(text) || (added[index] ??= add(value)));
}

/** Lists the ways in which a message may encode a value. Each that differs from the value has a `%`, a `+` or a `\`. */
function encodedFormsOf(value: string): string[] {
  const json = (text: string) => JSON.stringify(text).slice(1, -1);
  const inForm = new URLSearchParams({ '': value }).toString().slice(1);
  const escaped = ESCAPED.test(value)
    ? [json(value), json(json(value)), inspect(value, { breakLength: Infinity }).slice(1, -1)]
    : [];
  return [
    ...escaped,
    inForm,
    inForm.replaceAll('+', '%20'),
    attempt(() => encodeURIComponent(value)) ?? value,
    attempt(() => encodeURI(value)) ?? value,
  ];
}
