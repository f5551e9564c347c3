// Runs the manual's JavaScript, and checks the results, replies and log entries that it shows.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { PGlite } from '@electric-sql/pglite';
import { PostgrestClient } from '@supabase/postgrest-js';
import * as library from 'error-negotiator';
import { sentences } from 'error-negotiator/sentences';
import express from 'express';
import pino from 'pino';
import Stripe from 'stripe';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { en } from '../src/languages/en.ts';
import { closedPort, listen, request } from './support/hosts.mjs';

const require = createRequire(import.meta.url);
const AsyncFunction = (async () => {}).constructor;
const WEBHOOK_SECRET = 'for tests only';

const textOf = (page) => readFileSync(page, 'utf8');
const sectionsOf = (page) =>
  textOf(page)
    .split(/^(?=#+ )/m)
    .map((text) => ({ heading: /^#+ (.*)/.exec(text)[1], text }));

/** Each JavaScript block, with the `http` and `log` blocks that follow it. */
function examplesIn(page) {
  const examples = [];
  for (const { heading, text } of sectionsOf(page))
    for (const [, language, code] of text.matchAll(/^```(\w*)\n([^]*?)^```/gm)) {
      if (language === 'js') examples.push({ page, heading, code });
      else if (language === 'http' || language === 'log') examples.at(-1)[language] = code;
    }
  return examples;
}

/** Starts a server that gives one reply to every request. */
const serving = (status, body) => listen(express().use((req, res) => res.status(status).json(body)));

/** Makes Supabase's query client, for a server that refuses every query as PostgREST does. */
const supabaseRefusing = async (status, code) =>
  new PostgrestClient(await serving(status, { code, details: null, hint: null, message: 'its own text' }));

async function database() {
  const db = await PGlite.create();
  onTestFinished(() => db.close());
  await db.exec(`create table teams (id int primary key); insert into teams values (1);
    create table people (team_id int references teams)`);
  return db;
}

/** Runs it in the app that the recipes page shows. A line that ends in `// => value` becomes an assertion. */
async function run(code, given) {
  vi.stubEnv('WEBHOOK_SECRET', WEBHOOK_SECRET);
  const entries = [];
  const logging = pino({}, { write: (line) => entries.push(JSON.parse(line)) });
  const createErrorHandler = (config) => library.createErrorHandler({ logging, ...config });
  const scope = {
    require: (name) => (name === 'error-negotiator' ? { ...library, createErrorHandler } : require(name)),
    byClass: library.byClass,
    createErrorHandler,
    ErrorHandler: createErrorHandler(),
    express,
    app: express(),
    serviceUrl: `http://127.0.0.1:${await closedPort()}`,
    db: code.includes('await db') && (await database()),
    supabase: code.includes('supabase') && (await supabaseRefusing(406, 'PGRST116')),
    expect,
    ...given,
  };
  const body = code
    .replace(/^(.*); \/\/ => (.*)$/gm, 'expect($1).toEqual($2);')
    .replace('app.listen(3000);', '');
  const made = await new AsyncFunction(...Object.keys(scope), `{${body}; return { app, ErrorHandler };}`)(
    ...Object.values(scope),
  );
  return { ...made, entries };
}

function parse(head) {
  const [line, ...headers] = head.split('\n');
  return [
    line.split(' '),
    Object.fromEntries(
      headers.map((each) => each.split(': ')).map(([name, value]) => [name.toLowerCase(), value]),
    ),
  ];
}

const RUN_WHOLE = [
  'docs/recipes.md',
  'docs/reference.md',
  'docs/resolving.md',
  'docs/presets.md',
  'README.md',
];
const EXAMPLES = [
  ...RUN_WHOLE.flatMap(examplesIn).filter(({ heading }) => heading !== 'Recipes'),
  ...examplesIn('docs/translation.md').filter(({ code }) => code.includes('sentences')),
];

it.each(EXAMPLES)('$page: $heading', async ({ code, http, log }) => {
  const { app, ErrorHandler, entries } = await run(code);
  expect(ErrorHandler.middleware).toBeTypeOf('function');
  if (!http) return;

  const [sent, shown] = http
    .trim()
    .split(/\n\n(?=HTTP\/)/)
    .map((part) => part.split('\n\n'));
  const [[[method, path], headers], [[, status], shownHeaders]] = [parse(sent[0]), parse(shown[0])];
  const origin = await listen(app.use(ErrorHandler.notFound(), ErrorHandler.middleware()));
  const reply = await request(origin, { method, path, headers, body: sent[1] });
  expect(reply).toMatchObject({ status: Number(status), headers: shownHeaders, text: shown[1] });
  if (log) expect(entries).toMatchObject([JSON.parse(log)]);
});

describe('a recipe, in the cases that it only tells of', () => {
  async function start(heading, given) {
    const { app, ErrorHandler, entries } = await run(
      EXAMPLES.find((example) => example.heading.includes(heading)).code,
      given,
    );
    const origin = await listen(app.use(ErrorHandler.middleware()));
    return { entries, send: (options) => request(origin, options) };
  }
  const posting = (path, body, headers) => ({
    method: 'POST',
    path,
    body,
    headers: { 'content-type': 'application/json', ...headers },
  });

  const payload = '{"id":"evt_1","object":"event"}';
  const webhook = (secret) =>
    posting('/webhook', payload, {
      'stripe-signature': Stripe.webhooks.generateTestHeaderString({ payload, secret }),
    });

  it('accepts a webhook that is signed', async () => {
    const { send, entries } = await start('webhook');
    expect([(await send(webhook(WEBHOOK_SECRET))).text, entries]).toEqual(['{"received":"evt_1"}', []]);
  });

  it.each([
    ['a forged signature', { signedWith: 'another' }, /No signatures found matching/],
    ['express.json() mounted first', { first: express.json() }, /provided as a parsed JavaScript object/],
    ['a missing secret', { isSecretMissing: true }, /No webhook secret value was provided/],
  ])("warns of a webhook with %s, and gives Stripe's reason", async (_, mistake, reason) => {
    const { signedWith = WEBHOOK_SECRET, first, isSecretMissing } = mistake;
    const { send, entries } = await start('webhook', first && { app: express().use(first) });
    if (isSecretMissing) vi.stubEnv('WEBHOOK_SECRET', undefined);
    expect(await send(webhook(signedWith))).toMatchObject({
      status: 400,
      body: { message: 'Bad signature' },
    });
    expect(entries).toMatchObject([{ level: pino.levels.values.warn }]);
    expect(JSON.stringify(entries)).toMatch(reason);
  });

  it.each([
    [200, 200, '{"rate":2}'],
    [404, 404, 'No such currency'],
    [401, 502, 'upstream_error'],
    [503, 502, 'upstream_error'],
  ])("answers a service's %i with a %i", async (sent, status, text) => {
    const { send } = await start('with fetch', { serviceUrl: await serving(sent, { rate: 2 }) });
    expect(await send({ path: '/rates/EUR' })).toMatchObject({ status, text: expect.stringContaining(text) });
  });

  it('leaves other failures of the route with a foreign key alone', async () => {
    const { send } = await start('foreign key');
    expect((await send(posting('/people', '{"teamId":1}'))).status).toBe(201);
    expect((await send(posting('/people', '{"teamId":"one"}'))).status).toBe(500);
  });

  it.each([
    ['23505', 409, 409],
    ['42P01', 404, 500],
  ])("answers Supabase's %s, sent as a %i, with a %i", async (code, sent, status) => {
    const { send } = await start('Supabase', { supabase: await supabaseRefusing(sent, code) });
    expect(await send({ path: '/people/7' })).toMatchObject({
      status,
      text: expect.not.stringContaining('its own text'),
    });
  });
});

describe('the reference', () => {
  const { config, ...statics } = library.createErrorHandler();
  const words = (text) => text.replace(/^\s*\/?\*+\/?/gm, '').replace(/\s+/g, ' ');

  it.each([
    ...Object.keys(config).map((name) => [name, 'docs/reference.md', 'src/types/config.ts', 'Default']),
    ...[...Object.keys(statics), 'config'].map((name) => [
      name,
      'docs/reference.md',
      'src/types/error.ts',
      'Type',
    ]),
    ...['global', 'exits', 'views'].map((name) => [name, 'docs/sails.md', 'sails-hooks/types.ts', 'Default']),
  ])('has a heading for %s, and its type has the same words', (name, page, file, line) => {
    const [, type, said, example] = sectionsOf(page)
      .find(({ heading }) => heading === name)
      .text.split('\n\n');
    expect(type).toMatch(new RegExp(`^Type: .*${line === 'Default' ? 'Default: ' : ''}`, 's'));
    expect(example).toMatch(/^```js/);
    expect(words(textOf(file))).toContain(words(`${said} ${/Default: .*/s.exec(type)?.[0] ?? ''}`));
  });
});

it('lists every built-in key with its code and its sentence', () => {
  const rows = [...textOf('docs/keys.md').matchAll(/^\| (?!key |format |-)(.*) \|$/gm)].map(([, row]) =>
    row.split('|').map((cell) => cell.trim().replaceAll('`', '')),
  );
  const ErrorHandler = library.createErrorHandler({ codes: true, logging: false });
  const codeOf = (key) => ErrorHandler.toReply(new ErrorHandler(400, key)).body.code;
  const listed = (texts) => Object.entries(texts).map(([key, sentence]) => [key, codeOf(key), sentence]);
  expect(rows).toEqual([
    ...[en.messages, en.fields, en.bounds, en.dates].flatMap(listed),
    ...Object.entries(en.formats),
    ...Object.entries(en.statuses).map(([status, [, sentence]]) => {
      const { message } = new ErrorHandler(status);
      return [message, codeOf(message), status, sentence];
    }),
  ]);

  // Each key in the first column can be reworded.
  for (const [key] of rows.filter(({ length }) => length > 2))
    expect(sentences({ texts: { en: { [key]: 'Mine' } } })(key, [1], { headers: {} })).toBe('Mine');
});
