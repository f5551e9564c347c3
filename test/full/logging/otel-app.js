// Runs the code in its argument, which exports the class and a span processor. It then prints a small app's replies and spans.
const { trace } = require('@opentelemetry/api');
const { registerInstrumentations } = require('@opentelemetry/instrumentation');
const { ExpressInstrumentation } = require('@opentelemetry/instrumentation-express');
const { HttpInstrumentation } = require('@opentelemetry/instrumentation-http');
const {
  InMemorySpanExporter,
  NodeTracerProvider,
  SimpleSpanProcessor,
} = require('@opentelemetry/sdk-trace-node');

async function main() {
  const recipe = { exports: {} };
  new Function('module', 'require', process.argv[2])(recipe, require);
  const { ErrorHandler, cleanSpans } = recipe.exports;
  const exporter = new InMemorySpanExporter();
  const provider = new NodeTracerProvider({
    spanProcessors: [cleanSpans, new SimpleSpanProcessor(exporter)],
  });
  provider.register();
  registerInstrumentations({ instrumentations: [new HttpInstrumentation(), new ExpressInstrumentation()] });

  const replies = await require('./traced-app').visitApp(ErrorHandler);
  await trace
    .getTracer('test')
    .startActiveSpan('ended', (span) => (span.end(), ErrorHandler.report(new Error('a job'))));
  await provider.forceFlush();
  const spans = exporter.getFinishedSpans().map((span) => {
    const { name, attributes, events, status } = span;
    return { name, attributes, events, status, traceId: span.spanContext().traceId };
  });
  process.stdout.write(`\n${JSON.stringify({ replies, spans })}\n`, () => process.exit());
}

main();
