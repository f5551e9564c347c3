import { createRequire } from 'node:module';
import { types } from 'node:util';
import { describe, expect, it, vi } from 'vitest';
import { caught, errorWith, replyTo, responseDouble, setUp, UNEXPECTED } from '../support/doubles.mjs';
import { throwing } from '../support/hosts.mjs';

const { ErrorHandler } = setUp();

function anotherCopyOfThePackage() {
  const require = createRequire(import.meta.url);
  const loaded = Object.entries(require.cache).filter(([file]) => /error-negotiator|dist.src/.test(file));
  for (const [file] of loaded) delete require.cache[file];
  const copy = require('error-negotiator');
  Object.assign(require.cache, Object.fromEntries(loaded));
  expect(copy).not.toBe(require('error-negotiator'));
  return copy;
}

describe('an instance', () => {
  it('is a real error that keeps its status as given', () => {
    const error = new ErrorHandler('notFound');
    expect([types.isNativeError(error), error instanceof Error]).toEqual([true, true]);
    expect(error).toMatchObject({ name: 'ErrorHandler', status: 'notFound', statusCode: 404, errors: [] });
    expect(error.generateBody()).toStrictEqual({ errors: [], message: 'not_found' });
  });

  it.each([
    ['404', 404, 'not_found'],
    [200, 200, 'ok'],
    [413, 413, 'payload_too_large'],
    ['invalid', 422, 'unprocessable_entity'],
    ['teapot', 418, 'im_a_teapot'],
    [999, 999, 'error'],
  ])('answers %j with %i %s', async (given, status, message) => {
    expect(await replyTo(ErrorHandler, new ErrorHandler(given))).toEqual({
      status,
      body: { errors: [], message },
    });
  });

  it.each(['notfound', 'constructor', 101, 1000, 404.5, NaN, undefined])(
    'answers 500 and warns once for %j',
    async (status) => {
      const { ErrorHandler, records } = setUp();
      expect((await replyTo(ErrorHandler, new ErrorHandler(status, 'x'))).status).toBe(500);
      expect(records.filter(({ level }) => level === 'warn')).toHaveLength(1);
    },
  );

  it('takes an array as message and errorDetail', () => {
    expect(new ErrorHandler(422, ['max_len %s', 8])).toMatchObject({
      message: 'max_len %s',
      errorDetail: ['max_len %s', 8],
    });
  });

  it('lays code and data into the body, and nothing private', async () => {
    const data = {
      ...JSON.parse('{"__proto__":{"x":1}}'),
      message: 'no',
      errors: 'no',
      code: 'no',
      left: 2,
      toJSON: undefined,
      then() {},
    };
    const error = new ErrorHandler(503, 'down', { code: 7, data, errorDetail: 'private', cause: 'private' });
    expect((await replyTo(ErrorHandler, error)).body).toEqual({
      errors: [],
      message: 'down',
      code: 7,
      left: 2,
    });
  });

  it("lets a model's toJSON choose its public members", () => {
    const data = { password: 'private', toJSON: () => ({ id: 1 }) };
    expect(new ErrorHandler(409, 'x', { data }).generateBody()).toEqual({ errors: [], message: 'x', id: 1 });
  });

  it.each(['text', { errors: 'text' }])('refuses %j as field errors', (errors) => {
    expect(() => new ErrorHandler(400, 'x', errors)).toThrow(TypeError);
  });

  it('gives hooks a fresh body each time', async () => {
    const customizeBody = (error, body) => {
      for (const entry of body.errors) {
        entry.fields.push('extra');
        entry.message.push('extra');
      }
      body.nested.count++;
    };
    const { ErrorHandler } = setUp({ customizeBody });
    class Entry {
      fields = ['b'];
      message = ['required'];
    }
    const errors = [{ fields: ['a'], message: ['min %s', 1] }, new Entry()];
    const shared = Object.freeze(new ErrorHandler(422, 'x', { errors, data: { nested: { count: 0 } } }));
    const first = await replyTo(ErrorHandler, shared);
    expect(first.body).toMatchObject({
      errors: [{ message: ['min %s', 1, 'extra'] }, {}],
      nested: { count: 1 },
    });
    expect(await replyTo(ErrorHandler, shared)).toEqual(first);
  });

  it('sends 1,000 field errors and counts the rest', () => {
    const errors = Array.from({ length: 1005 }, () => ({ fields: ['a'], message: 'x' }));
    const body = new ErrorHandler(422, 'x', errors).generateBody();
    expect([body.errors.length, body.omittedErrors]).toEqual([1000, 5]);
  });

  it('copes with densely linked data, and shows no socket', async () => {
    const nodes = Array.from({ length: 30 }, () => ({}));
    for (const node of nodes) node.others = nodes;
    for (const node of nodes) Object.assign(node, nodes);
    const { ErrorHandler } = setUp({
      customizeBody: (error, body) => Object.assign(body, { process, self: body }),
    });
    const { status, body } = await replyTo(ErrorHandler, new ErrorHandler(409, 'x', { data: { nodes } }));
    expect([status, body.message, body.process]).toEqual([409, 'x', '[Unserializable]']);
  });

  it('has a stack from its caller for 5xx, and for others only under debug', () => {
    const limit = Error.stackTraceLimit;
    expect(new ErrorHandler(404, 'x')).toMatchObject({ trace: [], stack: 'ErrorHandler: x' });
    expect(Error.stackTraceLimit).toBe(limit);
    for (const error of [
      new ErrorHandler(500, 'a\n    at fake'),
      new (setUp({ debug: true }).ErrorHandler)(404),
    ]) {
      expect(error.trace).toHaveLength(3);
      expect(error.trace[0]).toContain('class.test.mjs');
    }
  });

  it('traces an unexpected error to where the original arose, without its text', () => {
    const { ErrorHandler } = setUp();
    const limit = Error.stackTraceLimit;
    const original = (function origin() {
      return new Error('private\n    at private');
    })();
    const error = ErrorHandler.toErrorHandler(original);
    expect(error.trace[0]).toContain('at origin');
    expect(error.stack).not.toContain('private');
    expect(ErrorHandler.toErrorHandler('no stack of its own').trace).toHaveLength(3);
    expect(Error.stackTraceLimit).toBe(limit);
  });
});

