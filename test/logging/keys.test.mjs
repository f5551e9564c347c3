// A key of several lines, and the credentials of a URL in the app's own fields.
import { generateKeyPairSync } from 'node:crypto';
import { format, inspect } from 'node:util';
import { describe, expect, it } from 'vitest';
import { answer } from '../support/logged.mjs';

const pem = (type, options) =>
  generateKeyPairSync(type, options).privateKey.export({ type: 'pkcs8', format: 'pem' });
const RSA = pem('rsa', { modulusLength: 2048 });
const linesOf = (key) => key.split(/\r?\n/).filter((line) => /^[\w+/=]+$/.test(line));

describe.each([
  ['an RSA key', RSA],
  ['an EC key', pem('ec', { namedCurve: 'P-256' })],
  ['a key with the line ends of Windows', RSA.replaceAll('\n', '\r\n')],
  ['a key whose last line is short', RSA.replace(/\n.*\n(?=-----END)/, '\nq7Zw8A==\n')],
])('%s', (_, privateKey) => {
  const body = { owner: 'Lisbon office', privateKey };

  it.each([
    ['%o', format('%o', body)],
    ['inspect', inspect({ body })],
    ['JSON', JSON.stringify(body)],
    ['an indented block', `${body.owner}: |\n${privateKey.replace(/^/gm, '  ')}`],
  ])('has no line in the log after %s', (_, text) => {
    const { all, err } = answer(new Error(text), { debug: true }, { body });
    expect(linesOf(privateKey).filter((line) => all.includes(line))).toEqual([]);
    expect(err.message).toContain('Lisbon office');
  });
});

it('keeps the lines of a certificate, and plain words that a secret has on a line', () => {
  const body = { certificate: RSA, secretNote: 'Orders\nLisbon office' };
  const message = `Lisbon office has no ${linesOf(RSA)[3]}`;
  expect(answer(new Error(message), {}, { body }).err.message).toBe(message);
});

describe('a URL in logFields', () => {
  const logged = (db, sent) => answer(new Error('Down'), { logFields: () => ({ db }) }, sent).db;

  it.each([
    ['postgres://app:pw@db/app', 'postgres://…@db/app'],
    ['postgres://app:pw@db/app?sslmode=require', 'postgres://…@db/app?sslmode=require'],
    ['redis://:p#w/d@cache:6379/0', 'redis://…@cache:6379/0'],
    [new URL('https://app:pw@api.example/a?page=2'), 'https://…@api.example/a?page=2'],
    [{ all: ['amqp://a:pw@one,amqp://b:pw@two'] }, { all: ['amqp://…@one,amqp://…@two'] }],
  ])('loses its credentials: %s', (url, expected) => expect(logged(url)).toEqual(expected));

  it.each([
    'https://api.example/search?q=boats&page=2#top',
    'https://api.example/users?email=ann@example.com',
    'http://api:8080/users?email=ann@example.com',
    'https://social.example/@ann',
    'http://minio:9000/logo@2x.png',
    'mailto:ann@example.com',
  ])('stays whole: %s', (url) => expect(logged(url)).toBe(url));

  it('goes whole if the request carried it as a secret', () => {
    const secretUrl = 'ftp://a:b@host/x?y=1';
    expect(logged(secretUrl, { body: { secretUrl: 'other', secret: secretUrl } })).toBe('[redacted]');
  });
});
