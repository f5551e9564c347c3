// The manual's recipes, with the real SDKs. Events and spans stay in memory.
import { trace } from '@opentelemetry/api';
import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-node';
import * as Sentry from '@sentry/node';
import express from 'express';
import { expect, it, onTestFinished } from 'vitest';
import { recipe } from '../../support/examples.mjs';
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
});

it('sends Sentry one event for each server fault', async () => {
  const events = [];
  const send = async ([, items]) => (
    events.push(...items.filter(([{ type }]) => type === 'event').map(([, event]) => event)),
    {}
  );
  Sentry.init({ dsn: 'http://key@127.0.0.1/1', transport: () => ({ send, flush: async () => true }) });
  onTestFinished(() => Sentry.close());

  const { ErrorHandler } = await recipe('docs/logging.md', '@sentry/node');
  const origin = await listen(routes(ErrorHandler));
  for (const path of ['/named', '/negotiated', '/nowhere'])
    await request(origin, { path, headers: { 'x-request-id': 'r1' } });
  await Sentry.flush(5000);

  expect(events.map(({ exception, tags }) => [exception.values.at(-1).value, tags]).sort()).toEqual([
    ['a bug', { status: 500, requestId: 'r1' }],
    ['bad_gateway', { status: 502, requestId: 'r1' }],
  ]);
});
