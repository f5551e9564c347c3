import { Validator } from '@seriousme/openapi-schema-validator';
import Ajv from 'ajv/dist/2020.js';
import ajvFormats from 'ajv-formats';
import { toOpenApi } from 'error-negotiator/openapi';
import { describe, expect, it } from 'vitest';
import { replyTo, setUp } from '../support/doubles.mjs';
import { startExample } from '../support/examples.mjs';
import { hosts, request, serve, throwing } from '../support/hosts.mjs';

const ENTRIES = {
  userNotFound: { status: 'notFound', message: 'No user {id}' },
  moved: { status: 409, message: '{from} to {to}, {"not": "this"} {from}', type: '/moved', title: 'Moved' },
  busy: { status: 503, description: 'Try later', headers: { 'Retry-After': 5 } },
};

describe('a maker', () => {
  const { ErrorHandler } = setUp();
  const { catalog } = ErrorHandler;
  const errors = catalog(ENTRIES);

  it('makes an error with its key as the code', async () => {
    expect(errors.userNotFound({ id: 7 })).toBeInstanceOf(ErrorHandler);
    expect(await replyTo(ErrorHandler, errors.userNotFound({ id: 7 }))).toEqual({
      status: 404,
      body: { errors: [], message: 'No user 7', code: 'userNotFound' },
    });
  });

  it('puts values in once, as text', () => {
    expect(errors.moved({ from: '{to}', to: '$&' }).message).toBe('{to} to $&, {"not": "this"} {to}');
    expect(errors.moved({ from: Object.create(null) }).message).toMatch(/^\{from\} to \{to\}/);
  });

  it("takes the constructor's options last", () => {
    const options = { cause: 1, data: { a: 1 }, headers: { Link: 'x' } };
    expect(errors.userNotFound({ id: 1 }, options)).toMatchObject(options);
    expect(errors.busy(options)).toMatchObject({
      cause: 1,
      message: 'service_unavailable',
      headers: { 'Retry-After': 5, Link: 'x' },
    });
  });

  it('starts the stack of a 5xx at its caller', () =>
    expect(errors.busy().trace[0]).toContain('catalog.test'));

  it.each([
    [{ a: { status: 'notFuond' } }, /catalog\.a\.status.*"notFound"/],
    [{ a: { message: 'x' } }, /catalog\.a\.status/],
    [{ a: { status: 400, mesage: 'x' } }, /"mesage".*"message"/],
    [{ a: { status: 400, type: 'not a URI' } }, /catalog\.a\.type/],
    [{ a: { status: 400, headers: { A: '\n' } } }, /catalog\.a\.headers/],
  ])('refuses %j', (entries, message) => expect(() => catalog(entries)).toThrow(message));
});

describe('toOpenApi', () => {
  const plain = { type: 'text/plain', render: (body) => body.message };
  const { ErrorHandler } = setUp({ formats: ['json', 'problem', 'html', plain], requestId: true });
  const errors = ErrorHandler.catalog(ENTRIES);
  const components = toOpenApi(errors);
  const ajv = ajvFormats(new Ajv({ strict: false }));
  const accepts = (name, type, value) =>
    ajv.validate({ ...components.responses[name].content[type].schema, components }, value);

  it('is valid OpenAPI 3.1', async () => {
    const document = { openapi: '3.1.0', info: { title: 'x', version: '1' }, components };
    expect(await new Validator().validate(document)).toEqual({ valid: true });
    expect(components.responses.busy).toMatchObject({
      description: 'Try later',
      headers: { 'Retry-After': {}, 'X-Request-Id': {} },
    });
  });

  it.each(Object.keys(ENTRIES))('describes the real replies of %s', async (name) => {
    const options = {
      errors: Array(1001).fill({ fields: ['a'], message: ['min %s', 1] }),
      data: { more: 1 },
    };
    const send = await serve(
      hosts[1],
      ErrorHandler,
      throwing(errors[name]({ id: 1, from: 1, to: 2 }, options)),
    );
    const content = Object.entries(components.responses[name].content);
    expect(content).toHaveLength(4);
    for (const [type, { example }] of content) {
      const { headers, body, text } = await send({ headers: { accept: type } });
      expect(headers['content-type']).toContain(type);
      expect([accepts(name, type, body ?? text), accepts(name, type, example ?? text)]).toEqual([true, true]);
      if (body) expect(accepts(name, type, { ...body, code: 'other' })).toBe(false);
    }
  });

  it('takes merged catalogs, each in its own formats', () => {
    const other = setUp().ErrorHandler.catalog({ gone: { status: 410 } });
    const { responses } = toOpenApi({ busy: errors.busy, ...other });
    expect([Object.keys(responses), Object.keys(responses.gone.content)]).toEqual([
      ['busy', 'gone'],
      ['application/json'],
    ]);
  });

  it('refuses what OpenAPI cannot hold', () => {
    expect(() => toOpenApi(ENTRIES)).toThrow(/catalog\.userNotFound must be a maker/);
    expect(() => toOpenApi({ 'a b': errors.busy })).toThrow(/'a b'/);
  });

  it('is served by the example', async () => {
    const { body } = await request(await startExample('examples/catalog/server.js'), {
      path: '/openapi.json',
    });
    expect(await new Validator().validate(body)).toEqual({ valid: true });
  });
});
