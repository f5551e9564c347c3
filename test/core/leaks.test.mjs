// An error with a secret in its configuration, stack and cause, put anywhere in any argument of any entry point.
import { format } from 'node:util';
import axios from 'axios';
import { createErrorMiddleware, dispatchError } from 'error-negotiator/bonfire';
import { createPonds, errors, PublicError } from 'error-negotiator/ponds';
import fc from 'fast-check';
import got from 'got';
import createError from 'http-errors';
import superagent from 'superagent';
import { expect, it } from 'vitest';
import { caught, replyTo, setUp } from '../support/doubles.mjs';
import { listen } from '../support/hosts.mjs';

const MARKER = 'm4rker';

async function markedValues() {
  const origin = await listen((req, res) => res.writeHead(401).end());
  const headers = { authorization: `Bearer ${MARKER}` };
  const real = await Promise.all([
    caught(() => axios.get(origin, { headers, proxy: false })),
    caught(() => got(origin, { headers })),
    caught(() => superagent.get(origin).set(headers)),
    Object.assign(new Error('failed'), { config: { headers }, cause: { token: MARKER } }),
    Object.assign(new AggregateError([{ token: MARKER }]), { toJSON: () => MARKER }),
  ]);
  for (const error of real) error.stack = `Error: failed\n    at ${MARKER} (/app/a.js:1:1)`;
  const [fromAxios, fromGot, fromSuperagent] = real;
  const parts = [
    fromAxios.toJSON(),
    { ...fromAxios },
    { ...fromGot },
    fromAxios.response,
    fromSuperagent.response,
  ];
  return [...real, ...parts];
}

class Box {
  constructor(value) {
    this.value = value;
  }
}
const WRAPPERS = [
  (value) => ({ value }),
  (value) => [value],
  (value) => ['text %s', value],
  (value) => new Box(value),
  (value) => ({ toJSON: () => ({ value }) }),
  (value) => Object.assign(Object.create(null), { value, big: 1n }),
  (value) => ({ fields: ['a'], message: value }),
];

const ARGUMENTS = [
  (value) => value,
  (value, E) => new E(value),
  (value, E) => new E(502, value),
  (value, E) => new E(400, ['key %s', value]),
  (value, E) => new E(400, 'x', [value]),
  (value, E) => new E(400, 'x', [], ['key %o', value]),
  ...['data', 'code', 'headers', 'cause', 'errorDetail'].map(
    (key) => (value, E) => new E(400, 'x', { [key]: value }),
  ),
  (value, E) => new E(400, 'x', { data: { inner: new E(400, 'y', [value]) } }),
  (value, E) => E.catalog({ a: { status: 400, message: '{value}' } }).a({ value }, { data: value }),
  (value) => createError(400, 'x', { value, errors: [value], code: value }),
  (value) => new PublicError(errors.NotFound, { info: value }),
  (value) => new PublicError({ id: value, message: value, status: 400 }, { err: value }),
  (value) => new PublicError(value),
  (value) => caught(() => dispatchError('400 | x', value)),
  (value) => Object.assign(new Error('x'), { statusHTTP: 400, errorCode: value, extraData: value }),
];

const inspected = {
  type: 'text/plain',
  render: (body) => format('%o', JSON.parse(JSON.stringify(body, bigints))),
};
const bigints = (key, value) => (typeof value === 'bigint' ? 0 : value);

const ENTRIES = [
  (E, thrown, req, res) => E.negotiate(req, res)(thrown),
  (E, thrown, req, res) => E.middleware()(thrown, req, res),
  (ErrorHandler, thrown, req, res) => createErrorMiddleware({ ErrorHandler })(thrown, req, res),
  ...[(err) => err, ({ id, message, status, info }) => ({ id, message, status, info })].map(
    (shape) => (ErrorHandler, thrown, req, res) => {
      const ponds = createPonds({ ErrorHandler });
      ponds.set('a', { data: () => res.end(''), error: (err) => res.json(shape(err)) });
      return ponds.get('a', false)(thrown, req, res);
    },
  ),
];

it("never shows an error's secret", async () => {
  const values = await markedValues();
  const indexIn = (list) => fc.nat(list.length - 1);
  const cases = fc.record({
    value: indexIn(values),
    wrappers: fc.array(indexIn(WRAPPERS), { maxLength: 3 }),
    argument: indexIn(ARGUMENTS),
    entry: indexIn(ENTRIES),
    shownAs: fc.constantFrom('json', 'problem', 'html', inspected),
    translate: fc.constantFrom(undefined, (key, args) => format(key, ...args)),
    hook: fc.constantFrom('none', 'customizeBody', 'beforeResponse'),
  });

  await fc.assert(
    fc.asyncProperty(cases, async ({ value, wrappers, argument, entry, shownAs, translate, hook }) => {
      const wrapped = wrappers.reduce((inner, index) => WRAPPERS[index](inner), values[value]);
      const hooks = hook !== 'none' &&
        values[value] instanceof Error && { [hook]: (error, body) => (body.x = wrapped) };
      const { ErrorHandler } = setUp({ logging: false, formats: [shownAs], translate, ...hooks });
      const sent = [];
      const res = {
        status: () => res,
        setHeader: (name, header) => sent.push(header),
        json: (body) => res.end(JSON.stringify(body)),
        end: (text) => sent.push(`body: ${text}`),
      };
      await ENTRIES[entry](
        ErrorHandler,
        await ARGUMENTS[argument](wrapped, ErrorHandler),
        { headers: {} },
        res,
      );
      expect(sent.join()).toContain('body: ');
      expect(sent.join()).not.toContain(MARKER);
    }),
    { seed: 11, numRuns: 12_000 },
  );
});

it('takes an error given as the message for the cause', async () => {
  const [cause] = await markedValues();
  const { ErrorHandler, printed } = setUp();
  const error = new ErrorHandler(502, cause);
  expect(error.cause).toBe(cause);
  expect(await replyTo(ErrorHandler, error)).toEqual({
    status: 502,
    body: { errors: [], message: 'bad_gateway' },
  });
  expect(printed('error')).toContain('status code 401');
});

it('leaves of an error in a body its name and code, and all else as it was', async () => {
  const [cause] = await markedValues();
  const { ErrorHandler } = setUp({
    customizeBody: (error, body) => (body.shown = { message: 'm', stack: cause.stack }),
  });
  const data = { cause, at: new Date(0), next: { method: 'PUT', url: '/a', headers: { a: 'b' } } };
  expect((await replyTo(ErrorHandler, new ErrorHandler(502, 'x', { data }))).body).toEqual({
    errors: [],
    message: 'x',
    cause: { name: 'AxiosError', code: 'ERR_BAD_REQUEST' },
    at: '1970-01-01T00:00:00.000Z',
    next: data.next,
    shown: { message: 'm', stack: cause.stack },
  });
});
