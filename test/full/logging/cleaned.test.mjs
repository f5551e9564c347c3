// Over the whole corpus, a tracker's `cleaned` has no planted value that the entry does not have.
import { inspect } from 'node:util';
import { expect, it } from 'vitest';
import { setUp } from '../../support/doubles.mjs';
import { corpus, requestOf } from '../support/corpus/corpus.mjs';
import { REQUEST_SECRETS } from '../support/corpus/requests.mjs';
import { withWrapped, WRAPPINGS } from '../support/corpus/wrappings.mjs';
import { guardConnections } from '../support/sdks.mjs';

it('holds no value that the entry does not hold', { timeout: 1_800_000 }, async () => {
  const strayed = guardConnections();
  let cleaned;
  const config = { logLevel: () => 'error', report: (thrown, context) => (cleaned = context.cleaned) };
  // With `debug`, the tracker's error is a copy of its own. It is held to the entry that has no `debug`.
  const [plain, debugging] = [setUp(config), setUp({ ...config, debug: true, logging: false })];
  const leaks = [];
  let inOriginals = 0;

  for (const entry of await corpus()) {
    const values = [...(entry.planted ?? []), ...REQUEST_SECRETS];
    if (values.some((value) => String(entry.error.message).includes(value))) inOriginals++;
    for (const [wrapping, wrap] of Object.entries(WRAPPINGS))
      withWrapped(wrap, entry.error, plain.ErrorHandler, (thrown) => {
        const tracked = [plain, debugging].map(({ ErrorHandler }) => {
          cleaned = undefined;
          ErrorHandler.toReply(thrown, requestOf({ entry, request: 'a login' }));
          expect(cleaned).toBeInstanceOf(Error);
          return inspect(cleaned, { depth: null, showHidden: true, maxStringLength: null });
        });
        const logged = JSON.stringify(plain.records.splice(0));
        const isNew = (value) => tracked.some((text) => text.includes(value)) && !logged.includes(value);
        if (values.some(isNew)) leaks.push(`${entry.name} | ${wrapping}`);
      });
  }
  expect([strayed, leaks]).toEqual([[], []]);
  expect(inOriginals).toBeGreaterThan(100);
});
