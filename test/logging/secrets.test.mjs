// A request's secrets are in no entry, however a message quotes them.
import { stringify } from 'node:querystring';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { caught, errorWith, setUp } from '../support/doubles.mjs';
import { recordOf } from '../support/logged.mjs';

const plain = setUp();
const messageWith = (sent, message) => recordOf(plain, new Error(message), sent).err.message;
const cookie = (text) => ({ headers: { cookie: text } });

describe('a generated secret', () => {
  const bytes = fc.noBias(fc.uint8Array({ minLength: 16, maxLength: 48 })).map(Buffer.from);
  const generated = fc.oneof(
    fc.noBias(fc.uuid()),
    ...['hex', 'base64', 'base64url'].map((encoding) => bytes.map((each) => each.toString(encoding))),
  );
  const CARRIERS = [
    (value) => cookie(`theme=dark; connect.sid=${encodeURIComponent(`s:${value}.c2lnbmF0dXJl`)}`),
    (value) => cookie(`PHPSESSID="${value}"`),
    (value) => cookie(`anything=${value}`),
    (value) => ({ headers: { authorization: `Bearer ${value}` } }),
    ...['X-OTP', 'x-pin', 'x-csrftoken', 'x-api-key'].map((name) => (value) => ({
      headers: { [name]: value },
    })),
    (value) => ({ url: `/?access_token=${encodeURIComponent(value)}` }),
    (value) => ({ body: { user: { newpassword: value } } }),
  ];
  const QUOTES = [
    String,
    JSON.stringify,
    inspect,
    encodeURIComponent,
    (value) => new URLSearchParams({ a: value }).toString(),
    (value) => `sess_${value}x`,
    (value) => value.slice(0, 18),
    (value) => `${value.slice(0, 8)}...`,
    (value) => `…${value.slice(-8)}`,
  ];

  it('is in no record, however a message quotes it', () => {
    const withDebug = setUp({ debug: true });
    fc.assert(
      fc.property(
        generated,
        fc.constantFrom(...CARRIERS),
        fc.constantFrom(...QUOTES),
        (value, carry, quote) => {
          const thrown = new Error('outer', {
            cause: Object.assign(new Error(`No ${quote(value)} here`), { given: value }),
          });
          const log = JSON.stringify(recordOf(withDebug, thrown, carry(value)));
          expect(log).toMatch(/No .*\[redacted\].* here/);
          for (const part of [value.slice(0, 8), value.slice(-8)]) expect(log).not.toContain(part);
        },
      ),
      { seed: 28, numRuns: 3000 },
    );
  });

  it('is the only kind that the path and logFields lose', () => {
    const withFields = setUp({ logFields: (error, { body }) => ({ given: body.token }) });
    const logged = (token) => recordOf(withFields, new Error(), { url: `/reset/${token}`, body: { token } });
    expect(logged('9f86d081884c7d659a2feaa0c55ad015')).toMatchObject({
      path: '/reset/[redacted]',
      given: '[redacted]',
    });
    for (const token of ['checkout', 'acme', '123456', 'summer-collection-2030'])
      expect(logged(token)).toMatchObject({ path: `/reset/${token}`, given: token });
  });
});

it.each([
  [['Charge failed', '\nRetry failed'], '[redacted]', '[redacted]'],
  [['Charge', '\nRetry'], '[redacted] failed', '[redacted] failed'],
  [['\nRetry failed'], 'Charge failed', '[redacted]'],
  [['Charge failed'], '[redacted]', 'Retry failed'],
])('keeps each line of a stack when the secrets are %j', (tokens, message, added) => {
  const stackWith = (first, second) =>
    `Error: ${first}\n    at pay (pay.js:1:1)\n${second}\n    at retry (retry.js:1:1)`;
  const error = errorWith({ stack: stackWith('Charge failed', 'Retry failed') }, 'Charge failed');
  expect(recordOf(plain, error, { body: { tokens } }).err.stack).toBe(stackWith(message, added));
});

