// No cut, and no spent budget, lets a secret or a part of one into the log.
import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { errorWith, setUp } from '../support/doubles.mjs';

const LEFT_OUT = '[left out: too much to search]';

function logOf(thrown, body, config) {
  const { ErrorHandler, records } = setUp({ debug: true, ...config });
  const { debug } = ErrorHandler.toReply(thrown, { url: '/', headers: {}, body }).body;
  return { ...records[0], all: JSON.stringify([records, debug]) };
}

// A secret is made of letters that nothing else in an entry has, so a single one of them is a leak.
const LETTERS = /[ЖЗИЙЛ]/;
const word = fc.string({ unit: fc.constantFrom(...'ЖЗИЙЛ'), minLength: 4, maxLength: 40, size: 'max' });
const phrase = fc.array(word, { minLength: 1, maxLength: 3 }).map((words) => words.join(' '));
const passwordOf = (size) =>
  Array.from(
    createHash('shake256', { outputLength: size }).update('secret').digest(),
    (byte) => 'ЖЗИЙЛ'[byte % 5],
  ).join('');
const duplicate = (text) => errorWith({ errno: 1062, sqlState: '23000' }, text);

/** Each gives the text that has the secret, the error with a text as its message, and the request's body. */
const CARRIERS = [
  (password) => [password, Error, { password }],
  (password) => [encodeURIComponent(password), Error, { password }],
  (value) => [`postgres://app:${value.replaceAll(' ', '')}@db/app`, Error],
  (value) => [`https://a.example/?key=${value.replaceAll(' ', '')}`, Error],
  (value) => [`password=${value.replaceAll(' ', '')}`, Error],
  (value) => [`{"token":"${value}"}`, Error],
  (value) => [`Duplicate entry 'it's ${value}' for key 'email'`, duplicate],
  (value) => [`values ({"a":"}${value}"}, '${value}')`, (text) => duplicate(`insert into a ${text}`)],
  (value) => {
    const cause = duplicate(`Bad '${value}'`);
    return [cause.message, (text) => new Error(text, { cause })];
  },
];

it('shows nothing of a secret that stands at a cut', () => {
  const cases = fc.record({
    secret: phrase,
    carry: fc.constantFrom(...CARRIERS),
    length: fc.constantFrom(17_000, 60_000, 400_000),
    cut: fc.constantFrom(7900, 8000, -7900, -8000),
    share: fc.double({ min: -0.2, max: 1.2, noNaN: true }),
    filler: fc.constantFrom('. ', '.', 'word '),
  });
  const holds = ({ secret, carry, length, cut, share, filler }) => {
    const [text, make, body] = carry(secret);
    const at = ((cut + length) % length) - Math.round(share * text.length);
    const fill = (size) => filler.repeat(size).slice(0, size);
    const message = `${fill(at - 1)} ${text} ${fill(length - at - text.length - 1)}`;
    const { all, err } = logOf(make(message), body, { logFields: () => (body ? { message2: message } : {}) });
    expect(all).not.toMatch(LETTERS);
    expect(all).not.toMatch(/%D0/);
    expect(err.message.length).toBeLessThan(16_100);
    expect(err.message === LEFT_OUT).toBe(length > 300_000);
  };
  fc.assert(fc.property(fc.noBias(cases), holds), { seed: 40, numRuns: 600 });
});

it('shows nothing of a secret that reaches from the middle of a text into one of its ends', () => {
  const cases = fc.record({
    size: fc.constantFrom(20, 299, 300, 301, 320, 2000, 20_000),
    // A library may quote only the start or the end of a long value.
    quote: fc.constantFrom(
      (text) => text,
      (text) => text.slice(0, -2),
      (text) => text.slice(2),
    ),
    cut: fc.constantFrom(8000, -8000),
    shown: fc.oneof(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 1, max: 7000 })),
  });
  const holds = ({ size, quote, cut, shown }) => {
    const password = passwordOf(size);
    const text = quote(password);
    const near = '-'.repeat(8000 - Math.min(shown, text.length));
    const message = (cut > 0 ? [near, text, '-'.repeat(30_000)] : ['-'.repeat(30_000), text, near]).join('');
    const { all, err } = logOf(new Error(message), { password });
    expect(err.message).toMatch(/^-.* … .*-$|\[redacted\]/);
    expect(all).not.toMatch(LETTERS);
  };
  fc.assert(fc.property(fc.noBias(cases), holds), { seed: 40, numRuns: 300 });
});

