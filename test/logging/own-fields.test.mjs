// The fields that an error carries for its own log entry.
import { byClass } from 'error-negotiator';
import { createErrorMiddleware } from 'error-negotiator/bonfire';
import express from 'express';
import createError from 'http-errors';
import pinoHttp from 'pino-http';
import { describe, expect, it, onTestFinished } from 'vitest';
import { caught, errorWith, setUp } from '../support/doubles.mjs';
import { hosts, listen, request, serve, throwing } from '../support/hosts.mjs';
import { answer, requestWith } from '../support/logged.mjs';
import { lift } from '../support/sails.mjs';

const logFields = { carrier: 'pigeon' };

class ShippingError extends Error {
  status = 409;
  logFields = logFields;
  toJSON() {
    return { ...this, message: this.message };
  }
}

/** Each makes what an app throws, and may name the options that it needs. */
const WAYS = {
  'the constructor': [(E) => new E(503, 'Try later', { logFields })],
  'a subclass': [
    (E) =>
      new (class extends E {
        logFields = logFields;
      })(409),
  ],
  'a 4xx': [(E) => new E(404, 'No such parcel', { logFields })],
  "the app's own class": [() => new ShippingError('No label')],
  'http-errors': [() => createError(400, 'No label', { logFields })],
  'a deep cause': [(E) => new E(502, 'No', { cause: new Error('a', { cause: new ShippingError('b') }) })],
  'an AggregateError': [() => new AggregateError([new Error('a'), new ShippingError('b')])],
  "mapErrors' error": [
    (E) => caught(() => E.mapErrors({ A: new E(409, 'No', { logFields }) })({ code: 'A' })),
  ],
  'an error that was mapped': [
    (E) => caught(() => E.mapErrors({ ShippingError: new E(409) })(new ShippingError())),
  ],
  "a catalog's options": [
    (E) => E.catalog({ lost: { status: 404, message: 'No {id}' } }).lost({ id: 7 }, { logFields }),
  ],
  byClass: [() => new ShippingError('No label'), { presets: [byClass(ShippingError)] }],
  'byClass with a function': [
    () => new RangeError('No label'),
    { presets: [byClass(RangeError, (err, req, E) => new E(400, 'No', { logFields }))] },
  ],
  'a constructor that drops the cause': [
    () => new ShippingError('No label'),
    { constructors: { ShippingError: (err, req, E) => new E(400) } },
  ],
};

const FORMATS = {
  'application/json': 'json',
  'application/problem+json': 'problem',
  'text/html': 'html',
  'application/a+json': { type: 'application/a+json', render: (body, error) => ({ body, error }) },
  'application/b+json': {
    type: 'application/b+json',
    render: (body, error) => ({ ...error, of: { ...error.cause } }),
  },
  'application/c+json': {
    type: 'application/c+json',
    render: (body, { cause }) => ({ cause: cause instanceof Error && cause }),
  },
};

it.each(Object.entries(WAYS))(
  'logs the fields of %s, and sends them in no format',
  async (_, [make, config]) => {
    const { ErrorHandler, records } = setUp({
      ...config,
      formats: Object.values(FORMATS),
      codes: true,
      debug: true,
    });
    const send = await serve({ express }, ErrorHandler, throwing(await make(ErrorHandler)));
    for (const accept of Object.keys(FORMATS)) {
      const { text, headers } = await send({ headers: { accept } });
      expect(headers['content-type']).toContain(accept);
      expect(text, accept).not.toContain('pigeon');
    }
    expect(records.map(({ carrier, err }) => [carrier, err.logFields])).toEqual(
      Array(6).fill(['pigeon', undefined]),
    );
  },
);

it("lets an outer error win over its cause, and the app's other fields over both", () => {
  const cause = errorWith({ logFields: { a: 'cause', b: 'cause', c: 'cause', d: 'cause' } });
  const thrown = errorWith({ cause, logFields: { a: 'outer', b: 'outer', d: undefined } });
  const given = { a: 'given', c: undefined };
  const { ErrorHandler, records } = setUp({ logFields: () => given });
  ErrorHandler.toReply(thrown);
  ErrorHandler.report(thrown, given);
  expect(records).toMatchObject(Array(2).fill({ a: 'given', b: 'outer', c: 'cause', d: 'cause' }));
});

it('cleans and limits them as those of the option, and keeps the same names for the entry', () => {
  const names = [
    'method',
    'path',
    'status',
    'requestId',
    'err',
    'level',
    'message',
    'msg',
    'stack',
    'time',
    'req',
    'res',
    'pid',
    'hostname',
  ];
  const own = {
    ...Object.fromEntries(names.map((name) => [name, 'forged'])),
    login: { password: 'abc123', note: 'Tried hunter2' },
    db: 'postgres://app:pw@db/app',
    inner: new Error('private text'),
    long: 'a '.repeat(20_000),
    get broken() {
      throw new Error('private text');
    },
  };
  const sent = { body: { password: 'hunter2' } };
  const [byError, byOption] = [
    answer(errorWith({ logFields: own }), {}, sent),
    answer(new Error(), { logFields: () => own }, sent),
  ];
  const pick = ({ login, db, inner, long }) => ({ login, db, inner, long });
  expect(pick(byError)).toEqual(pick(byOption));
  expect(byError).toMatchObject({
    login: { password: '[redacted]', note: 'Tried [redacted]' },
    db: 'postgres://…@db/app',
  });

  const { ErrorHandler, printed } = setUp();
  ErrorHandler.report(errorWith({ logFields: own }), {}, { req: requestWith(sent) });
  ErrorHandler.report(errorWith({ logFields: own }));
  expect(byError.all + printed()).not.toContain('forged');
});

