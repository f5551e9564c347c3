// The manual's recipes, with the real SDKs and with tracing on. Events and spans stay in memory.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { transformSync } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { trackerRecipe } from '../support/trackers.mjs';

/** Runs a recipe in a process of its own, because a tracker must load before Express does. */
async function sentBy(app, source) {
  const { code } = transformSync(source, { loader: 'ts', format: 'cjs' });
  const options = { env: { ...process.env, SENTRY_DSN: 'http://key@127.0.0.1/1' }, maxBuffer: Infinity };
  const { stdout } = await promisify(execFile)(
    process.execPath,
    [join(import.meta.dirname, app), code],
    options,
  );
  return JSON.parse(stdout.trim().split('\n').at(-1));
}

const FAULTS = ['bad_gateway', 'a bug at [redacted]', 'a call', 'a guard at [redacted]', 'a job'];
// Sentry also sends the lines of the app's source around each frame.
const leaksIn = (sent) =>
  JSON.stringify(sent, (key, value) =>
    key.includes('context') && key !== 'contexts' ? undefined : value,
  ).match(/.{0,60}PRIVATE/g);

describe("OpenTelemetry's SDK, with the instrumentations of Express and of HTTP", () => {
  const recipe = trackerRecipe('cleanSpans');

  it('gets one exception for each server fault, in the trace that the reply names, and nothing private', async () => {
    const { replies, spans } = await sentBy('otel-app.js', recipe);
    expect(leaksIn(spans)).toBe(null);
    expect(spans.map(({ name }) => name)).toEqual(
      expect.arrayContaining(['POST /named/:token', 'middleware - jsonParser']),
    );
    const failed = spans.flatMap(({ events, traceId, status }) =>
      events
        .filter(({ attributes }) => attributes.cleaned)
        .map(({ attributes }) => ({ attributes, traceId, status })),
    );
    expect(failed.map(({ attributes, status }) => [attributes['exception.message'], status.code])).toEqual(
      FAULTS.map((each) => [each, 2]),
    );
    expect(failed[1].attributes['exception.stacktrace']).toMatch(
      /traced-app[^]*RangeError\]?: No login with \[redacted\]/,
    );
    expect([failed[1].traceId, failed[4].traceId]).toEqual([
      replies[1].requestId,
      spans.find(({ name }) => name === 'ended').traceId,
    ]);
  });

  it('would get the raw error and the URLs without the processor', async () => {
    const { spans } = await sentBy('otel-app.js', recipe.replace('onEnd(', 'onEnd() {}, unused('));
    expect(leaksIn(spans).join()).toMatch(/(?=.*a duplicate of PRIVATE)(?=.*hooks\/PRIVATE)/);
  });
});

describe("Sentry's SDK, with its default integrations", () => {
  const recipe = trackerRecipe('jobId');

  it('gets one event for each server fault, with its tags, and nothing private in an event or a span', async () => {
    const sent = await sentBy('sentry-app.js', recipe);
    expect(leaksIn(sent)).toBe(null);
    const itemsOf = (type) => sent.filter((each) => each.type === type).map(({ item }) => item);
    expect(itemsOf('span').flatMap(({ items }) => items.map(({ name }) => name))).toContain(
      'POST /named/:token',
    );
    const events = itemsOf('event');
    expect(events.map(({ exception }) => exception.values.at(-1).value)).toEqual(FAULTS);
    expect([events[0].tags, events[4].tags]).toEqual([
      { status: 502, requestId: 'r1' },
      { status: 500, jobId: 7 },
    ]);
    // Sentry lists a cause before its error.
    expect(events[1].exception.values[0]).toMatchObject({
      type: 'RangeError',
      value: 'No login with [redacted]',
    });
    expect(events[1].exception.values[0].stacktrace.frames.at(-1).filename).toContain('traced-app.js');
  });

  it.each(['integrations', 'dataCollection', 'beforeSend', 'beforeBreadcrumb', 'beforeSendSpan'])(
    'would get something private without the option %s',
    async (name) => {
      expect(
        leaksIn(await sentBy('sentry-app.js', recipe.replace(new RegExp(`${name}(?=[:(])`), 'unused'))),
      ).not.toBe(null);
    },
  );
});
