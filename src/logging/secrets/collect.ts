// Collects the secrets that a request carries.
import { unescape } from 'node:querystring';
import { inspect } from 'node:util';
import { attempt, isObject, read, readText } from '../../values/read';
import type { Secret } from '../../values/secret';
import { cookiesOf, submittedValues } from '../../values/submitted';
import { loggable } from '../text';
import { isAddress, isEveryday, looksGenerated } from './looks';
import { isSecretCookie, isSecretName } from './names';

const MIN_LENGTH = 4;
const MAX_SECRETS = 200;
/** Matches what a client sends when it has no token, such as `undefined`. */
const NO_VALUE = /^(?:undefined|null|\[object Object\]|)$/;

type Sent = [name: string, value: string, isCookie?: boolean];

export function secretsOf(req: unknown): Secret[] {
  const secrets = new Map<string, Secret>();
  const submitted = submittedValues(req, isSecretName).filter(({ marked }) => marked);
  const sent = [
    ...inHeaders(read(req, 'headers')).slice(0, MAX_SECRETS / 2),
    ...asInUrl(req),
    ...submitted.map(({ name, value }): Sent => [name, value]),
  ];

  for (const [name, value, isCookie = false] of sent) {
    if (secrets.size >= MAX_SECRETS) break;
    const trimmed = value.trim();
    if (NO_VALUE.test(trimmed) || secrets.has(value)) continue;
    const onlyAfterName = trimmed.length < MIN_LENGTH || isEveryday(trimmed);
    const isGenerated = looksGenerated(value);
    for (const text of formsOf(value))
      secrets.set(onlyAfterName ? `${name}=${text}` : text, {
        text,
        name,
        isGenerated,
        isCookie,
        onlyAfterName,
      });
  }
  return [...secrets.values()];
}

/** Lists the ways in which a message may write a value. */
function formsOf(value: string): string[] {
  if (!/[^\w.-]/.test(value)) return [value];
  const json = (text: string) => JSON.stringify(text).slice(1, -1);
  const inForm = new URLSearchParams({ '': value }).toString().slice(1);
  const escaped = /["'\\]|[^ -~]/.test(value)
    ? [json(value), json(json(value)), inspect(value, { breakLength: Infinity }).slice(1, -1)]
    : [];
  return [
    value,
    value.trim(),
    ...escaped,
    inForm,
    inForm.replaceAll('+', '%20'),
    attempt(() => encodeURIComponent(value)) ?? value,
    attempt(() => encodeURI(value)) ?? value,
    // A secret that is itself a URL has lost its credentials and its query by the time that it is sought.
    loggable(value),
  ];
}

function inHeaders(headers: unknown): Sent[] {
  const sent: Sent[] = [];
  for (const name of isObject(headers) ? Object.keys(headers) : []) {
    const value = isSecretName(name) && readText(headers, name);
    if (!value) continue;
    if (name.toLowerCase() === 'cookie') sent.push(...inCookies(value));
    else sent.unshift(...inHeader(name, value));
  }
  return sent;
}

function inCookies(header: string): Sent[] {
  return cookiesOf(header).flatMap(({ name, raw, value }) => {
    if (isAddress(value) || !(isSecretCookie(name) || looksGenerated(value))) return [];
    // A signed cookie is `s:value.signature`, and the app sees only the value.
    const unsigned = /^s:(.*)\./.exec(value)?.[1];
    const isPreference = unsigned && !isSecretCookie(name) && !looksGenerated(unsigned);
    // The decoded value comes first, since the raw one is then among its forms.
    return [value, raw, ...(unsigned && !isPreference ? [unsigned] : [])].map((each): Sent => [
      name,
      each,
      true,
    ]);
  });
}

function inHeader(name: string, value: string): Sent[] {
  const [, scheme, token] = /^([a-z]+) +(.*)/is.exec(value) ?? [];
  if (!scheme || !token) return /^(?:bearer|basic) *$/i.test(value) ? [] : [[name, value]];
  // Outside `Authorization`, the first word may be a part of the secret and not a scheme, so both readings are sought.
  if (!/authorization/i.test(name) && !/^(?:bearer|basic)$/i.test(scheme))
    return [
      [name, value],
      [name, token],
    ];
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