it('shows nothing of a secret in a text beyond each limit', () => {
  const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));
  const chain = (text, depth) =>
    new Error(`${depth} ${text}`, depth > 0 ? { cause: chain(text, depth - 1) } : {});
  /** Each puts the text where one limit is passed, and gives the error and more members for the body. */
  const BEYOND = {
    'the length of one text': (text, at) => [
      new Error(`${'. '.repeat(at)}${text}${'. '.repeat(200_000 - at)}`),
    ],
    'all long texts': (text, at) => [chain(`${'. '.repeat(at)}${text}${'. '.repeat(40_000)}`, 5)],
    'all texts': (text) => [
      new AggregateError(
        many(10, (index) => new Error(`${'a=b '.repeat(3000)}${index} ${text.slice(0, 3000)}`)),
      ),
    ],
    'the quotations of a cause': (text) => {
      const cause = duplicate("Bad 'a'");
      return [new Error(`${text} ${`${cause.message} `.repeat(201)}`, { cause })];
    },
    'the comparisons': (text) => [
      new Error(`${'aaaa '.repeat(500)}${text}`),
      { tokens: many(500, (index) => `aaaa${index}`) },
    ],
    'the encodings': (text) => [new Error(`%20 ${text}`), { tokens: many(5000, (index) => `t ${index}`) }],
  };
  const cases = fc.record({
    size: fc.constantFrom(20, 301, 2000, 20_000, 40_000),
    quote: fc.constantFrom(
      (text) => text,
      (text) => text.slice(0, -2),
      (text) => text.slice(2),
    ),
    at: fc.integer({ min: 0, max: 4100 }),
  });
  for (const [limit, make] of Object.entries(BEYOND)) {
    const holds = ({ size, quote, at }) => {
      const password = passwordOf(size);
      const [thrown, more] = make(quote(password), at);
      const { all } = logOf(thrown, { ...more, password });
      expect([all.includes(LEFT_OUT), LETTERS.test(all)], limit).toEqual([true, false]);
    };
    fc.assert(fc.property(fc.noBias(cases), holds), { seed: 48, numRuns: 15 });
  }
});

it('shows nothing of a secret, whatever else has used up the budget', () => {
  const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));
  const BALLAST = [
    () => ({ rows: many(40_000, () => 0) }),
    () => ({ tokens: many(5000, (index) => `t${index}x`) }),
    () => ({ tokens: many(5000, (index) => `t ${index}`) }),
    () => ({ tokens: many(500, (index) => `${'a'.repeat(20)}${index}`), text: 'a'.repeat(40_000) }),
    () => ({
      ...Object.fromEntries(many(200, (index) => [`token${index}`, '.'])),
      text: '=.'.repeat(40_000),
    }),
    () => ({ text: 'a://b '.repeat(16_000) }),
  ];
  let leftOut = 0;
  const holds = (password, ballast, depth) => {
    const body = { ...ballast(), user: { login: { password } } };
    let thrown = new Error(`No ${password} here`);
    for (let level = 0; level < depth; level++)
      thrown = new Error(`${level} ${password} ${body.text} ${password}`, { cause: thrown });
    const { all, err } = logOf(thrown, body, { logFields: () => ({ body, entered: password }) });
    expect(all).not.toMatch(LETTERS);
    expect([err.name, /\n {4}at /.test(err.stack)]).toEqual(['Error', true]);
    if (all.includes(LEFT_OUT)) leftOut++;
  };
  fc.assert(fc.property(phrase, fc.constantFrom(...BALLAST), fc.nat(10), holds), { seed: 40, numRuns: 60 });
  expect(leftOut).toBeGreaterThan(10);
});

