import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { lift } from '../support/sails.mjs';

it.each([
  [['html', 'json'], { message: 'ours' }],
  [['html'], { message: 'ours' }],
  [['html', 'problem'], { detail: 'ours', status: 410 }],
  [
    ['html', { type: 'application/json', render: (body) => JSON.stringify({ own: body.message }) }],
    { own: 'ours' },
  ],
])('gives sockets and sails.request a JSON object with the formats %j', async (formats, body) => {
  const app = await lift({ errorhandler: { formats, requestId: true } });
  onTestFinished(app.lower);
  const get = (send) =>
    send('GET', '/classic/ours', undefined, { accept: 'text/html', 'x-request-id': 'r1' });
  expect((await get(app.http)).text).toContain('<!doctype html>');
  for (const send of [app.socket, app.virtual]) {
    expect(await get(send)).toMatchObject({ status: 410, body, headers: { 'x-request-id': 'r1' } });
  }
});

it("translates with Sails' i18n, and keeps users' text out of its formats and files", async () => {
  const localesDirectory = mkdtempSync(join(tmpdir(), 'locales-'));
  onTestFinished(() => rmSync(localesDirectory, { recursive: true }));
  const file = (locale) => join(localesDirectory, `${locale}.json`);
  writeFileSync(
    file('de'),
    JSON.stringify({ 'No user {id}': 'Kein Benutzer %(id)s', 'min_len %s': 'Mindestens %s' }),
  );
  writeFileSync(
    file('es'),
    JSON.stringify({ 'No user {id}': 'Sin usuario %(id)s', 'min_len %s': 'Al menos %s' }),
  );

  const typed = 's3cret %s %(x)s';
  let shared;
  const app = await lift({
    environment: 'development',
    i18n: { locales: ['de', 'es'], defaultLocale: 'de', localesDirectory },
    errorhandler: { translate: (key, args, req) => req.i18n?.__(key, ...args) },
    routes: {
      'GET /shared': (req, res) => res.negotiate(shared),
      'GET /string': (req, res) => res.badRequest(typed),
      'GET /idiom': (req, res) => res.negotiate(Object.assign(new Error(typed), { status: 400 })),
    },
  });
  onTestFinished(app.lower);
  const { missing } = app.sails.ErrorHandler.catalog({ missing: { status: 404, message: 'No user {id}' } });
  shared = missing({ id: typed }, { errors: [{ fields: ['a'], message: ['min_len %s', 8] }] });

  const replies = await Promise.all([
    app.http('GET', '/shared', undefined, { 'accept-language': 'de' }),
    app.socket('GET', '/shared', undefined, { 'accept-language': 'es' }),
  ]);
  expect(replies.map(({ body }) => [body.message, body.errors[0].message])).toEqual([
    [`Kein Benutzer ${typed}`, 'Mindestens 8'],
    [`Sin usuario ${typed}`, 'Al menos 8'],
  ]);

  for (const path of ['/string', '/idiom']) expect((await app.http('GET', path)).body.message).toBe(typed);
  expect((await app.http('POST', '/user', { email: typed })).status).toBe(422);
  expect((await app.http('GET', '/classic/%E0%A4%A')).body.message).toBe('invalid_url');
  // Sails does write the keys that it misses.
  expect(readFileSync(file('de'), 'utf8')).toContain('invalid_format');
  expect(readFileSync(file('de'), 'utf8')).not.toContain('s3cret');
});

it.each(['', 'Something went wrong'])(
  'gives sockets the text %j that a JSON format has rendered',
  async (text) => {
    const app = await lift({ errorhandler: { formats: [{ type: 'application/json', render: () => text }] } });
    onTestFinished(app.lower);
    const { status, body } = await app.socket('GET', '/classic/ours');
    expect([status, body ?? '']).toEqual([410, text]);
  },
);
