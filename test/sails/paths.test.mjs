// Every way in which a Sails request can fail.
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { UNEXPECTED } from '../support/doubles.mjs';
import { request } from '../support/hosts.mjs';
import { lift } from '../support/sails.mjs';

const says = (message, more) => ({ errors: [], message, ...more });
const badFields = (byField) => ({
  errors: Object.entries(byField).map(([field, message]) => ({ fields: [field], message })),
  message: 'bad_fields',
});

const SCENARIOS = [
  ['bug', 500, UNEXPECTED],
  ['ours', 410, says('ours')],
  ['idiom', 401, says('who are you')],
  ['object', 402, says('pay up')],
  ['privateObject', 500, UNEXPECTED],
  ['string', 500, UNEXPECTED],
  ['duplicate', 409, badFields({ email: 'already_exists' })],
  ['invalid', 422, badFields({ password: ['min_len %s', 8] })],
  ['invalidEach', 422, badFields({ email: 'required' })],
  ['invalidUpdate', 422, badFields({ age: 'invalid_type' })],
  ['malformedId', 400, badFields({ id: 'invalid_format' })],
  ['badCriteria', 500, UNEXPECTED],
  ['undefinedId', 500, UNEXPECTED],
  ['interceptReturns', 410, says('ours')],
  ['interceptThrows', 410, says('ours')],
  ['helperExit', 410, says('ours')],
  ['helperData', 500, UNEXPECTED],
  ['helperArguments', 500, UNEXPECTED],
  ['cyclic', 409, says('loop', { big: '1', self: '[Circular]' })],
];

const badQuery = (field) => ({
  message: 'bad_request',
  errors: [{ fields: [field], message: 'invalid_value' }],
});
const user = (values) => ({ email: 'new@example.com', ...values });

const REQUESTS = [
  ...['classic', 'two', 'detached'].flatMap((style) =>
    SCENARIOS.map(([name, ...reply]) => [`GET /${style}/${name}`, undefined, ...reply]),
  ),
  ...[
    ['GET /nowhere', 404, says('route_not_found')],
    ['GET /next', 500, UNEXPECTED],
    ['GET /classic/nothing', 404, says('route_not_found')],
    ['GET /guarded', 401, says('log_in')],
    ['GET /closed', 403, says('forbidden')],
    ['GET /twice', 404, says('first')],
    ['GET /classic/%E0%A4%A', 400, says('invalid_url')],
    ['GET /respond?method=negotiate', 500, UNEXPECTED],
    ['GET /respond?method=serverError&value=string', 500, UNEXPECTED],
    ['GET /respond?method=notFound', 404, says('route_not_found')],
    ['GET /respond?method=badRequest', 400, says('bad_request')],
    ['GET /respond?method=forbidden&value=string', 403, says('forbidden')],
    [
      'GET /respond?method=badRequest&value=object',
      400,
      says('bad_request', { hint: 'public', status: 500 }),
    ],
    ['GET /respond?method=notFound&value=bug', 404, says('not_found')],
    ['GET /respond?method=badRequest&value=conflict', 409, says('ours')],
    ['GET /respond?method=forbidden&value=unavailable', 403, says('forbidden')],
    ['GET /user/999', 404, says('not_found')],
    ['PATCH /user/999', 404, says('not_found')],
    ['DELETE /user/999', 404, says('not_found')],
    ['GET /user/abc', 400, badQuery('id')],
    ['GET /user?where={', 400, says('bad_request')],
    ['GET /user?nope=1', 400, badQuery('nope')],
    ['GET /user?age=old', 400, badQuery('age')],
    ['GET /user?a%60b=1', 400, badQuery('where')],
    ['GET /user?sort=nope+ASC', 400, badQuery('sort')],
    ['GET /user?select=nope', 400, badQuery('select')],
    ['GET /user?limit=many', 400, badQuery('limit')],
    ['GET /user?populate=nope', 400, badQuery('populate')],
  ].map(([address, ...reply]) => [address, undefined, ...reply]),
  ['POST /user', { email: 'taken@example.com' }, 409, badFields({ email: 'already_exists' })],
  ['POST /user', { age: 20 }, 422, badFields({ email: 'required' })],
  ['POST /user', { email: 'required' }, 422, badFields({ email: 'invalid_format' })],
  ['POST /user', user({ password: 'x'.repeat(21) }), 422, badFields({ password: ['max_len %s', 20] })],
  ['POST /user', user({ role: 'required' }), 422, badFields({ role: 'invalid_value' })],
  ['POST /user', user({ age: 'required' }), 422, badFields({ age: 'invalid_type' })],
  ['PATCH /user/1', { age: 3 }, 422, badFields({ age: ['min %s', 18] })],
  ['PATCH /user/1', { email: '' }, 422, badFields({ email: 'required' })],
  [
    'POST /inputs',
    { age: 'x', email: 'private', password: 'private' },
    400,
    badFields({
      name: 'required',
      age: 'invalid_type',
      email: 'invalid_format',
      password: ['min_len %s', 8],
    }),
  ],
  ['POST /exit', { exit: 'missing' }, 404, says('missing')],
  ['POST /exit', { exit: 'refused', output: 'in words' }, 400, says('in words')],
  ['POST /exit', { exit: 'taken' }, 409, says('taken')],
  ['POST /exit', { exit: 'taken', output: { by: 7 } }, 409, says('taken', { by: 7 })],
  ['POST /exit', { exit: 'bare' }, 409, says('bare')],
  ['POST /exit', { exit: 'undeclared', output: 'private text' }, 500, UNEXPECTED],
];