it('still searches, and logs, the error of an honest import', () => {
  const users = Array.from({ length: 5000 }, (_, index) => ({
    email: `person${index}@example.com`,
    name: `Person number ${index} of the import`,
    address: `${index} Long Street, Springfield`,
    password: `Tr0ub4dor&${index}!`,
  }));
  expect(logOf(new Error(`Row 4999 failed: ${users[4999].password}`), { users }).err.message).toBe(
    'Row 4999 failed: [redacted]',
  );
});

it("keeps the database's reason after a query of 200 KB", () => {
  const sql = `insert into people (name) values ${"('Ann'), ".repeat(22_000)}('Bo')`;
  const cause = duplicate(`${sql} - Duplicate entry 'Bo' for key 'name'`);
  const { err, all } = logOf(new Error(`Import failed: ${cause.message}`, { cause }));
  expect(err.message).toMatch(
    /^Import failed: insert into people .* … .* - Duplicate entry \? for key 'name'$/,
  );
  expect(all).not.toMatch(/Ann|Bo\b/);
});

it('keeps both ends of a long text, and leaves out one that is too long to search', () => {
  const messageOf = (words) => logOf(new Error(`Start ${'word '.repeat(words)}end`)).err.message;
  expect(messageOf(55_000)).toMatch(/^Start word .* … .* word end$/);
  expect(messageOf(1e6)).toBe(LEFT_OUT);
});

it("keeps the reason of an import of 2,000 users, whose query has each one's placeholders", () => {
  const users = Array.from({ length: 2000 }, (_, row) => ({
    name: `Person ${row}`,
    password: `${row}Tr0ub&!`,
  }));
  const rows = users.map((_, row) => `($${2 * row + 1}, $${2 * row + 2})`).join(', ');
  const message = `insert into "users" ("name", "hash") values ${rows} - value too long for type text`;
  expect(logOf(new Error(message), { users }).err.message).toMatch(
    /^insert into .* - value too long for type text$/,
  );
});

const pushTokens = Array.from(
  { length: 1000 },
  (_, index) =>
    `ExponentPushToken[${createHash('sha1').update(String(index)).digest('base64url').slice(0, 22)}]`,
);

it.each([
  ['push tokens', { tokens: pushTokens }],
  ['passwords that need encoding', { pw: Array.from({ length: 10_000 }, (_, index) => `!${index}`) }],
  [
    'words under a name such as card',
    { card: { items: Array.from({ length: 800 }, (_, index) => `Buy item ${index}`) } },
  ],
])('keeps the path, the message and the user beside many %s', (_, body) => {
  expect(logOf(new Error('100% out of balance'), body, { logFields: () => ({ user: 'u42' }) })).toMatchObject(
    {
      path: '/',
      err: { message: '100% out of balance' },
      user: 'u42',
    },
  );
});

it('finds a few of many tokens that start alike, as they are and encoded, and leaves out a long list of them', () => {
  const messageWith = (count) => {
    const listed = pushTokens
      .slice(300, 300 + count)
      .map((token, index) => (index % 2 ? token : encodeURIComponent(token)));
    return logOf(new Error(`Rejected: ${listed.join(' ')}`), { tokens: pushTokens }).err.message;
  };
  expect([messageWith(4), messageWith(200)]).toEqual([`Rejected:${' [redacted]'.repeat(4)}`, LEFT_OUT]);
});

it.each(['Failed at 2026-01-01T00:00:00+01:00', 'No file C:\\imports'])(
  'keeps %j beside many passwords',
  (text) => {
    const rows = Array.from({ length: 2500 }, (_, row) => ({ u: row, password: `Tr0ub&${row}!` }));
    const { err } = logOf(new Error(`${text} two+words`), { rows, pin: 'two words' });
    expect(err.message).toBe(`${text} [redacted]`);
  },
);
