// Runs the code in its argument, which sets Sentry up and exports the class. It then prints the events of a small app.
const { once } = require('node:events');
const { basename } = require('node:path');

const outlineOf = ({ type, value, stacktrace }) => [
  type,
  value,
  basename(stacktrace?.frames.at(-1).filename ?? ''),
];

const events = [];
globalThis.mockTransport = () => ({
  flush: async () => true,
  async send([, items]) {
    for (const [{ type }, event] of items)
      if (type === 'event')
        events.push([
          event.exception.values.at(-1).value,
          event.tags ?? {},
          event.request,
          event.exception.values.map(outlineOf),
          event.transaction,
        ]);
    return {};
  },
});

async function main() {
  const recipe = { exports: {} };
  new Function('module', 'require', process.argv[2])(recipe, require);
  const { ErrorHandler } = recipe.exports;
  const onDuplicate = (error, req, res, next) => next(error.code === 'TAKEN' ? new ErrorHandler(409) : error);

  const server = require('express')()
    .use(require('express').json())
    .post('/named/:token', () => Promise.reject(new ErrorHandler('badGateway')))
    .post('/bug', ({ body }) =>
      Promise.reject(new TypeError('a bug', { cause: new RangeError(`No login with ${body.password}`) })),
    )
    .post('/duplicate', () => Promise.reject(Object.assign(new Error('a duplicate'), { code: 'TAKEN' })))
    .use(onDuplicate, ErrorHandler.notFound(), ErrorHandler.middleware())
    .listen(0, '127.0.0.1');
  await once(server, 'listening');
  for (const path of ['named/PRIVATE', 'bug', 'duplicate', 'nowhere']) {
    const reply = await fetch(`http://127.0.0.1:${server.address().port}/${path}?q=PRIVATE`, {
      method: 'POST',
      headers: { 'x-request-id': 'r1', 'content-type': 'application/json' },
      body: '{"password":"PRIVATE"}',
    });
    await reply.text();
  }
  await ErrorHandler.report(new Error('a job'), { jobId: 7 });
  console.log(JSON.stringify(events));
  process.exit();
}

main();
