// A package that we do not know may throw another server's words. `full/core/unlisted.test.mjs` has the real ones.
import { byClass } from 'error-negotiator';
import { expect, it, onTestFinished } from 'vitest';
import { throwing } from '../support/hosts.mjs';
import { answer } from '../support/logged.mjs';
import { lift } from '../support/sails.mjs';

const TEXT = 'The key of acme-prod is revoked';
const SDK = 'parse (/srv/node_modules/acme/lib/client.js:10:5)';
const APP = 'show (/srv/routes/orders.js:4:2)';
const TICK = 'process.processTicksAndRejections (node:internal/process/task_queues:95:5)';

class AcmeError extends Error {}
function errorAt(frames, more) {
  const stack = [`Error: ${TEXT}`, ...frames].join('\n    at ');
  const errors = [{ field: 'key', message: 'Revoked' }];
  return Object.assign(new AcmeError(TEXT), { stack, status: 403, code: 'revoked', errors }, more);
}

it.each([
  [[SDK]],
  [[SDK, TICK, ...Array(Error.stackTraceLimit).fill(`async ${APP}`)]],
  [[SDK, TICK, `async ${APP}`, 'async Promise.all (index 0)']],
  [['new Promise (<anonymous>)', SDK, 'Array.map (<anonymous>)', 'node:internal/deps/undici/undici:1:1']],
  [['file:///srv/node_modules/.pnpm/acme@1/node_modules/acme/index.mjs:1:1']],
  [['parse (C:\\srv\\node_modules\\acme\\index.js:1:1)']],
  [['parse (/srv/node_modules/express-acme/index.js:1:1)']],
  [[SDK, 'async next (/srv/node_modules/koa-compose/index.js:1:1)']],
])('keeps only the status of an error with the frames %j, and logs its text', (frames) => {
  for (const sample4xx of [true, false]) {
    const { status, body, text } = answer(errorAt(frames), { codes: true, sample4xx });
    expect([status, body.code, body.errors]).toEqual([403, 'forbidden', []]);
    expect([body.message.includes('acme'), text.includes(TEXT)]).toEqual([false, true]);
  }
});

it('hides the text after a prefix too', () => {
  expect(answer(errorAt([SDK], { message: `Acme: ${TEXT}` })).body.message).toBe('forbidden');
});

it.each([
  ["the app's frame", errorAt([SDK, APP])],
  [
    "the frame of Express 4's router",
    errorAt([SDK, 'next (/srv/node_modules/express/lib/router/index.js:1:1)']),
  ],
  ["the frame of Express 5's router", errorAt([SDK, 'next (C:\\srv\\node_modules\\router\\index.js:1:1)'])],
  ["Koa's frame", errorAt([SDK, 'dispatch (/srv/node_modules/koa-compose/index.js:1:1)'])],
  ["a bundle's frames", errorAt(['a (/var/task/index.js:1:9000)', TICK])],
  ['no frame that was running', errorAt([TICK, `async ${SDK}`])],
  ['a stack that was cut off', errorAt(Array(Error.stackTraceLimit).fill(SDK))],
  ['no frames', errorAt([])],
  ['no stack', { status: 403, message: TEXT }],
  ["a message of the app's", errorAt([], { stack: `Error: Bad key\n    at ${SDK}` })],
  ['expose: true', errorAt([SDK], { expose: true })],
  ['a class that the app trusts', errorAt([SDK]), { presets: [byClass(AcmeError)] }],
])('sends the text of an error with %s', (_, thrown, config) => {
  expect(answer(thrown, config)).toMatchObject({ status: 403, body: { message: TEXT } });
});

it('is unexpected in Sails, unless it is given to negotiate or to a 4xx response', async () => {
  const thrown = () => errorAt([SDK], { toJSON: () => ({ why: TEXT }) });
  const responses = ['serverError', 'negotiate', 'badRequest', 'notFound'];
  const app = await lift({
    routes: {
      '/thrown': async () => throwing(thrown())(),
      '/two': { action: 'two' },
      '/exit': { action: 'exit' },
      ...Object.fromEntries(responses.map((name) => [`/${name}`, (req, res) => res[name](thrown())])),
    },
    controllers: {
      moduleDefinitions: {
        two: { fn: async () => throwing(thrown())() },
        exit: { exits: { refused: { statusCode: 409 } }, fn: (inputs, exits) => exits.refused(thrown()) },
      },
    },
  });
  onTestFinished(app.lower);
  const statuses = {
    thrown: 500,
    two: 500,
    serverError: 500,
    negotiate: 403,
    badRequest: 400,
    notFound: 404,
    exit: 409,
  };
  for (const [name, status] of Object.entries(statuses)) {
    expect(await app.http('GET', `/${name}`), name).toMatchObject({
      status,
      text: expect.not.stringContaining('acme'),
    });
    expect(app.lines.at(-1), name).toEqual([
      status === 500 ? 'error' : 'debug',
      expect.stringContaining(TEXT),
    ]);
  }
});