describe.each(['development', 'production'])('in %s', (environment) => {
  let app;
  beforeAll(async () => {
    vi.stubEnv('NODE_ENV', environment);
    vi.spyOn(console, 'warn').mockImplementation(() => {});
    app = await lift({ environment });
  });
  afterAll(async () => {
    await app.lower();
    vi.unstubAllEnvs();
  });

  describe.each(['http', 'socket', 'virtual'])('over %s', (transport) => {
    const send = (address, data) => app[transport](...address.split(' '), data);

    it.each(REQUESTS)('%s %j gives %i', async (address, data, status, body) => {
      const reply = await send(address, data);
      expect([reply.status, reply.body]).toEqual([status, body]);
    });

    it("drops stale headers, and sends the error's and the exit's", async () => {
      const headersOf = async (...args) =>
        Object.fromEntries(
          Object.entries((await send(...args)).headers).map(([name, value]) => [name.toLowerCase(), value]),
        );
      const headers = await headersOf('GET /stale');
      expect(headers).toMatchObject({ 'x-kept': 'yes', 'x-content-type-options': 'nosniff' });
      expect(headers['content-type']).toMatch(/^application\/json(; charset=utf-8)?$/);
      expect([headers['content-disposition'], headers['cache-control']]).toEqual([undefined, undefined]);
      expect(await headersOf('GET /guarded')).toMatchObject({ 'www-authenticate': 'Bearer' });
      expect(await headersOf('POST /exit', { exit: 'taken' })).toMatchObject({ 'x-exit': 'taken' });
    });

    it('leaves a finished reply whole', async () => {
      const { status, body } = await send('GET /afterSend');
      expect([status, body.text.length]).toEqual([200, 5000]);
      expect(app.printed('error')).toContain('after the reply');
    });

    it('breaks off a reply that has begun', async () => {
      expect(await send('GET /midStream')).toMatchObject(
        transport === 'http' ? { complete: false } : { status: 500, body: says('response_aborted') },
      );
    });
  });

  const json = { 'content-type': 'application/json' };
  it.each([
    ['bad JSON', { body: '{"pw":s3cret}', headers: json }, 400, says('invalid_json')],
    ['2 MB of JSON', { body: JSON.stringify(['x'.repeat(2e6)]), headers: json }, 413, says('body_too_large')],
    [
      'a bad charset',
      { body: '{}', headers: { 'content-type': 'application/json; charset=x' } },
      415,
      says('unsupported_encoding'),
    ],
    [
      'a broken upload',
      {
        body: '--b\r\nContent-Disposition: form-data; name="a"\r\n\r\ncut sho',
        headers: { 'content-type': 'multipart/form-data; boundary=b' },
      },
      400,
      says('bad_request'),
    ],
    ['early middleware', { path: '/early' }, 500, UNEXPECTED],
    ['a missing view', { method: 'GET', path: '/view' }, 500, says('internal_server_error')],
  ])('answers %s', async (_, options, status, body) => {
    const reply = await request(app.origin, { method: 'POST', path: '/user', ...options });
    expect([reply.status, reply.body]).toEqual([status, body]);
  });

  it('logs a 5xx with its stack at error, and a 4xx at verbose', async () => {
    app.lines.length = 0;
    await app.http('GET', '/classic/bug?token=s3cret');
    await app.http('POST', '/user', { email: 'taken@example.com' });
    expect(app.printed('error')).toMatch(/GET \/classic\/bug 500 private text[^]*scenarios\.js/);
    expect(app.printed('verbose')).toContain('POST /user 409');
    expect(app.printed('debug')).toBe('');
    expect(app.lines.join()).not.toMatch(/s3cret|taken@example/);
  });
});

it("keeps each of Sails' own statuses under strictStatus", async () => {
  const app = await lift({ errorhandler: { strictStatus: true } });
  onTestFinished(app.lower);
  const post = (body, type = 'application/json') =>
    request(app.origin, { method: 'POST', path: '/user', body, headers: { 'content-type': type } });
  const replies = [
    await post('{'),
    await post(`"${'x'.repeat(2e6)}"`),
    await post('{}', 'application/json; charset=x'),
    ...(await Promise.all(
      ['/user/%E0', '/user?where={', '/user/999', '/closed', '/nowhere'].map((path) => app.http('GET', path)),
    )),
    await app.http('POST', '/inputs', {}),
  ];
  expect(replies.map(({ status }) => status)).toEqual([400, 413, 415, 400, 400, 404, 403, 404, 400]);

  // But for the two that are only a bare status.
  for (const [name, status] of SCENARIOS)
    expect((await app.http('GET', `/classic/${name}`)).status, name).toBe(
      /^(?:idiom|object)$/.test(name) ? 500 : status,
    );
});
