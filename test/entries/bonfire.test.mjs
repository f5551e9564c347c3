import {
  createErrorMiddleware,
  dispatchError,
  DispatchErrorCustom,
  errorMiddleware,
} from 'error-negotiator/bonfire';
import { errors, PublicError } from 'error-negotiator/ponds';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { replyTo, responseDouble, setUp } from '../support/doubles.mjs';
import { expresses, listen, request } from '../support/hosts.mjs';

const DEFAULT_MESSAGE = 'Something is wrong 🔥';

function thrownBy(dispatcher, ...args) {
  try {
    dispatcher(...args);
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown');
}

function parts(input, dispatcher = dispatchError) {
  const { statusHTTP, message, errorCode } = thrownBy(dispatcher, input);
  return [statusHTTP, message, errorCode];
}

describe('the string', () => {
  it.each([
    ['422 | Email is missing (8749)', 422, 'Email is missing', 8749],
    ['404 | a | b', 404, 'a | b', 0],
    ['404=>a -> b', 404, 'a -> b', 0],
    ['  404\t->\n gone (  891 ) ', 404, 'gone', 891],
    ['400 | Row (3) is bad (12)', 400, 'Row (3) is bad', 12],
    ['400 | Failed (12). Try (again)', 400, 'Failed. Try (again)', 12],
    ['400 | (12) first', 400, 'first', 12],
    ['400 | long (12345678901234567890)', 400, 'long', '12345678901234567890'],
    ['500 |', 500, DEFAULT_MESSAGE, 0],
    ['a | b (7)', 200, 'a | b', 7],
    ['404 Not Found | no user', 404, 'no user', 0],
    ['404 a => b | c', 404, 'b | c', 0],
    ['401 Unauthorized', 401, '401 Unauthorized', 0],
    ['403: Forbidden (7)', 403, '403: Forbidden', 7],
    ['404', 404, '404', 0],
    ['100 seats are left', 200, '100 seats are left', 0],
    ['500.25 is too much', 200, '500.25 is too much', 0],
    ['300ms is too slow', 200, '300ms is too slow', 0],
    ['2024 | a year', 200, '2024 | a year', 0],
    [undefined, 200, DEFAULT_MESSAGE, 0],
  ])('%j is %i, %j, %j', (input, ...expected) => expect(parts(input)).toEqual(expected));

  it('gives back whatever was put in', () => {
    const space = fc.string({ unit: fc.constantFrom(' ', '\t', '\n', '\u00a0'), maxLength: 3 });
    const awkward = fc.constantFrom(
      '|',
      '=>',
      '->',
      '(',
      ')',
      '(12)',
      '[3]',
      '\n',
      '\r\n',
      ' ',
      '404',
      'ñ',
      '错误',
      'خطأ',
      '🔥',
      '$&',
    );
    const text = fc
      .array(fc.oneof(awkward, fc.string({ unit: 'grapheme', maxLength: 4 })), { minLength: 1 })
      .map((pieces) => pieces.join('').trim())
      .filter(Boolean);
    const divider = fc.constantFrom('|', '=>', '->', '**', '++', '.*', '\\', ':');

    fc.assert(
      fc.property(
        fc.integer({ min: 200, max: 999 }),
        divider,
        text,
        fc.option(fc.maxSafeNat().filter(Boolean)),
        fc.array(space, { minLength: 7, maxLength: 7 }),
        (status, mark, message, code, [a, b, c, d, e, f, g]) => {
          fc.pre(code !== null || !/\(\s*\d+\s*\)/.test(message));
          const input = `${a}${status}${b}${mark}${c}${message}${d}${code ? `(${e}${code}${f})` : ''}${g}`;
          const isDefault = ['|', '=>', '->'].includes(mark);
          const dispatcher = isDefault ? dispatchError : DispatchErrorCustom({ dividers: [mark] });
          expect(parts(input, dispatcher)).toEqual([status, message, code ?? 0]);
        },
      ),
      { seed: 4, numRuns: 2000 },
    );
  });

  it.each([' ', '(', '1', '( 1 ', '|'])('survives a million of %j', (piece) => {
    const message = `a(${piece.repeat(1e6)}z`;
    expect(parts(`400 | ${message}`)[1] === message).toBe(true);
  });

  it('starts the stack at the caller', () => {
    expect(thrownBy(dispatchError).stack.split('\n')[1]).toContain('thrownBy');
  });
});

describe('DispatchErrorCustom', () => {
  it('lets each option fall back by itself, with or without new', () => {
    expect(parts(undefined, new DispatchErrorCustom({ statusHTTP: 418 }))).toEqual([418, DEFAULT_MESSAGE, 0]);
    expect(parts('404 ->', DispatchErrorCustom({ message: 'Oh', errorCode: 5 }))).toEqual([404, 'Oh', 5]);
    expect(parts('404 =>> a', DispatchErrorCustom({ dividers: ['=>', '=>>'] }))).toEqual([404, 'a', 0]);
    expect(parts('404 gone', DispatchErrorCustom({ dividers: [' '] }))).toEqual([404, 'gone', 0]);
    expect(parts('404 | a', DispatchErrorCustom({ dividers: [':'] }))).toEqual([404, '404 | a', 0]);
  });

  it.each(['', 'g', 'y'])('reads a codePattern with flags %j the same on every call', (flags) => {
    const codePattern = new RegExp('\\[\\w+\\]', flags);
    const dispatcher = DispatchErrorCustom({ codePattern, cleanCodePattern: new RegExp('\\W', flags) });
    for (let call = 0; call < 3; call++) {
      expect(parts('400 | a [1] (2) [E3]', dispatcher)).toEqual([400, 'a [1] (2)', 'E3']);
    }
    expect(codePattern.lastIndex).toBe(0);
  });

  it.each([
    [{ divider: ':' }, /"divider".*"dividers"/],
    [{ dividers: [''] }, /dividers\[0\]/],
    [{ statusHTTP: 42 }, /statusHTTP/],
    [{ codePattern: 'x' }, /codePattern must be a RegExp/],
  ])('refuses %j', (options, message) => expect(() => DispatchErrorCustom(options)).toThrow(message));

  it('refuses an input that is no string', () => expect(() => dispatchError(404)).toThrow(TypeError));
});

describe.each(expresses)('errorMiddleware on $name', ({ express }) => {
  it.each([
    [
      '422 | Missing (8749)',
      { path: 'a' },
      422,
      { error: true, message: 'Missing', errorCode: 8749, path: 'a' },
    ],
    ['404 | Gone', undefined, 404, { error: true, message: 'Gone' }],
    ['Oops', { big: 1n }, 200, { error: true, message: 'Oops', big: '1' }],
    ['099 | No such status', undefined, 500, { error: true, message: 'No such status' }],
  ])('answers %j', async (input, extra, status, body) => {
    const middleware = createErrorMiddleware({ ErrorHandler: setUp().ErrorHandler });
    const reply = await request(await listen(express().use(() => dispatchError(input, extra), middleware)));
    expect([reply.status, reply.body]).toEqual([status, body]);
  });

  it.each([
    [{ statusHTTP: 422, errorCode: 7, extraData: { a: 1 } }, 422, { message: 'by hand', errorCode: 7, a: 1 }],
    [{ statusHTTP: '404', errorCode: 0 }, 404, { message: 'by hand' }],
    [{ statusHTTP: 503 }, 503, { message: 'service_unavailable' }],
    [{ statusHTTP: 404, code: 'ENOENT', syscall: 'open' }, 404, { message: 'not_found' }],
    [{ statusHTTP: 'none' }, 500, { message: 'unexpected_error' }],
  ])('answers a hand-made error with %j', async (members, status, body) => {
    const middleware = createErrorMiddleware({ ErrorHandler: setUp().ErrorHandler });
    const fail = (req, res, next) => next(Object.assign(new Error('by hand'), members));
    const reply = await request(await listen(express().use(fail, middleware)));
    expect([reply.status, reply.body]).toEqual([status, { error: true, ...body }]);
  });

  it('resolves bad JSON', async () => {
    const options = {
      method: 'POST',
      body: '{"pw":s3cret}',
      headers: { 'content-type': 'application/json' },
    };
    const reply = await request(await listen(express().use(express.json(), errorMiddleware)), options);
    expect([reply.status, reply.body]).toEqual([400, { error: true, message: 'invalid_json' }]);
  });
});

it('errorMiddleware understands an ErrorHandler and a PublicError, with a unit test double', () => {
  const fields = [{ fields: ['a'], message: 'required' }];
  const ours = new (setUp().ErrorHandler)(422, 'bad', {
    code: 'E',
    errors: fields,
    data: { b: 1, error: 0 },
  });
  const bodies = [ours, new PublicError(errors.NotFound)].map((error) => {
    const { res, replies } = responseDouble();
    errorMiddleware(error, {}, res);
    return replies[0].body;
  });
  expect(bodies).toEqual([
    { error: true, message: 'bad', errorCode: 'E', errors: fields, b: 1 },
    { error: true, message: 'Server Not Found', errorCode: 'not_found' },
  ]);
});

it.each([
  [dispatchError, '503 | Later (7)', 503, { code: 7 }],
  [dispatchError, 'Later', 500, {}],
  [dispatchError, '200 | Later', 200, {}],
  [DispatchErrorCustom({ statusHTTP: 400 }), 'Later', 400, {}],
])('negotiate understands a dispatched error: %#', async (dispatcher, input, status, more) => {
  expect(await replyTo(setUp().ErrorHandler, thrownBy(dispatcher, input, { a: 1 }))).toEqual({
    status,
    body: { errors: [], message: 'Later', a: 1, ...more },
  });
});
