// Another service's 401 is never our client's.
import { upstream } from 'error-negotiator/presets';
import createError from 'http-errors';
import OpenAI from 'openai';
import Stripe from 'stripe';
import { afterAll, describe, expect, it, vi } from 'vitest';
import { caught, errorWith, replyTo, setUp } from '../../support/doubles.mjs';
import { closedPort, hosts, listen, serve } from '../../support/hosts.mjs';
import { replyOf, says, stays500 } from '../../support/presets.mjs';
import { lift } from '../../support/sails.mjs';
import { guardConnections, KEY, MORE_SDKS, REFUSAL, refusing, SDKS, SKIPPED_SDKS } from '../support/sdks.mjs';

const strayed = guardConnections();
afterAll(() => expect(strayed).toEqual([]));
const FAILED = says(502, 'upstream_error');

describe.each(Object.entries({ ...SDKS, ...MORE_SDKS }))('%s', (name, call) => {
  it.each([401, 404])('lends nothing of its %i', async (status) => {
    const origin = await listen(refusing(status));
    const thrown = await caught(() => call(origin));
    for (const strictStatus of [false, true]) {
      const { ErrorHandler, records } = setUp({ strictStatus });
      expect(await replyTo(ErrorHandler, thrown)).toEqual(stays500);
      expect(records).toMatchObject([{ level: 'error' }]);
      expect(JSON.stringify(records)).not.toContain(KEY);
    }
    expect(await replyOf('upstream', () => Promise.reject(thrown))).toEqual(FAILED);
  });

  if (name in SDKS)
    it('is a 502 when the service is down', async () => {
      const origin = `http://127.0.0.1:${await closedPort()}`;
      expect(await replyOf('upstream', () => call(origin))).toEqual(FAILED);
    });
});

for (const [name, reason] of Object.entries(SKIPPED_SDKS)) it(name, ({ skip }) => skip(reason));

it("shows none of them as a Sails response's output", async () => {
  const origin = await listen(refusing(401));
  const errors = await Promise.all(Object.values(SDKS).map((call) => caught(() => call(origin))));
  const app = await lift({
    routes: { 'GET /:index': (req, res) => res.badRequest(errors[req.params.index]) },
  });
  try {
    for (const index of errors.keys()) {
      const { status, text } = await app.http('GET', `/${index}`);
      expect([status, text.includes(REFUSAL)]).toEqual([400, false]);
    }
  } finally {
    await app.lower();
  }
});

describe("OpenAI's SDK", () => {
  const list = (baseURL, options) => new OpenAI({ baseURL, apiKey: KEY, maxRetries: 0 }).models.list(options);

  it('times out', async () => {
    const origin = await listen(() => {});
    expect(await replyOf('upstream', () => list(origin, { timeout: 20 }))).toEqual(
      says(504, 'upstream_timeout'),
    );
  });

  it('is a debug record when the client leaves and the route aborts its call', async () => {
    const [leaving, calling] = [new AbortController(), new AbortController()];
    const origin = await listen(() => leaving.abort());
    const { ErrorHandler, records } = setUp({ presets: [upstream()] });
    const send = await serve(hosts[1], ErrorHandler, (req, res) => {
      res.on('close', () => calling.abort());
      return list(origin, { signal: calling.signal });
    });
    await send({ signal: leaving.signal });
    await vi.waitFor(() => expect(records).toMatchObject([{ level: 'debug' }]), 60_000);
  });
});

it("leaves an SDK's error to a preset of the app's that is listed after upstream()", async () => {
  const origin = await listen(refusing(402));
  const declined = (err, req, Class) => (err.statusCode === 402 ? new Class(402, 'declined') : undefined);
  const { ErrorHandler } = setUp({ presets: [upstream(), declined] });
  expect(await replyTo(ErrorHandler, await caught(() => SDKS.Stripe(origin)))).toEqual(says(402, 'declined'));
});

it("does not blame Stripe for a webhook's bad signature", async () => {
  expect(
    await replyOf('upstream', () => new Stripe(KEY).webhooks.constructEvent('{}', 't=1,v1=a', 'key')),
  ).toEqual(stays500);
});

it.each([
  { moreInfo: 'https://example.com/help', code: 7, details: [] },
  { headers: new Headers({ 'Retry-After': '5' }) },
  { headers: { 'Content-Type': 'text/plain' }, error: 'Bad', data: {} },
  { retryDelay: 5, meta: { status: 400 } },
  { meta: { headers: { a: 'b' } }, oauthError: undefined },
  { headers: { 'content-type': 'text/plain' }, config: {} },
  { query: 'shoes', params: {}, cause: new Error() },
  { name: 'ApiError', body: {}, url: '/a' },
])("takes an app's own error with %j for its own", async (members) => {
  const { ErrorHandler } = setUp({ presets: [upstream()] });
  for (const thrown of [errorWith({ status: 400, ...members }, 'mine'), createError(400, 'mine', members)])
    expect(await replyTo(ErrorHandler, thrown)).toEqual(says(400, 'mine'));
});

it('hides the message of an error that is not operational', async () => {
  const thrown = errorWith({ statusCode: 400, isOperational: false });
  expect(await replyTo(setUp().ErrorHandler, thrown)).toEqual(says(400, 'bad_request'));
});
