// The manual's examples that need a database or an SDK.
import { PGlite } from '@electric-sql/pglite';
import { PostgrestClient } from '@supabase/postgrest-js';
import express from 'express';
import pino from 'pino';
import Stripe from 'stripe';
import { beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { check, FULL_EXAMPLES, serving, start } from '../support/manual.mjs';

const WEBHOOK_SECRET = 'for tests only';
beforeEach(() => void vi.stubEnv('WEBHOOK_SECRET', WEBHOOK_SECRET));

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

it.each(FULL_EXAMPLES)('$page: $heading', async (example) =>
  check(example, {
    db: example.code.includes('await db') && (await database()),
    supabase: example.code.includes('supabase') && (await supabaseRefusing(406, 'PGRST116')),
  }),
);

describe('a recipe, in the cases that it only tells of', () => {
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

  it('leaves other failures of the route with a foreign key alone', async () => {
    const { send } = await start('foreign key', { db: await database() });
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
