// The manual's examples that need an SDK.
import express from 'express';
import pino from 'pino';
import Stripe from 'stripe';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { check, FULL_EXAMPLES, start } from '../support/manual.mjs';

const WEBHOOK_SECRET = 'for tests only';
beforeEach(() => void vi.stubEnv('WEBHOOK_SECRET', WEBHOOK_SECRET));

it.each(FULL_EXAMPLES)('$page: $heading', (example) => check(example));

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
});
