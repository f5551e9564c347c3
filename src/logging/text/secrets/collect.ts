// Collects the secrets that a request carries.
import { unescape } from 'node:querystring';
import { inspect } from 'node:util';
import { MAX_ENCODED_SECRETS, SECRET_SIZE } from '../../../values/limits';
import { attempt, isObject, read, readText } from '../../../values/read';
import { once } from '../../../values/remember';
import type { RouteParam } from '../../../values/route-params';
import type { Form, Secret, Secrets } from '../../../values/secret';
import { cookiesOf, partsOf, walkMarked } from '../../../values/submitted';
import { withoutUrlCredentials, withoutUrlSecrets } from '../urls';
import { isAddress, looksGenerated, NO_VALUE } from './looks';
import { isSecretCookie, isSecretName } from './names';
import { KEY_LENGTH } from './reach';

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

/** A header is repeated at most this often by an honest client. */
const MAX_REPEATS = 10;

type Sent = [name: string, value: string, isCookie?: boolean];

/**
 * Collects the secrets in a request, and those in the `fields` of an error outside a request. `inPath` has the route's
 * parameters that are secrets.
 */
export function secretsOf(req: unknown, fields?: object, inPath: readonly RouteParam[] = []): Secrets {
  const forms: Form[] = [];
  const known = new Map<string, Set<string>>();
  const encoded: Secret[] = [];
  let size = 0;

  const add = (name: string, value: string, isCookie = false) => {
    size += value.length;
    const values = once(known, name, () => new Set<string>());
    if (values.has(value) || NO_VALUE.test(value.trim())) return;
    values.add(value);
    const secret = { name, value, isCookie };
    forms.push(formOf(value, secret));
    if (!ENCODED.test(value)) return;
    encoded.push(secret);
    if (value.trim() !== value) forms.push(formOf(value.trim(), secret));
    // A secret that is itself a URL has lost its credentials by the time that it is sought, and in a message its query too.
    for (const asLogged of new Set([withoutUrlSecrets(value), withoutUrlCredentials(value)]))
      if (asLogged !== value) forms.push(formOf(asLogged, secret));
    for (const line of generatedLinesOf(value)) forms.push(formOf(line, { name, value: line, isCookie }));
  };
  const isMarked = (name: string, value: unknown) => {
    size += name.length + (typeof value === 'string' ? value.length : 0);
    return isSecretName(name, value);
  };

  for (const sent of inHeaders(read(req, 'headers'))) add(...sent);
  for (const sent of asInUrl(req)) add(...sent);
  const [query, , body] = partsOf(req);
  walkMarked([query, body, fields], isMarked, (name, value) => add(name, String(value)));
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
  if (!value.includes('\n')) return [];
  const lines = value.split('\n').map((line) => line.trim());
  const generated = lines.map(looksGenerated);
  return lines.filter((line, index) => line !== '' && (generated[index] || generated[index - 1]));
}

/** Makes `addEncoded`. A secret is encoded when the first text comes that could have it so, and at most `room` are. */
function encoding(forms: Form[], given: Secret[], room: number): Secrets['addEncoded'] {
  const pending = new Set(given);
  const add = (value: RegExp) => {
    const needed = [...pending].filter((secret) => value.test(secret.value));
    if (needed.length > room) return false;
    room -= needed.length;
    for (const secret of needed) {
      pending.delete(secret);
      for (const text of new Set(encodedFormsOf(secret.value)))
        if (text !== secret.value) forms.push(formOf(text, secret));
    }
    return true;
  };
  const added: boolean[] = [];
  return (text) =>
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

function inHeaders(headers: unknown): Sent[] {
  const sent: Sent[] = [];
  for (const name of isObject(headers) ? Object.keys(headers) : []) {
    const value = isSecretName(name) && readText(headers, name);
    if (!value) continue;
    if (name.toLowerCase() === 'cookie') sent.push(...inCookies(value));
    // Node joins the values of a header that is repeated.
    else if (value.includes(', ') && !/authorization/i.test(name))
      for (const each of [value, ...value.split(', ', MAX_REPEATS)]) sent.push(...inHeader(name, each));
    else sent.push(...inHeader(name, value));
  }
  return sent;
}

function inCookies(header: string): Sent[] {
  return cookiesOf(header).flatMap(({ name, raw, value }) => {
    if (isAddress(value) || !(isSecretCookie(name) || looksGenerated(value))) return [];
    // A signed cookie is `s:value.signature`, and the app sees only the value.
    const unsigned = /^s:(.*)\./.exec(value)?.[1];
    const isPreference = unsigned && !isSecretCookie(name) && !looksGenerated(unsigned);
    // A message may quote the cookie as the app read it, as the client sent it, or without its signature.
    const readings = unsigned && !isPreference ? [value, raw, unsigned] : [value, raw];
    return readings.map((each): Sent => [name, each, true]);
  });
}

function inHeader(name: string, value: string): Sent[] {
  const [, scheme, token] = /^([a-z]+) +(.*)/is.exec(value) ?? [];
  if (!scheme || !token) return /^(?:bearer|basic) *$/i.test(value) ? [] : [[name, value]];
  // Outside `Authorization`, the first word may be a part of the secret and not a scheme, so both readings are sought.
  if (!/authorization/i.test(name) && !/^(?:bearer|basic)$/i.test(scheme))
    return [value, token].map((each): Sent => [name, each]);
  if (scheme.toLowerCase() !== 'basic') return [[scheme, token]];
  const [user = '', ...password] = Buffer.from(token, 'base64').toString().split(':');
  // An API key often stands as the user, with no password.
  return [
    [scheme, token],
    [user, password.join(':') || user],
  ];
}

/** Lists the query's secrets in the client's own encoding, which is how a message has them if it quotes the URL. */
function asInUrl(req: unknown): Sent[] {
  const url = readText(req, 'url') ?? '';
  if (!url.includes('?')) return [];
  const pairs = url.slice(url.indexOf('?') + 1).matchAll(/(?:^|&)([^&=]*)=([^&]*)/g);
  return [...pairs].flatMap(([, name = '', value = '']) =>
    isSecretName(unescape(name)) ? [[name, value] as Sent] : [],
  );
}
