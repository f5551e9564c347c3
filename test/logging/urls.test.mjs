// A URL in any text loses its credentials and its query, and keeps the rest.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { setUp } from '../support/doubles.mjs';

const { ErrorHandler, records } = setUp();
const logged = (message) => (ErrorHandler.toReply(new Error(message)), records.pop().err.message);

const PRINTABLE = Array.from({ length: 94 }, (_, index) => String.fromCharCode(33 + index));
// Signs and digits decide how a URL is read, so they are drawn more often than letters.
const character = fc.oneof(
  ...[PRINTABLE, [...'/?#@:=&"\'`<>),;\\'], [...'0123456789']].map((each) => fc.constantFrom(...each)),
);
const anyText = fc.string({ unit: character, minLength: 1, maxLength: 16 });

const QUOTINGS = [
  (url) => url,
  (url) => `GET ${url} failed`,
  (url) => `Cannot reach "${url}".`,
  (url) => `Cannot reach '${url}', so I stop`,
  (url) => `See <${url}> or \`that\``,
  (url) => `{"url":"${url}","by":"ann@example.com"}`,
];
const parts = fc.record({
  quote: fc.constantFrom(...QUOTINGS),
  scheme: fc.constantFrom('http', 'https', 'postgres', 'redis', 'mongodb+srv'),
  user: fc.constantFrom('app', 'john.doe', '', 'ann%40example.com', 'ann@example.com'),
  host: fc.constantFrom('api.example.com', 'db', 'db:5432', '127.0.0.1:8080', '[::1]:3000'),
  path: fc.constantFrom('', '/', '/v1/orders'),
});
const RUNS = { seed: 34, numRuns: 10_000 };

/** The passwords that docs/known-limits.md lists under "What can still be logged". */
const isStatedLimit = (password) =>
  `:${password}`.includes('://') || /^\d{2,5}(?:\/|\?.+=)|@.+[.:/].*(?:\?.+=|\/$|\/@)/.test(password);

it('logs no part of a password', () => {
  fc.assert(
    fc.property(parts, anyText, ({ quote, scheme, user, host, path }, password) => {
      fc.pre(!isStatedLimit(password));
      const message = logged(quote(`${scheme}://${user}:${password}@${host}${path}`));
      expect(message.split('://')[1]).toMatch(/^…[@?]/);
      const whole = quote(`${scheme}://…@${host}${path}`);
      // With one of these in the password, the end of the URL cannot always be told, and then the host goes too.
      if (!/["?]/.test(password)) expect(message).toBe(whole);
      else expect(message).toMatch(new RegExp(`…(?:\\?…|@${host.replace(/\W/g, '\\$&')}|@example\\.com"}$)`));
    }),
    RUNS,
  );
});

it('logs no part of a query', () => {
  const queries = fc
    .tuple(fc.constantFrom('', 'q='), anyText)
    .map(([name, text]) => `${name}Zq9${text}Zq9&key=Zq9`);
  fc.assert(
    fc.property(parts, queries, fc.boolean(), ({ quote, scheme, host, path }, query, hasUser) => {
      const message = logged(quote(`${scheme}://${hasUser ? 'app:Zq9@' : ''}${host}${path}?${query}`));
      expect(message).not.toContain('Zq9');
      if (!/["@]/.test(query)) expect(message).toContain(`${host}${path}?…`);
    }),
    RUNS,
  );
});

it('keeps the host and the path of a URL that has no secret', () => {
  const segment = fc.oneof(
    fc.stringMatching(/^[\w.~-]{1,8}$/),
    fc.constantFrom('ann@example.com', 'logo@2x.png', '@scope', 'react@18', 'a%20b'),
  );
  const plain = fc.record({
    quote: fc.constantFrom(...QUOTINGS),
    origin: fc.constantFrom(
      'https://api.example.com',
      'http://api.example.com:8443',
      'http://localhost:3000',
      'http://127.0.0.1:8080',
      'http://[::1]:3000',
      'http://users',
      'http://users:3000',
      'http://minio:9000',
      'http://web:80',
      'file://',
      's3://bucket',
    ),
    segments: fc.array(segment, { maxLength: 4 }),
  });
  fc.assert(
    fc.property(plain, ({ quote, origin, segments }) => {
      const message = quote([origin, ...segments].join('/'));
      expect(logged(message)).toBe(message);
    }),
    RUNS,
  );
});

it.each([
  ...[...'#;,)/?\'"'].map((sign) => [
    `https://john.doe:7${sign}YxMamc3z@api.example.com`,
    'https://…@api.example.com',
  ]),
  ['http://app:8080/YxMamc3z@api.example.com', 'http://…@api.example.com'],
  ['http://app://secret@db', 'http://…@db'],
  ['http://app:se://cret@db', 'http://…@db'],
  ['http://app:8080/secret@db:5432', 'http://…@db:5432'],
  ["https://api.example/s?q=O'Brien&key=K", 'https://api.example/s?…'],
  ['GET https://api.example/s?filter={"a":"b","c":"d"}&key=K failed', 'GET https://api.example/s?… failed'],
  ['{"url":"https://api.example/s?key=K","status":500}', '{"url":"https://api.example/s?…","status":500}'],
  ['["redis://:a@one:6379","redis://:b@two:6379"]', '["redis://…@one:6379","redis://…@two:6379"]'],
  ['https://u:p@registry.example/@scope/name', 'https://…@registry.example/@scope/name'],
  ["Did you mean 'https://api.example'?"],
])('logs %s', (message, expected = message) => expect(logged(message)).toBe(expected));

// A search that is not linear would never get through these.
it.each([
  '://',
  '://a:',
  '@',
  '@a',
  '@a.',
  '@a/',
  '@a.b/c',
  '/',
  '/@',
  '?',
  '?a',
  '"',
  '",',
  '","a',
  'a',
  'a.',
  ':1',
  "'",
  '[',
])('copes with a megabyte of %j', (unit) => {
  for (const start of ['http://', 'http://a:80/', 'http://a.b:80/', 'http://a:b@', 'http://a?'])
    expect(logged(`${start}${unit.repeat(1e6 / unit.length)}@`).length).toBeLessThan(20_000);
});

it.each(['http', 'https', 'ws', 'wss'])(
  'tells an address in the path of a %s URL from a password',
  (scheme) => {
    const url = `${scheme}://chat:3000/room/ann@x.test`;
    ErrorHandler.report(new Error(url), { url, login: `${scheme}://ann:pw@chat:3000/room` });
    expect(records.pop()).toMatchObject({
      url,
      login: `${scheme}://…@chat:3000/room`,
      err: { message: url },
    });
  },
);
