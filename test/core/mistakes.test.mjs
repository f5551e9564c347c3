// A mistake in calling us hangs no request, loses no error, and shows the right call.
import { describe, expect, it } from 'vitest';
import { replyTo, setUp } from '../support/doubles.mjs';
import { expresses, listen, request, throwing } from '../support/hosts.mjs';
import { says } from '../support/presets.mjs';

describe.each(expresses)('on $name', ({ express }) => {
  const bug = throwing(new Error('the original'));

  it.each([
    [(E) => [bug, E.middleware], 500, /app.use\(ErrorHandler.middleware\(\)\)[^]*the original/],
    [(E) => [E.middleware], 404, /app.use\(ErrorHandler.middleware\(\)\)/],
    [(E) => [express.Router().use(bug, E.middleware)], 500, /ErrorHandler.middleware\(\)[^]*the original/],
    [(E) => [E.notFound], 404, /app.use\(ErrorHandler.notFound\(\)\)[^]*route_not_found/],
    [(E) => [express.Router().use(E.notFound)], 404, /ErrorHandler.notFound\(\)/],
    [(E) => [(req, res, next) => next(E.notFound()), E.middleware()], 500, /Write new ErrorHandler\(404/],
    [(E) => [(req, res, next) => next(E.notFound), E.middleware()], 500, /Write new ErrorHandler\(404/],
    [(E) => [() => throwing(E.notFound('No user'))(), E.middleware()], 500, /Write new ErrorHandler\(404/],
    [(E) => [throwing(E.catalog({ gone: { status: 410 } }).gone), E.middleware()], 500, /catalog's gone\(\)/],
    [
      (E) => [bug, (err, req, res, _next) => E.negotiate(err, req, res)],
      500,
      /negotiate\(req, res\)[^]*the original/,
    ],
  ])('%s', async (mount, status, told) => {
    const { ErrorHandler, printed } = setUp();
    const origin = await listen(express().use(...mount(ErrorHandler)));
    expect((await request(origin, { signal: AbortSignal.timeout(60_000) })).status).toBe(status);
    expect(printed()).toMatch(told);
  });

  it.each(['middleware', 'notFound', 'negotiate'])(
    'tells of app.use(%s) at start-up, with the line',
    (name) => {
      const { ErrorHandler, records } = setUp();
      express().use(ErrorHandler[name]);
      expect(records).toMatchObject([{ level: 'warn', text: expect.stringContaining('mistakes.test.mjs') }]);
    },
  );

  it('says nothing of the right calls', () => {
    const { ErrorHandler, records } = setUp();
    express().use(ErrorHandler.notFound(), ErrorHandler.middleware());
    expect(records).toEqual([]);
  });
});

it.each([new Error('the original'), 'the original'])(
  'logs .catch(negotiate) with the right call and %s',
  async (thrown) => {
    const { ErrorHandler, printed } = setUp();
    await Promise.reject(thrown).catch(ErrorHandler.negotiate);
    expect(printed('error')).toMatch(/\.catch\(negotiate\(req, res\)\)[^]*the original/);
  },
);

it('does not swallow an error in .catch(mapErrors)', async () => {
  const { ErrorHandler, printed } = setUp();
  await expect(Promise.reject(new Error('the original')).catch(ErrorHandler.mapErrors)).rejects.toThrow(
    'the original',
  );
  expect(printed('warn')).toContain('mapErrors(map)');
});

describe('the constructor', () => {
  const cause = new Error('private text');

  it.each([
    [[502, 'failed', cause], says(502, 'failed'), cause],
    [[cause], says(500, 'internal_server_error'), cause],
    [[cause, 'failed'], says(500, 'failed'), cause],
    [[500, { cause }], says(500, 'internal_server_error'), cause, /options come after the message/],
    [['No user', 404], says(404, 'No user'), undefined, /status comes before the message/],
    [[400, 7], says(400, '7'), undefined, /must be a string/],
    [[422, 'bad', { qty: ['is blank'] }], says(422, 'bad'), undefined, /none of the options/],
  ])('takes %j', async (args, reply, behind, warning = /^$/) => {
    const { ErrorHandler, printed } = setUp();
    const error = new ErrorHandler(...args);
    expect([await replyTo(ErrorHandler, error), error.cause]).toEqual([reply, behind]);
    expect(printed('warn')).toMatch(warning);
  });
});

it.each([
  (sent) => ({
    status(code) {
      return (sent.push(code), this);
    },
    send: (body) => sent.push(body),
  }),
  (sent) => ({ status: (code) => (sent.push(code), { send: (body) => sent.push(body) }) }),
  (sent) => ({ status: (code) => (sent.push(code), { json: (body) => sent.push(body) }) }),
  (sent) => ({ status: (code) => void sent.push(code), send: (body) => sent.push(body) }),
])('answers the double %#', async (make) => {
  const { ErrorHandler } = setUp();
  const sent = [];
  await ErrorHandler.negotiate({}, make(sent))(new ErrorHandler(404));
  expect(sent).toEqual([404, { errors: [], message: 'not_found' }]);
});