it.each(['correct horse!', "it's (a) *secret~", 'p@ss/w+rd="x"\\', 'pässwörd 密码'])(
  'finds the password %j in each form',
  (password) => {
    const forms = [
      password,
      JSON.stringify(JSON.stringify(password)),
      inspect(password),
      encodeURI(password),
      stringify({ p: password }),
      new URLSearchParams({ p: password }),
    ];
    for (const form of forms)
      expect(messageWith({ body: { password } }, `Got ${form}`)).toMatch(
        /^Got [p=\\"'`]*\[redacted\][\\"'`]*$/,
      );
  },
);

it.each([
  [
    { url: '/a?password=%68unter%32' },
    'Cannot GET /a?password=%68unter%32',
    'Cannot GET /a?password=[redacted]',
  ],
  [{ headers: { 'x-otp': '482913' } }, 'Bad code 482913.', 'Bad code [redacted].'],
  [{ headers: { 'X-PIN': '4829' } }, 'pin%3D4829 or \\n4829', 'pin%3D[redacted] or \\n[redacted]'],
  [{ headers: { 'x-api-key': 'open sesame now' } }, 'No open sesame now', 'No [redacted]'],
  [{ body: { pin: 4829 } }, 'Order 148291, order_4829'],
  [{ body: { password: 'hunter2' } }, '密码hunter2错误', '密码[redacted]错误'],
  [{ body: { password: 'acme' } }, 'No table acme_users for acmes'],
  [{ body: { password: 'hunter2-pw' } }, "Received 'hunter2'...", "Received 'hunter2'..."],
  [{ body: { password: 'hunter2-pw' } }, "Received 'hunter2...'", "Received '[redacted]...'"],
  [{ body: { password: 'password' } }, 'Invalid email or password'],
  [{ body: { password: 'Invalid email' } }, 'Invalid email or password'],
  [{ body: { password: 'admin' } }, 'admin sent password=admin', 'admin sent password=[redacted]'],
  [
    { body: { password: 'admin' } },
    '{"user":"admin","password":"admin"}',
    '{"user":"admin","password":"[redacted]"}',
  ],
  [{ body: { cvv: 123 } }, 'Order 123, { cvv: 123 }', 'Order 123, { cvv: [redacted] }'],
  [{ headers: { authorization: 'Bearer admin' } }, 'admin: Bearer admin', 'admin: Bearer [redacted]'],
  [{ headers: { authorization: 'Bearer undefined' } }, 'Bad header Bearer undefined'],
  [cookie('sid=abcdef'), 'No session abcdef', 'No session [redacted]'],
  [
    cookie('name=Schwarzschild-Rothschild; a=spring_newsletter_2030'),
    'Schwarzschild-Rothschild spring_newsletter_2030',
  ],
])('with %j, logs %j', (sent, message, expected = message) =>
  expect(messageWith(sent, message)).toBe(expected),
);

it.each([
  ...[
    'pwd',
    'pw',
    'password2',
    'passwordconfirm',
    'APIKey',
    'OTPCode',
    'x-secret-key',
    'accesstoken',
    'card_number',
    'CVV2',
  ].map((name) => [name, '[redacted]']),
  ...[
    'max_tokens',
    'secretaryId',
    'tokenizer',
    'token_type',
    'passenger',
    'passwordless',
    'spinner',
    'cardinal',
    'keyword',
  ].map((name) => [name, 'v4lue']),
])('treats %s alike in headers, query and body', (name, expected) => {
  for (const part of ['headers', 'query', 'body'])
    expect(messageWith({ [part]: { [name]: 'v4lue' } }, 'v4lue')).toBe(expected);
});

it('writes the same line for the password "password" as for any other', () => {
  const [weak, strong] = ['password', 'Tr0ub4dor&3'].map((password) =>
    recordOf(setUp(), new plain.ErrorHandler(401, 'Invalid email or password'), {
      url: '/reset-password',
      body: { password },
    }),
  );
  expect(weak).toEqual(strong);
});

describe('a URL', () => {
  it.each([
    'Sup3r/Secret',
    'Sup3r#Secret',
    'Sup3r?Secret',
    'Sup3r@Secret',
    'Sup3r@Se/cret',
    "Sup3r'Secret",
    '123/Secret',
    '/Secret/',
    'Sup3r?a=Secret',
  ])('loses the password %s', async (password) => {
    const withDebug = setUp({ debug: true });
    for (const scheme of ['http', 'postgres']) {
      const url = `${scheme}://app:${password}@127.0.0.1/x`;
      expect(messageWith({}, `Cannot reach "${url}?key=K" now`)).toBe(
        `Cannot reach "${scheme}://…@127.0.0.1/x?…" now`,
      );
      // Node refuses these before it connects.
      if (URL.canParse(url)) continue;
      for (const fail of [() => fetch(url), () => new URL(url)])
        expect(JSON.stringify(recordOf(withDebug, await caught(fail)))).not.toMatch(/Sup3r|Secret/);
    }
  });

  it.each([
    ['https://host/@scope/name'],
    ['http://registry:4873/@scope/name'],
    ['https://cdn.example/react@18/index.js'],
    ['http://127.0.0.1:3000/users/ann@example.com'],
    ['http://[::1]:3000/users/ann@example.com'],
    ['file:///app/node_modules/.pnpm/pg@8/index.js:1:1'],
    ['{"url":"http://api:80","by":"ann@example.com"}'],
    ['http://api:80/a?email=ann@example.com&key=K', 'http://api:80/a?…'],
    ['https://token@host/@scope/name', 'https://…@host/@scope/name'],
    ['https://u:p@host/a?email=ann@example.com&key=K', 'https://…@host/a?…'],
    ['https://a.example/x,redis://:pw@cache:6379', 'https://a.example/x,redis://…@cache:6379'],
    ['https://a.example/?next=https://b.example/&key=K', 'https://a.example/?…'],
  ])('%s keeps the rest', (url, expected = url) => expect(messageWith({}, url)).toBe(expected));

  // A search that is not linear would never get through these.
  it.each(['://', '@', '/@', '?a', 'a:', '...', 'a://b:c@'])(
    'copes with the longest text that is searched, of %j',
    (unit) => {
      const text = `x://a:b${unit.repeat(280_000 / unit.length)}@`;
      const tokens = Array.from({ length: 10_000 }, (_, index) => unit.repeat(index % 40) + index);
      expect(
        messageWith({ body: { tokens, password: text }, ...cookie(`sid=${text}`) }, text).length,
      ).toBeLessThan(100_000);
    },
  );
});
