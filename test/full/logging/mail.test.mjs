// nodemailer's error keeps the mail server's code and reason, and loses the recipients.
import { inspect } from 'node:util';
import createError from 'http-errors';
import { expect, it } from 'vitest';
import { caught, errorWith } from '../../support/doubles.mjs';
import { answer } from '../../support/logged.mjs';
import { sendRefusedMail } from '../support/mail.mjs';

const WRAPPINGS = [
  (error) => error,
  (cause) => new Error(`No mail: ${cause.message}`, { cause }),
  (error) => error.rejectedErrors[0],
  (error) => createError(400, error),
];

it.each([
  ['kim@example.com', undefined, '550 5.1.1 <?>: Recipient address rejected'],
  ["Kim <kim.o'neil@example.com>, kim2@example.com", undefined, '550 5.1.1 <?>: Recipient address rejected'],
  ['kim@example.com', (to) => `550 No mailbox ${to.toUpperCase()}.`, '550 No mailbox ?'],
  [
    'kim@example.com',
    (to) => `450 '${to}' is busy, ask help@example.com`,
    '450 ? is busy, ask help@example.com',
  ],
])('logs no part of %s', async (to, refusal, reason) => {
  for (const wrap of WRAPPINGS) {
    let tracked;
    const config = { report: (thrown, { cleaned }) => (tracked = cleaned), logLevel: () => 'error' };
    const { err, all, body } = answer(wrap(await caught(() => sendRefusedMail(to, refusal))), config);
    expect(err).toMatchObject({ code: 'EENVELOPE', message: expect.stringContaining(reason) });
    expect(all + inspect(tracked, { depth: null })).not.toMatch(/kim|neil/i);
    expect(body.message).toMatch(/^(?:unexpected_error|bad_request)$/);
  }
});

it("leaves alone an app's error that lists rejected addresses", () => {
  const thrown = errorWith(
    { status: 422, code: 'EENVELOPE', rejected: ['a@example.com'] },
    'Not a@example.com',
  );
  expect(answer(thrown).body.message).toBe('Not a@example.com');
});