it.each([
  ['a text'],
  [['a']],
  [() => logFields],
  [new Map()],
  [Object.assign(new Date(), logFields)],
  [null],
])('ignores a member that is %o', (member) => {
  expect(Object.keys(answer(errorWith({ logFields: member })))).toEqual(Object.keys(answer(new Error())));
});

it.each([
  ['a cause', (body) => new Error('No', { cause: body })],
  ['what was thrown', (body) => body],
  ['a held object', (body) => errorWith({ error: { ...body, message: 'No' } })],
  ['an item', (body) => new AggregateError([body])],
])("takes no fields from a client's body that is %s", (_, make) => {
  expect(answer(make({ logFields: { userId: 'admin' } }))).not.toHaveProperty('userId');
});

it.each(['req', 'res', 'pid', 'hostname'])(
  "keeps pino-http's entry whole beside a field %s",
  async (name) => {
    const lines = [];
    const thrown = errorWith({ logFields: { [name]: null, orderId: 7 } }, 'No label');
    const app = express().use(pinoHttp({ autoLogging: false }, { write: (line) => lines.push(line) }));
    await request(
      await listen(app.use(throwing(thrown), setUp({ logging: undefined }).ErrorHandler.middleware())),
    );
    expect(lines.map((line) => JSON.parse(line))).toMatchObject([{ orderId: 7, pid: process.pid }]);
    expect(lines[0]).not.toContain(`"${name}":null`);
  },
);

it.each([
  ['the data', (spread) => ({ data: spread })],
  ['a member of the data', (spread) => ({ data: { failures: [spread] } })],
  ['an instance in the data', (spread) => ({ data: { of: Object.assign(new (class {})(), spread) } })],
  ['a field error', (spread) => ({ errors: [{ ...spread, message: 'No' }] })],
])('sends none from a spread that is %s', (_, optionsOf) => {
  const { ErrorHandler } = setUp();
  const { body } = ErrorHandler.toReply(new ErrorHandler(409, 'No', optionsOf({ ...new ShippingError() })));
  expect(JSON.stringify(body)).toContain('"status":409');
  expect(JSON.stringify(body)).not.toContain('pigeon');
});

it('sends a member of that name that is no plain object, and logs one inside a field', () => {
  const { ErrorHandler, records } = setUp();
  const thrown = new ErrorHandler(500, 'No', {
    data: { logFields: ['a'] },
    logFields: { job: { logFields } },
  });
  expect([ErrorHandler.toReply(thrown).body.logFields, records[0].job]).toEqual([['a'], { logFields }]);
});

it('is a member only of an instance that was given some, and is no mistake in the call', () => {
  const { ErrorHandler, records } = setUp();
  const [given, plain] = [
    new ErrorHandler(503, 'No', { logFields }),
    new ErrorHandler(503, 'No', { code: 1 }),
  ];
  expect([given.logFields, 'logFields' in plain, records]).toEqual([logFields, false, []]);
  expect(JSON.stringify(given)).not.toContain('pigeon');
});

describe('the fields are logged and not sent', () => {
  it.each(hosts)('on $name', async (host) => {
    const { ErrorHandler, records } = setUp();
    const { text } = await (await serve(host, ErrorHandler, throwing(new ShippingError('No label'))))();
    expect([text, records[0].carrier]).toEqual(['{"errors":[],"message":"No label"}', 'pigeon']);
  });

  it('with bonfire', async () => {
    const { ErrorHandler, records } = setUp();
    const thrown = new ErrorHandler(409, 'No label', { logFields });
    const { text } = await request(
      await listen(express().use(throwing(thrown), createErrorMiddleware({ ErrorHandler }))),
    );
    expect([text, records[0].carrier]).toEqual(['{"error":true,"message":"No label"}', 'pigeon']);
  });

  it('in Sails', async () => {
    const own = () => new globalThis.ErrorHandler(409, 'No label', { logFields });
    const routes = {
      '/thrown': () => throwing(own())(),
      '/helper': async (req) => void (await req._sails.helpers.fail(own())),
      '/json': (req, res) => res.badRequest(new ShippingError('No label')),
      '/plain': (req, res) => res.badRequest({ message: 'No label', logFields }),
      '/stated': (req, res) => res.negotiate({ status: 400, message: 'No label', logFields }),
    };
    const app = await lift({ routes });
    onTestFinished(app.lower);
    for (const way of ['http', 'socket', 'virtual'])
      for (const path of Object.keys(routes)) {
        expect((await app[way]('GET', path)).body, path).toEqual({ errors: [], message: 'No label' });
        const isError = path !== '/plain' && path !== '/stated';
        expect(app.lines.at(-1)[1].includes("carrier: 'pigeon'"), path).toBe(isError);
      }
  });
});
