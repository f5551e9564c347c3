// `jest.test.mjs` runs this under jsdom, which lacks many of Node's globals and has the timers of a browser.
/* global expect, test */
const createErrorHandler = require('error-negotiator');
const { zod } = require('error-negotiator/presets');

test('runs under jsdom', () => expect(globalThis.navigator.userAgent).toContain('jsdom'));

test('answers, and writes to the default log', () => {
  const { toReply } = createErrorHandler({ requestId: true, presets: [zod()] });
  const { status, body } = toReply(new Error('Seen under jsdom'), { url: '/orders', headers: {} });
  expect([status, body.requestId.length]).toEqual([500, 36]);
});

test('makes a catalog', () => {
  const errors = createErrorHandler().catalog({ no_order: { status: 404 } });
  expect(errors.no_order().code).toBe('no_order');
});

test('waits for the tracker', async () => {
  const reported = [];
  const { report } = createErrorHandler({ logging: false, report: async (thrown) => reported.push(thrown) });
  await report('Lost');
  expect(reported).toEqual(['Lost']);
});
