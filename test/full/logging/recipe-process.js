// Runs the recipe in its argument. Sentry's transport is slow, as a network is, and writes each event's tags and message to a file.
const { appendFileSync, writeFileSync } = require('node:fs');
const { setTimeout } = require('node:timers/promises');

writeFileSync('events.log', '');
const sending = [];

async function deliver(items) {
  await setTimeout(300);
  for (const [{ type }, event] of items)
    if (type === 'event')
      appendFileSync(
        'events.log',
        `${JSON.stringify({ ...event.tags, message: event.exception.values.at(-1).value })}\n`,
      );
  return {};
}

const mockTransport = () => ({
  send: ([, items]) => sending[sending.push(deliver(items)) - 1],
  flush: () => Promise.all(sending).then(() => true),
});

new Function('module', 'require', 'mockTransport', process.argv[2])({}, require, mockTransport);
