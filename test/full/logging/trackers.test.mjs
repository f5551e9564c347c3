// The manual's recipes, with the real SDKs. Events and spans stay in memory.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { trace } from '@opentelemetry/api';
import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-node';
import { transformSync } from 'esbuild';
import express from 'express';
import { describe, expect, it, onTestFinished } from 'vitest';
import { codeBlocks, recipe } from '../../support/examples.mjs';
import { listen, request, throwing } from '../../support/hosts.mjs';

function routes(ErrorHandler, ...first) {
  return express()
    .use((req, res, next) => next(), ...first)
    .get('/named', throwing(new ErrorHandler('badGateway')))
    .get('/negotiated', (req, res) => ErrorHandler.negotiate(req, res)(new TypeError('a bug')))
    .use(ErrorHandler.notFound(), ErrorHandler.middleware());
}

it('puts the exception on the active span, and answers with the trace id', async () => {
  const exporter = new InMemorySpanExporter();
  const provider = new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
  provider.register();
  onTestFinished(() => provider.shutdown());
  const traced = (req, res, next) =>
    trace.getTracer('test').startActiveSpan(req.url, (span) => next(void res.on('finish', () => span.end())));

  const { ErrorHandler } = await recipe('docs/logging.md', '@opentelemetry/api');
  const origin = await listen(routes(ErrorHandler, traced));
  const replies = [
    await request(origin, { path: '/negotiated' }),
    await request(origin, { path: '/nowhere' }),
  ];
  await provider.forceFlush();

  const spans = exporter.getFinishedSpans();
  expect(spans.map((span) => span.spanContext().traceId)).toEqual(replies.map(({ body }) => body.requestId));
  expect(spans).toMatchObject([
    {
      status: { code: 2 },
      events: [{ attributes: { 'exception.type': 'TypeError', 'exception.message': 'a bug' } }],
    },
    { status: { code: 0 }, events: [] },
  ]);

  // An error that is reported after its span has ended gets a span of its own, in the same trace.
  exporter.reset();
  const cause = Object.assign(new RangeError('No login with hunter2'), { code: 'E_LOGIN' });
  await trace.getTracer('test').startActiveSpan('request', (span) => {
    span.end();
    return ErrorHandler.report(new TypeError('No mail', { cause }), { password: 'hunter2' });
  });
  await provider.forceFlush();
  const [ended, own] = exporter.getFinishedSpans();
  const { attributes } = own.events[0];
  expect([own.spanContext().traceId, own.status.code]).toEqual([ended.spanContext().traceId, 2]);
  expect(attributes).toMatchObject({ 'exception.type': 'TypeError', 'exception.message': 'No mail' });
  expect(attributes['exception.stacktrace']).toMatch(
    /No mail\n +at .*trackers\.test[^]*RangeError.*No login with \[redacted\]\n +at .*trackers\.test/,
  );
  expect(JSON.stringify(attributes)).not.toContain('hunter2');
});

describe("Sentry's SDK, with its default integrations", () => {
  const recipe = codeBlocks('docs/logging.md', 'ts').find((block) => block.includes('@sentry/node'));

  /** Runs the recipe in a process of its own, because Sentry must load before Express does. */
  async function eventsOf(source) {
    const withMock = source.replace('Sentry.init({', 'Sentry.init({ transport: globalThis.mockTransport,');
    const { code } = transformSync(withMock, { loader: 'ts', format: 'cjs' });
    const env = { ...process.env, SENTRY_DSN: 'http://key@127.0.0.1/1' };
    const { stdout } = await promisify(execFile)(
      process.execPath,
      [join(import.meta.dirname, 'sentry-app.js'), code],
      { env },
    );
    return JSON.parse(stdout.trim().split('\n').at(-1)).sort();
  }

  it('gets one event for each server fault, with its tags and with no body, query or token', async () => {
    const events = await eventsOf(recipe);
    expect(JSON.stringify(events)).not.toContain('PRIVATE');
    expect(events.map((event) => event.slice(0, 2))).toEqual([
      ['a bug', { status: 500, requestId: 'r1' }],
      ['a job', { status: 500, jobId: 7 }],
      ['bad_gateway', { status: 502, requestId: 'r1' }],
    ]);
    // Sentry lists a cause before its error.
    expect(events[0][3]).toEqual([
      ['RangeError', 'No login with [redacted]', 'sentry-app.js'],
      ['TypeError', 'a bug', 'sentry-app.js'],
    ]);
  });

  it("would get the client's mistakes and passwords too, without the recipe's settings", async () => {
    expect(
      await eventsOf(recipe.replace(/(integrations|dataCollection|beforeSend): .*/g, '')),
    ).toContainEqual([
      'a duplicate',
      {},
      expect.objectContaining({ data: '{"password":"PRIVATE"}' }),
      expect.any(Array),
      expect.stringContaining('/duplicate'),
    ]);
  });
});
