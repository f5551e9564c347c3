import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import defaultPonds, { createPonds, dispatch, errors, ponds, PublicError } from 'error-negotiator/ponds';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { replyTo, responseDouble, setUp, UNEXPECTED } from '../support/doubles.mjs';
import { expresses, listen, request, throwing } from '../support/hosts.mjs';

const POND = {
  data: (data, req, res) => res.json({ data }),
  error: (err, req, res) => res.json({ error: err }),
};
const SERVER = { error: errors.Server };

describe.each(expresses)('on $name', ({ express }) => {
  async function visit(handler, { pond, transforms = {}, ...options } = {}) {
    const context = setUp();
    const registry = createPonds({ ErrorHandler: context.ErrorHandler });
    registry.set('api', { ...POND, ...pond });
    const app = express().use(express.json()).all('/', handler).use(registry.get('api'));
    registry.transform(transforms);
    return { ...context, reply: await request(await listen(app), options) };
  }

  it.each([[{ id: 1 }], [[]], [null], [0], [false], [''], ['route'], ['router'], [{ status: 404 }]])(
    'delivers %j as data',
    async (data) => {
      for (const route of [() => data, async () => data]) {
        const { reply, records } = await visit(dispatch(route));
        expect([reply.status, reply.body, records]).toEqual([200, { data }, []]);
      }
    },
  );

  it('takes values straight from next', async () => {
    expect((await visit((req, res, next) => next({ a: 1 }))).reply.body).toEqual({ data: { a: 1 } });
    expect((await visit((req, res, next) => next(new Error('private text')))).reply.body).toEqual(SERVER);
  });

  it('heeds a status that the route set before it failed', async () => {
    const { reply, printed } = await visit((req, res, next) =>
      next(new Error('private text', res.status(401))),
    );
    expect([reply.status, reply.body.error.id]).toEqual([401, 'unauthorized']);
    expect(printed('error')).toContain('private text');
  });

  it('leaves OPTIONS to Express, and a stream to its route', async () => {
    const registry = createPonds();
    registry.set('api', POND);
    const stream = (req, res, next) => (res.write('a'), next(), setTimeout(() => res.end('b'), 5));
    const origin = await listen(express().get('/', stream).use(registry.get('api')));
    expect(await request(origin)).toMatchObject({ text: 'ab', complete: true });
    expect((await request(origin, { method: 'OPTIONS' })).headers.allow).toMatch(/GET/);
  });

  it('moves on after undefined, to NotFound in the end', async () => {
    expect((await visit([dispatch(() => {}), dispatch(() => 2)])).reply.body).toEqual({ data: 2 });
    const { reply } = await visit(dispatch(() => {}));
    expect([reply.status, reply.body]).toEqual([404, { error: errors.NotFound }]);
  });

  it.each([
    ['and returned nothing', (req, res) => void res.send('own')],
    ['and returned res', (req, res) => res.send('own')],
    ['and returned data', (req, res) => (res.send('own'), 1)],
    ['by a pipe', (req, res) => Readable.from(['own']).pipe(res)],
  ])('leaves a route that answered %s', async (_, route) => {
    const { reply, records } = await visit(dispatch(route));
    expect([reply.text, reply.complete, records]).toEqual(['own', true, []]);
  });

  it('gives error a PublicError, with res at its status', async () => {
    const error = vi.fn((err, req, res) => res.end());
    const own = new PublicError(errors.Unauthorized, { info: { a: 1 } });
    expect((await visit(dispatch(throwing(own)), { pond: { error } })).reply.status).toBe(401);
    await visit(dispatch(throwing('text')), { pond: { error } });
    expect(error.mock.calls[0][0]).toBe(own);
    expect(error.mock.calls[1][0]).toBeInstanceOf(PublicError);
    expect(error.mock.calls[1][0].child).toBe('text');
  });

  it('resolves bad JSON and an ErrorHandler', async () => {
    const options = {
      method: 'POST',
      body: '{"pw":s3cret}',
      headers: { 'content-type': 'application/json' },
    };
    expect((await visit(() => {}, options)).reply.body).toEqual({
      error: { id: 'bad_request', message: 'invalid_json', status: 400 },
    });

    const fields = [{ fields: ['a'], message: 'required' }];
    const ours = new (setUp().ErrorHandler)(422, 'bad', { code: 7, errors: fields, data: { b: 1 } });
    expect((await visit(dispatch(throwing(ours)))).reply.body).toEqual({
      error: { id: '7', message: 'bad', status: 422, info: { errors: fields, b: 1 } },
    });
  });

  it('runs transforms, async too, and shows error the raw value', async () => {
    const transforms = {
      data: async (data) => [data],
      error: async (err) => new PublicError(errors.RequestValidation, { info: err }),
    };
    const data = await visit(
      dispatch(() => 0),
      { transforms },
    );
    expect(data.reply.body).toEqual({ data: [0] });
    const failure = await visit(dispatch(throwing('raw')), { transforms });
    expect([failure.reply.status, failure.reply.body.error.info]).toEqual([400, 'raw']);
  });

  const failures = [throwing(new Error('handler failed')), () => Promise.reject(new Error('handler failed'))];
  it.each(
    failures.flatMap((fail) => [
      { pond: { data: fail } },
      { transforms: { data: fail } },
      { transforms: { data: throwing('first'), error: fail } },
    ]),
  )('sends a failure of %o to error', async (options) => {
    const { reply, printed } = await visit(
      dispatch(() => 1),
      options,
    );
    expect([reply.status, reply.body]).toEqual([500, SERVER]);
    expect(printed('error')).toContain('handler failed');
  });

  it.each(failures)('gives the plain 500 when error fails', async (error) => {
    const { reply, printed } = await visit(dispatch(throwing(new Error('original'))), { pond: { error } });
    expect([reply.status, reply.body]).toEqual([500, UNEXPECTED]);
    expect(printed('error')).toMatch(/original[^]*handler failed/);
  });

  it.each([
    ['later', (err, req, res) => void setTimeout(() => res.send('whole'), 20)],
    ['after an await', (err, req, res) => sleep(5).then(() => res.send('whole'))],
    ['in two parts', (err, req, res) => void (res.write('who'), setTimeout(() => res.end('le'), 20))],
  ])('lets error answer %s', async (_, error) => {
    const { reply } = await visit(
      dispatch(() => {}),
      { pond: { error } },
    );
    expect([reply.status, reply.text, reply.complete]).toEqual([404, 'whole', true]);
  });

  it('cuts the reply when a handler fails halfway', async () => {
    const fail = (value, req, res) => (res.write('half'), Promise.reject(new Error('halfway')));
    expect(
      (
        await visit(
          dispatch(() => 1),
          { pond: { data: fail } },
        )
      ).reply.complete,
    ).toBe(false);
    expect(
      (
        await visit(
          dispatch(() => {}),
          { pond: { error: fail } },
        )
      ).reply.complete,
    ).toBe(false);
  });
});

