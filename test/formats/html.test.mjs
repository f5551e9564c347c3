import { createHash } from 'node:crypto';
import express from 'express';
import helmet from 'helmet';
import { expect, it } from 'vitest';
import { setUp } from '../support/doubles.mjs';
import { listen, request, throwing } from '../support/hosts.mjs';

async function pageFor(makeError, config) {
  const { ErrorHandler } = setUp({ formats: ['html'], ...config });
  return request(
    await listen(express().use(helmet(), throwing(makeError(ErrorHandler)), ErrorHandler.middleware())),
  );
}
const bug = () => new Error('private text', { cause: new RangeError('deeper') });

it('shows the message, the field errors and the request id', async () => {
  const errors = [{ fields: ['a', 'b'], message: ['min_len %s', 8] }];
  const { text, headers } = await pageFor((E) => new E(422, 'Look again', errors), { requestId: true });
  for (const part of [
    '<title>422 Unprocessable Entity',
    'Look again',
    'a, b',
    'Must have at least 8 characters.',
    headers['x-request-id'],
  ]) {
    expect(text).toContain(part);
  }
});

it('keeps all text as text', async () => {
  const markup = '</p><script>"\'&';
  const errors = [{ fields: [markup], message: [markup, { markup }] }, markup, null];
  const cause = Object.assign(new Error(markup), { name: markup, stack: `\n    at ${markup}` });
  const { status, text } = await pageFor(
    (E) => new E(400, markup, { errors, code: markup, data: { [markup]: [markup] }, cause }),
    { debug: true },
  );
  expect(status).toBe(400);
  expect(text).toContain('&lt;/p&gt;&lt;script&gt;&quot;&#39;&amp;');
  expect(text).not.toContain('<script');
});

it('shows the stack and causes only under debug', async () => {
  expect((await pageFor(bug)).text).not.toMatch(/private text|deeper|html\.test/);
  expect((await pageFor(bug, { debug: true })).text).toMatch(
    /private text[^]*html\.test[^]*RangeError: deeper/,
  );
});

it("allows its own style and nothing else, in place of helmet's policy", async () => {
  const { text, headers } = await pageFor(bug);
  const hash = createHash('sha256')
    .update(/<style>(.*)<\/style>/s.exec(text)[1])
    .digest('base64');
  expect(headers['content-security-policy']).toContain(`default-src 'none'; style-src 'sha256-${hash}';`);
  expect(text).not.toMatch(/ (?:style|src|href)=/);
});

it('leaves a policy that beforeResponse set', async () => {
  const beforeResponse = (error, body, req, res) => res.set('Content-Security-Policy', 'sandbox');
  expect((await pageFor(bug, { beforeResponse })).headers['content-security-policy']).toBe('sandbox');
});
