// Runs the code in its argument, which sets Sentry up and exports the class. It then prints all that a small app sends to Sentry.
const sent = [];
globalThis.mockTransport = () => ({
  flush: async () => true,
  send: async ([head, items]) => (sent.push(...items.map(([{ type }, item]) => ({ head, type, item }))), {}),
});

async function main() {
  const recipe = { exports: {} };
  new Function('module', 'require', process.argv[2])(recipe, require);
  const { ErrorHandler } = recipe.exports;
  await require('./traced-app').visitApp(ErrorHandler);
  await ErrorHandler.report(new Error('a job'), { jobId: 7 });
  await require('@sentry/node').flush(5000);
  process.stdout.write(`\n${JSON.stringify(sent)}\n`, () => process.exit());
}

main();
