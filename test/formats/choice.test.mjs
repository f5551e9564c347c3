import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { replyTo, setUp, UNEXPECTED } from '../support/doubles.mjs';
import { hosts, serve, throwing } from '../support/hosts.mjs';

const [JSON_TYPE, PROBLEM, HTML] = ['application/json', 'application/problem+json', 'text/html'];
const BROWSER = 'text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,*/*;q=0.8';
const ALL = ['json', 'problem', 'html'];

describe.each(hosts)('on $name', (host) => {
  async function visit(config, accept, before = () => {}) {
    const context = setUp(config);
    const send = await serve(host, context.ErrorHandler, (req, res) => {
      before(res);
      throw new context.ErrorHandler(404, 'señal');
    });
    return { ...context, ...(await send({ headers: accept === undefined ? {} : { accept } })) };
  }

  it.each([
    [ALL, undefined, JSON_TYPE],
    [ALL, '*/*', JSON_TYPE],
    [ALL, BROWSER, HTML],
    [ALL, 'TEXT/Html', HTML],
    [ALL, 'text/*', HTML],
    [ALL, 'application/json \t; Q=0.1 ,,  text/html ;q=0.2', HTML],
    [ALL, 'application/json;q=0, */*', PROBLEM],
    [ALL, 'image/png', JSON_TYPE],
    [ALL, ';;/="q', JSON_TYPE],
    [ALL, '', JSON_TYPE],
    [['html', 'json'], 'application/json, */*; q=0.01', JSON_TYPE],
    [['html', 'json'], 'application/json, text/plain, */*', JSON_TYPE],
    [['html', 'json'], 'application/json; charset=UTF-8', JSON_TYPE],
    [['html', 'problem'], JSON_TYPE, PROBLEM],
    [['problem', 'json'], JSON_TYPE, JSON_TYPE],
    [['html'], JSON_TYPE, HTML],
    [undefined, BROWSER, JSON_TYPE],
  ])('%j answers %j with %s', async (formats, accept, type) => {
    const { status, headers, text } = await visit({ formats }, accept);
    expect([status, headers['content-type']]).toEqual([404, `${type}; charset=utf-8`]);
    expect(headers.vary).toBe(formats?.length > 1 ? 'Accept' : undefined);
    expect(text).toContain('señal');
  });

  it('adds to Vary', async () => {
    const { headers } = await visit({ formats: ALL }, HTML, (res) => res.setHeader('Vary', 'Origin'));
    expect(headers.vary).toBe('Origin, Accept');
  });

  it("renders the customised body in an app's own formats", async () => {
    const config = {
      customizeBody: (error, body) => (body.message += '!'),
      formats: [
        {
          type: 'application/vnd.api+json',
          render: (body, error) => ({ errors: [{ status: `${error.statusCode}`, detail: body.message }] }),
        },
        { type: 'text/plain', render: async (body, error, req) => `${req.method} ${body.message}` },
      ],
    };
    expect((await visit(config)).body).toEqual({ errors: [{ status: '404', detail: 'señal!' }] });
    expect((await visit(config, 'text/plain')).text).toBe('GET señal!');
  });

  it.each([throwing(new Error('broken')), () => Promise.reject(new Error('broken')), () => {}])(
    'gives the plain 500 when a format fails: %#',
    async (render) => {
      const { status, body, printed } = await visit({ formats: [{ type: HTML, render }] });
      expect([status, body]).toEqual([500, UNEXPECTED]);
      expect(printed('error')).toMatch(/Building the error response failed[^]*señal/);
    },
  );
});

it('answers any Accept header', async () => {
  const { ErrorHandler } = setUp({ formats: ALL });
  const pieces = fc.constantFrom(
    'text/html',
    '*/*',
    'application/json',
    ';q=',
    '0.5',
    ',',
    ';',
    '"',
    '/',
    ' ',
    '__proto__',
  );
  await fc.assert(
    fc.asyncProperty(fc.array(fc.oneof(pieces, fc.string())), async (parts) => {
      const reply = await replyTo(ErrorHandler, new ErrorHandler(404), {
        headers: { accept: parts.join('') },
      });
      expect(reply.status).toBe(404);
    }),
    { seed: 6, numRuns: 500 },
  );
});

it("gives a unit test's double JSON", async () => {
  const { ErrorHandler } = setUp({ formats: ['html'] });
  expect((await replyTo(ErrorHandler, new Error())).body).toEqual(UNEXPECTED);
});

it.each([
  ['', ''],
  ['Something went wrong', 'Something went wrong'],
  ['null', null],
  ['{"own":1}', { own: 1 }],
])('gives toReply and a double the text %j that a JSON format has rendered', async (text, body) => {
  const { ErrorHandler } = setUp({ formats: [{ type: 'application/json', render: () => text }] });
  const error = new ErrorHandler(400, 'withheld', { data: { id: 7 } });
  expect([ErrorHandler.toReply(error).body, (await replyTo(ErrorHandler, error)).body]).toEqual([body, body]);
});

it.each([
  [[], /at least one/],
  [['jsno'], /formats\[0\].*"json"/],
  [[{ type: 'html', render() {} }], /formats\[0\]\.type/],
  [[{ type: HTML }], /formats\[0\]\.render/],
  [[{ type: HTML, render() {}, headers: { 'a b': '' } }], /formats\[0\]\.headers/],
  [['html', { type: 'Text/HTML', render() {} }], /different media types/],
])('refuses the formats %j', (formats, message) => expect(() => setUp({ formats })).toThrow(message));
