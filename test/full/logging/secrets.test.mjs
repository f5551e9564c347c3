// Removing a request's secrets only ever removes, and removes nothing else.
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, it } from 'vitest';
import { HARMS } from '../compare/harms.mjs';
import { isExcused } from '../compare/remaining.mjs';
import { ownErrors } from '../support/corpus/own-errors.mjs';
import { realErrors } from '../support/corpus/real-errors.mjs';
import { BROWSER_COOKIES } from '../support/corpus/requests.mjs';
import { withWrapped, WRAPPINGS } from '../support/corpus/wrappings.mjs';
import { SECRET } from '../support/databases.mjs';
import { setUp } from '../../support/doubles.mjs';
import { recordOf } from '../../support/logged.mjs';
import { guardConnections, KEY } from '../support/sdks.mjs';

const strayed = guardConnections();
afterAll(() => expect(strayed).toEqual([]));

const CHECKOUT = join(import.meta.dirname, '../../..');
const plain = setUp();
const cookie = (text) => ({ headers: { cookie: text } });

const leavesOf = (value, path = '') =>
  typeof value === 'object' && value
    ? Object.entries(value).flatMap(([key, member]) => leavesOf(member, `${path}.${key}`))
    : [[path, String(value)]];

it('holds for the whole corpus, whatever the request', { timeout: 1_800_000 }, async () => {
  const errors = [...ownErrors(), ...(await realErrors())];
  // One level for all, since a request may rightly change the level.
  const classes = [false, true].map((debug) =>
    setUp({ debug, logLevel: () => 'warn', logFields: () => ({ tenant: 'acme' }) }),
  );
  const check = (requests, holds) =>
    fc.assert(
      fc.property(
        fc.nat(errors.length - 1),
        fc.constantFrom(...Object.keys(WRAPPINGS)),
        fc.nat(1),
        requests,
        (index, wrapping, debug, make) => {
          const { error } = errors[index];
          withWrapped(WRAPPINGS[wrapping], error, classes[debug].ErrorHandler, (thrown) =>
            holds(recordOf(classes[debug], thrown), recordOf(classes[debug], thrown, make(error))),
          );
        },
      ),
      { seed: 28, numRuns: 4000 },
    );

  // No library's values either, wherever its error is at hand.
  const leaks = new Set();
  for (const { name, error } of errors.filter(({ from }) => from === 'database' || from === 'service'))
    for (const [wrapping, wrap] of Object.entries(WRAPPINGS))
      for (const each of [plain, ...classes]) {
        const config = each === classes[1] ? 'debug' : 'no options';
        if (isExcused({ harm: HARMS.valueLogged, name, wrapping, config })) continue;
        const record = withWrapped(wrap, error, each.ErrorHandler, (thrown) => recordOf(each, thrown));
        if (new RegExp(`${SECRET}|${KEY}`).test(JSON.stringify(record))) leaks.add(`${name} | ${wrapping}`);
      }
  expect([...leaks]).toEqual([]);

  // A client that sends parts of the error itself as its secrets.
  const hostile = fc
    .array(fc.tuple(fc.nat(400), fc.integer({ min: 1, max: 60 })), { minLength: 1, maxLength: 8 })
    .map((cuts) => (error) => {
      // The checkout's path would move the cuts, and so give each machine other cases.
      const whole = `${error.stack ?? error.message}`.replaceAll(CHECKOUT, '');
      const parts = [
        ...cuts.map(([at, size]) => whole.substr(at % whole.length, size)),
        'POST',
        `${error.name}`,
        `${error.code}`,
        's://',
        whole.split('\n').at(-1),
      ];
      return {
        body: { tokens: parts },
        ...cookie(parts.map((part) => `sid=${encodeURIComponent(part.toWellFormed())}`).join('; ')),
      };
    });
  check(hostile, (empty, record) => {
    const before = Object.fromEntries(leavesOf(empty));
    for (const [path, text] of leavesOf(record).filter(([path]) => path !== '.headline')) {
      if (
        /\.(?:method|name|code)$|^(?:\.err)?\.status$/.test(path) &&
        /^(?:\.err|\.debug|\.causes?|\.\d)*\.\w+$/.test(path)
      )
        expect(text, path).toBe(before[path]);
      if (path.endsWith('.stack'))
        expect(text.match(/\n {4}at .*:\d+\)?$/gm), path).toEqual(
          before[path].match(/\n {4}at .*:\d+\)?$/gm),
        );
      for (const part of text.split('[redacted]')) expect(before[path], path).toContain(part);
    }
  });

  const ordinary = fc
    .record({
      cookies: fc.shuffledSubarray(BROWSER_COOKIES),
      authorization: fc.constantFrom(undefined, 'Bearer undefined', 'Bearer null', 'Bearer'),
      body: fc.constantFrom(
        {},
        { max_tokens: 8192, secretaryId: 'sec-4711', token_type: 'Error', tokenizer: 'people' },
        { token: null },
      ),
    })
    .map(({ cookies, authorization, body }) => () => ({
      body,
      headers: { cookie: cookies.join('; '), authorization },
    }));
  const unblamed = ({ headline, ...record }) => ({
    ...record,
    headline: headline.replace(/ \(the server may.*/, ''),
  });
  check(ordinary, (empty, record) => expect(unblamed(record)).toEqual(unblamed(empty)));
});