it('gives the plain 500 when error never answers, and lets data take its time', async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const registry = createPonds({ ErrorHandler: setUp().ErrorHandler });
  const data = (value, req, res) =>
    new Promise((done) => setTimeout(done, 60_000)).then(() => res.status(200).json(value));
  registry.set('api', { data, error() {} });

  const [silent, slow] = [responseDouble(), responseDouble()];
  registry.get('api', false)(new Error('x'), {}, Object.assign(silent.res, { headersSent: false, on() {} }));
  registry.get('api', false)(1, {}, slow.res);
  await vi.advanceTimersByTimeAsync(60_000);
  expect([silent.replies, slow.replies]).toEqual([
    [{ status: 500, body: UNEXPECTED }],
    [{ status: 200, body: 1 }],
  ]);
});

describe('a registry', () => {
  it('shares nothing with another', () => {
    const own = createPonds();
    own.set('mine', POND);
    expect([own.exists('mine'), ponds.exists('mine'), own.exists('toString')]).toEqual([true, false, false]);
    expect(defaultPonds).toBe(ponds);
  });

  it('gives both handlers, or the final one', () => {
    const own = createPonds();
    own.set('api', POND);
    expect(own.get('api').map((handler) => handler.length)).toEqual([3, 4]);
    expect(own.get('api', false)).toHaveLength(4);
    expect(() => own.get('apy')).toThrow(/"apy".*"api"/);
  });

  it('replaces only the transforms it is given', () => {
    const own = createPonds({ ErrorHandler: setUp().ErrorHandler });
    own.set('api', POND);
    own.transform({ data: () => 'first', error: () => new PublicError(errors.Database) });
    own.transform({ data: () => 'second' });
    const bodies = [1, new Error()].map((value) => {
      const { res, replies } = responseDouble();
      own.get('api', false)(value, {}, res);
      return replies[0].body;
    });
    expect(bodies).toEqual([{ data: 'second' }, { error: errors.Database }]);
  });

  it.each([
    [() => ponds.set('a', { data() {} }), /a\.error must be a function/],
    [() => ponds.transform({ eror() {} }), /"eror".*"error"/],
    [() => createPonds({ ErrorHandler: Error }), /made by createErrorHandler/],
    [() => dispatch.all({ list: undefined }), /\.list must be a function/],
  ])('refuses bad set-up at once: %#', (action, message) => expect(action).toThrow(message));
});

it('dispatch.all wraps each member', () => {
  const handlers = dispatch.all({ one: () => 1, two: () => 2 });
  const next = vi.fn();
  for (const handler of Object.values(handlers)) handler({}, {}, next);
  expect([Object.keys(handlers), next.mock.calls]).toEqual([
    ['one', 'two'],
    [[1], [2]],
  ]);
});

it('dispatch.all passes other members through', () => {
  const routes = dispatch.all({
    pageSize: 20,
    cache: null,
    list() {
      return this.pageSize;
    },
  });
  const next = vi.fn();
  routes.list({}, {}, next);
  expect([routes.pageSize, routes.cache, next.mock.calls]).toEqual([20, null, [[20]]]);
});

describe('PublicError', () => {
  const bug = new Error('private text');
  const lowest = new PublicError(errors.Database, { err: bug });
  const error = new PublicError(
    { id: 'some_long_id', message: 'Text', status: 409 },
    { info: { a: 1 }, err: new PublicError(undefined, { err: lowest }) },
  );

  it('knows its chain, and never shows it', () => {
    expect([error.pascalId, error.child.id]).toEqual(['someLongId', 'server']);
    expect(error.cause).toBe(error.child);
    expect(error.first).toBe(lowest);
    expect(lowest.first).toBe(lowest);
    expect(JSON.stringify(error)).toBe('{"id":"some_long_id","message":"Text","status":409,"info":{"a":1}}');
    expect(Object.keys(error)).toEqual(['id', 'status', 'info']);
  });

  it('is understood by negotiate', async () => {
    const { ErrorHandler, printed } = setUp();
    expect(await replyTo(ErrorHandler, error)).toEqual({
      status: 409,
      body: { errors: [], message: 'Text', code: 'some_long_id', a: 1 },
    });
    expect((await replyTo(ErrorHandler, lowest)).body.message).toBe('Database error');
    expect(printed('error')).toContain('private text');
    expect((await replyTo(ErrorHandler, new PublicError(undefined, { info: [1] }))).body.info).toEqual([1]);
  });
});