describe.each([
  [
    'another factory call',
    () => setUp({ httpCodes: { odd: 902 }, customizeBody: throwing('own hook') }).ErrorHandler,
  ],
  [
    'another copy',
    () => anotherCopyOfThePackage()({ httpCodes: { odd: 902 }, customizeBody: throwing('own hook') }),
  ],
])('an error from %s', (_, makeClass) => {
  const { ErrorHandler } = setUp({ customizeBody: (error, body) => (body.hook = 'negotiating') });

  it.each([
    ['plain', (Base) => Base, {}],
    [
      'overriding',
      (Base) =>
        class extends Base {
          #extra = 1;
          generateBody() {
            return { ...super.generateBody(), extra: this.#extra };
          }
        },
      { extra: 1 },
    ],
    [
      'async',
      (Base) =>
        class extends Base {
          async generateBody(req) {
            await null;
            return { ...super.generateBody(req), extra: 2 };
          }
        },
      { extra: 2 },
    ],
  ])("keeps its status and gets the negotiating class's hooks: %s class", async (_, extend, extra) => {
    const Foreign = extend(makeClass());
    expect(await replyTo(ErrorHandler, new Foreign('odd', 'x'))).toEqual({
      status: 902,
      body: { errors: [], message: 'x', hook: 'negotiating', ...extra },
    });
  });
});

describe('the pipeline', () => {
  it('is synchronous until a callback returns a promise, and works detached', () => {
    const { negotiate, toErrorHandler } = setUp({
      constructors: { Error: (err, req, ErrorHandler) => new ErrorHandler(409) },
      customizeBody: () => 'ignored',
      beforeResponse() {},
    }).ErrorHandler;
    const { res, replies } = responseDouble();
    expect(negotiate({}, res)(new Error())).toBeInstanceOf(Promise);
    expect(replies).toEqual([{ status: 409, body: { errors: [], message: 'conflict' } }]);
    expect(toErrorHandler(new Error()).statusCode).toBe(409);
  });

  it('answers a double each time, and survives a missing request or response', async () => {
    const { res, replies } = responseDouble();
    await ErrorHandler.negotiate(undefined, res)(new ErrorHandler(404));
    await ErrorHandler.negotiate(undefined, res)(new ErrorHandler(409));
    expect(replies.map(({ status }) => status)).toEqual([404, 409]);
    for (const broken of [undefined, {}])
      await expect(ErrorHandler.negotiate({}, broken)('x')).resolves.toBeUndefined();
  });

  it.each([
    { customizeBody: () => new Promise(() => {}) },
    { beforeResponse: () => new Promise(() => {}) },
    { constructors: { Error: () => new Promise(() => {}) } },
  ])('gives up on a callback that never settles: %o', async (config) => {
    vi.useFakeTimers();
    const pending = replyTo(setUp(config).ErrorHandler, errorWith({ status: 404 }));
    await vi.advanceTimersByTimeAsync(10_000);
    vi.useRealTimers();
    expect(await pending).toEqual({ status: 500, body: UNEXPECTED });
  });

  it('shows the original and ten causes under debug, whatever NODE_ENV says', async () => {
    let thrown = new Error('root');
    for (let depth = 0; depth < 15; depth++) thrown = new TypeError(`level ${depth}`, { cause: thrown });
    const constructors = { TypeError: (err, req, ErrorHandler) => new ErrorHandler(400) };
    const { debug } = (await replyTo(setUp({ debug: true, constructors }).ErrorHandler, thrown)).body;
    expect(debug).toMatchObject({ name: 'TypeError', message: 'level 14', stack: thrown.stack });
    expect(debug.causes.map(({ message }) => message)).toEqual(
      [13, 12, 11, 10, 9, 8, 7, 6, 5, 4].map((n) => `level ${n}`),
    );

    vi.stubEnv('NODE_ENV', 'development');
    expect((await replyTo(setUp().ErrorHandler, thrown)).body).toEqual(UNEXPECTED);
    vi.unstubAllEnvs();
  });
});

describe('mapErrors', () => {
  class Gone extends ErrorHandler {}
  class Timeout extends Error {}

  it('throws a copy with the original as its cause', async () => {
    const template = Object.freeze(
      new Gone('gone', 'x', { code: 1, errors: [{ fields: [], message: 'y' }] }),
    );
    const original = new RangeError();
    const mapped = await caught(() => ErrorHandler.mapErrors({ RangeError: template })(original));
    expect([mapped === template, mapped instanceof Gone, mapped.cause === original]).toEqual([
      false,
      true,
      true,
    ]);
    expect(mapped.generateBody()).toEqual(template.generateBody());
    mapped.status = 404;
    expect([template.cause, template.statusCode]).toEqual([undefined, 410]);
  });

  it('matches name, then code, then class, and lets a function decline', async () => {
    const map = {
      Error: () => undefined,
      42: (err) => new ErrorHandler(409, `code ${err.code}`),
      Timeout: new ErrorHandler(504),
    };
    const thrownFor = (err) => caught(() => ErrorHandler.mapErrors(map)(err));
    expect(await thrownFor(Object.assign(new Timeout(), { code: 42 }))).toMatchObject({
      message: 'code 42',
      cause: { code: 42 },
    });
    expect((await thrownFor(new Timeout())).statusCode).toBe(504);
  });

  it.each([undefined, null, 'toString', errorWith({ name: 'constructor', code: '__proto__' })])(
    'throws %j on unchanged',
    async (original) => {
      expect(await caught(() => ErrorHandler.mapErrors({})(original))).toBe(original);
    },
  );

  it.each([throwing(new Error('x')), () => 404, () => Promise.reject(new Error('x'))])(
    'logs a failing function and throws the original',
    async (mapper) => {
      const { ErrorHandler, printed } = setUp();
      const original = new Error();
      expect(await caught(() => ErrorHandler.mapErrors({ Error: mapper })(original))).toBe(original);
      expect(printed('error')).toContain("mapErrors' Error failed");
    },
  );
});
