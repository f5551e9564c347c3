// The secrets of each of AWS's HTTP events stay out of the log, and their other values stay in it.
import { sentences } from 'error-negotiator/sentences';
import { describe, expect, it } from 'vitest';
import { setUp } from '../support/doubles.mjs';
import { TOKEN } from '../support/logged.mjs';

const rest = (more) => ({
  resource: '/a/{token}',
  path: '/a',
  httpMethod: 'GET',
  headers: null,
  multiValueHeaders: null,
  queryStringParameters: null,
  pathParameters: null,
  requestContext: {},
  ...more,
});
const http = (more) => ({
  version: '2.0',
  rawPath: '/a',
  rawQueryString: '',
  headers: {},
  requestContext: { http: { method: 'GET' } },
  ...more,
});
const balanced = (more) => ({ requestContext: { elb: {} }, httpMethod: 'GET', path: '/a', ...more });
const lattice = (more) => ({
  version: '2.0',
  path: '/a',
  method: 'GET',
  headers: {},
  requestContext: {},
  ...more,
});

/** Each makes an event that has `value` under `name`. */
const EVENTS = {
  "a REST API's query": (name, value) => rest({ queryStringParameters: { [name]: value } }),
  "a REST API's repeated query": (name, value) =>
    rest({
      queryStringParameters: { [name]: 'last' },
      multiValueQueryStringParameters: { [name]: [value, 'last'] },
    }),
  "a REST API's path": (name, value) => rest({ pathParameters: { [name]: value } }),
  "a REST API's repeated header": (name, value) =>
    rest({ multiValueHeaders: { [`X-${name}`]: [value, 'last'] } }),
  "a REST API's cookie": (name, value) =>
    rest({ headers: { Cookie: `${name}=${encodeURIComponent(value)}` } }),
  "an HTTP API's query": (name, value) => http({ queryStringParameters: { [name]: value } }),
  "an HTTP API's raw query": (name, value) =>
    http({ rawQueryString: `a=1&${name}=${encodeURIComponent(value)}` }),
  "an HTTP API's path": (name, value) => http({ pathParameters: { [name]: value } }),
  "an HTTP API's cookies": (name, value) =>
    http({ cookies: ['a=1', `${name}=${encodeURIComponent(value)}`] }),
  "a load balancer's query": (name, value) =>
    balanced({ headers: {}, queryStringParameters: { [name]: encodeURIComponent(value) } }),
  "a load balancer's repeated query": (name, value) =>
    balanced({ multiValueQueryStringParameters: { [name]: [encodeURIComponent(value)] } }),
  "a load balancer's repeated cookie": (name, value) =>
    balanced({ multiValueHeaders: { cookie: ['a=1', `${name}=${encodeURIComponent(value)}`] } }),
  "VPC Lattice's query": (name, value) => lattice({ queryStringParameters: { [name]: [value] } }),
  "VPC Lattice's header": (name, value) => lattice({ headers: { [`x-${name}`]: [value] } }),
  "VPC Lattice's first format": (name, value) => ({
    raw_path: '/a',
    method: 'GET',
    headers: {},
    query_string_parameters: { [name]: value },
  }),
};

describe.each([
  ['toReply', ({ toReply }, error, event) => toReply(error, event)],
  ['ErrorHandler.report', ({ report }, error, req) => report(error, {}, { req })],
])('%s', (_, handle) => {
  function entryOf(event, value) {
    const { ErrorHandler, records } = setUp();
    const before = structuredClone(event);
    handle(ErrorHandler, new Error(`No luck with ${value} today`), event);
    expect(event).toEqual(before);
    return records[0];
  }

  it.each(Object.entries(EVENTS))('seeks the secrets in %s', (_, make) => {
    for (const secret of [TOKEN, 'open/sesame!'])
      expect(entryOf(make('token', secret), secret).err.message).toBe('No luck with [redacted] today');
    expect(entryOf(make('city', 'Lisbon'), 'Lisbon').err.message).toBe('No luck with Lisbon today');
  });

  it.each([TOKEN, `Bearer ${TOKEN}`])("seeks an authorizer's token, sent as %s", (authorizationToken) => {
    const event = { type: 'TOKEN', authorizationToken, methodArn: 'arn:aws:execute-api:a:1:b/GET/a' };
    expect(entryOf(event, TOKEN).err.message).toBe('No luck with [redacted] today');
  });

  it("logs the path of VPC Lattice's first format, without its query", () => {
    const event = { raw_path: '/a?token=open', method: 'GET', headers: {} };
    expect(entryOf(event, 'open')).toMatchObject({
      path: '/a',
      err: { message: 'No luck with [redacted] today' },
    });
  });

  it('takes a token out of the path, and keeps an id', () => {
    const path = `/a/${TOKEN}`;
    const pathsOf = (pathParameters) =>
      [rest({ path, pathParameters }), http({ rawPath: path, pathParameters })].map(
        (event) => entryOf(event, 'it').path,
      );
    expect(pathsOf({ token: TOKEN })).toEqual(['/a/[redacted]', '/a/[redacted]']);
    expect(pathsOf({ id: TOKEN })).toEqual([path, path]);
    for (const others of [{ hash: TOKEN }, { proxy: `a/${TOKEN}` }, null])
      expect(pathsOf(others)).toEqual(Array(2).fill('/a/…a3bf4f1b'));
  });
});

it.each([
  ["a load balancer's", (headers) => balanced({ multiValueHeaders: headers })],
  ["VPC Lattice's", (headers) => lattice({ headers })],
])('reads the language and the request id from %s lists of headers', (_, make) => {
  const { ErrorHandler } = setUp({ translate: sentences(), requestId: true });
  const event = make({ 'Accept-Language': ['xx', 'es;q=0.9'], 'X-Request-Id': ['r1'] });
  const { headers } = ErrorHandler.toReply(new ErrorHandler(404), event);
  expect(headers).toMatchObject({ 'content-language': 'es', 'x-request-id': 'r1' });
});
