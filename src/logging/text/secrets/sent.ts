// Finds the secrets in a request's headers and URL, in each form in which the client sent them or the app reads them.
import { unescape } from 'node:querystring';
import { isObject, readText } from '../../../values/read';
import { queryIn } from '../../../values/submitted';
import { isAddress, LONG, looksGenerated } from './looks';
import { isSecretCookie, isSecretHeader, isSecretName, mayHaveSecretName } from './names';

export type Add = (name: string, value: string, isCookie?: boolean) => void;

/** An honest client repeats a header at most this often. */
const MAX_REPEATS = 10;

export function inHeaders(headers: unknown, add: Add): void {
  for (const name of isObject(headers) ? Object.keys(headers) : []) {
    const value = isSecretHeader(name) && readText(headers, name);
    if (!value) continue;
    if (name.toLowerCase() === 'cookie') for (const pair of value.split(';')) inCookie(pair, add);
    else inHeader(name, value, add);
  }
}

function inCookie(pair: string, add: Add): void {
  const at = pair.indexOf('=');
  const [name, given] = [pair.slice(0, Math.max(0, at)).trim(), pair.slice(at + 1).trim()];
  const raw = given.startsWith('"') ? given.replace(/^"(.*)"$/s, '$1') : given;
  const isNamed = isSecretCookie(name);
  if (!isNamed && raw.length < LONG) return;
  const value = raw.includes('%') ? unescape(raw) : raw;
  if (!(isNamed || looksGenerated(value)) || isAddress(value)) return;

  add(name, value, true);
  if (raw !== value) add(name, raw, true);
  // A signed cookie is `s:value.signature`, and the app sees only the value. That may be a mere preference.
  const unsigned = value.startsWith('s:') && value.slice(2, Math.max(2, value.lastIndexOf('.')));
  if (unsigned && (isNamed || looksGenerated(unsigned))) add(name, unsigned, true);
}

function inHeader(name: string, value: string, add: Add): void {
  const isAuthorization = /authorization/i.test(name);
  // Node joins the values of a header that is repeated.
  if (!isAuthorization && value.includes(', '))
    for (const each of value.split(', ', MAX_REPEATS)) inHeader(name, each, add);

  const [lead = '', scheme = ''] = /^([a-z]+) +/i.exec(value) ?? [];
  const token = value.slice(lead.length);
  if (!scheme || !token) return /^(?:bearer|basic) *$/i.test(value) ? undefined : add(name, value);
  // Outside `Authorization`, the first word may be a part of the secret and not a scheme, so both readings are sought.
  if (!isAuthorization && !/^(?:bearer|basic)$/i.test(scheme)) {
    add(name, value);
    return add(name, token);
  }
  add(scheme, token);
  if (scheme.toLowerCase() !== 'basic') return;
  const [user = '', ...password] = Buffer.from(token, 'base64').toString().split(':');
  // An API key often stands as the user, with no password.
  add(user, password.join(':') || user);
}

/** A message has the query in the client's own encoding if it quotes the URL. */
export function inUrl(url: string, add: Add): void {
  const query = queryIn(url) ?? '';
  if (!mayHaveSecretName(query) && !query.includes('%')) return;
  for (const [, sentName = '', value = ''] of query.matchAll(/(?:^|&)([^&=]*)=([^&]*)/g)) {
    const name = unescape(sentName);
    if (!isSecretName(name)) continue;
    const asRead = unescape(value.replaceAll('+', ' '));
    add(name, asRead);
    if (asRead !== value) add(sentName, value);
  }
}
