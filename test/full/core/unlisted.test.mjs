// The stack tells an SDK that we do not list from the app's own code and from its middleware.
import { STATUS_CODES } from 'node:http';
import { setImmediate as later } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { caught, setUp } from '../../support/doubles.mjs';
import { expresses, listen, request, throwing } from '../../support/hosts.mjs';
import { answer } from '../../support/logged.mjs';
import { middlewareErrors } from '../support/corpus/middleware-errors.mjs';
import { guardConnections, REFUSAL, refusing } from '../support/sdks.mjs';
import { UNLISTED_SDKS } from '../support/unlisted.mjs';

const strayed = guardConnections();

describe.each(Object.entries(UNLISTED_SDKS))('%s', (_, call) => {
  it.each([401, 403])("sends no text of a mock's %i, and logs it", async (status) => {
    const error = await caught(async () => call(await listen(refusing(status))));
    expect(strayed).toEqual([]);
    for (const config of [{}, { codes: true }, { sample4xx: false }]) {
      const { body, text } = answer(error, config);
      expect(JSON.stringify(body)).not.toMatch(new RegExp(`${REFUSAL}|bad_key`));
      expect(body.message).not.toBe(error.message);
      expect(text).toContain(error.message.split('\n')[0]);
    }
  });
});

it("keeps the status and the words of middleware's refusals", async () => {
  for (const { name, error, status, words } of await middlewareErrors())
    expect.soft(answer(error), name).toMatchObject({
      status,
      body: {
        message: name.includes('xml')
          ? 'bad_request'
          : expect.stringContaining(words ?? STATUS_CODES[status]),
      },
    });
});

describe.each(expresses)('$name', ({ express }) => {
  class NotFound extends Error {
    status = 404;
  }
  const own = () => Object.assign(new Error('No such order'), { status: 404 });

  it.each([
    ['at once', () => throwing(own())()],
    ['of its own class', () => throwing(new NotFound('No such order'))()],
    ['after an await', (req, res, next) => (async () => throwing((await later(), own()))())().catch(next)],
    ['in a timer', (req, res, next) => setTimeout(() => next(own()))],
    ["in a package's callback", (req, res, next) => express.json()(req, res, () => next(own()))],
  ])("sends the app's own error, made %s", async (_, route) => {
    const origin = await listen(express().use(route, setUp().ErrorHandler.middleware()));
    const sent = { method: 'POST', body: '{}', headers: { 'content-type': 'application/json' } };
    expect(await request(origin, sent)).toMatchObject({ status: 404, body: { message: 'No such order' } });
  });
});
