import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { constants, gunzipSync } from 'node:zlib';
import compression from 'compression';
import session from 'express-session';
import serverless from 'serverless-http';
import supertest from 'supertest';
import { describe, expect, it } from 'vitest';
import { setUp, UNEXPECTED } from '../support/doubles.mjs';
import { expresses, listen, request, throwing } from '../support/hosts.mjs';

describe.each(expresses)('$name', ({ express }) => {
  async function start(addRoutes, config) {
    const context = setUp(config);
    const app = express();
    addRoutes(app, context.ErrorHandler);
    app.use(context.ErrorHandler.notFound(), context.ErrorHandler.middleware());
    const origin = await listen(app);
    return { ...context, origin, client: supertest(origin) };
  }

  it('answers an unmatched route', async () => {
    const { client } = await start(() => {});
    await client.get('/nowhere').expect(404, { errors: [], message: 'route_not_found' });
  });

  it.each([
    [400, 'invalid_json', '{"pw":s3cret}', {}],
    [413, 'body_too_large', `"${'s3cret'.repeat(100)}"`, {}],
    [413, 'body_too_large', 'a=1&b=2&c=s3cret', { 'Content-Type': 'application/x-www-form-urlencoded' }],
    [415, 'unsupported_encoding', '{}', { 'Content-Type': 'application/json; charset=s3cret' }],
    [415, 'unsupported_encoding', '{}', { 'Content-Encoding': 's3cret' }],
  ])("gives a parser's %i the fixed message %s", async (status, message, body, headers) => {
    const { client, printed } = await start((app) =>
      app.use(express.json({ limit: 100 }), express.urlencoded({ extended: false, parameterLimit: 2 })),
    );
    await client.post('/').type('json').set(headers).send(body).expect(status, { errors: [], message });
    expect(printed()).not.toMatch(/s3cret/i);
  });

  it('keeps an unparsable body out of the log when a hook fails too', async () => {
    const { client, printed } = await start((app) => app.use(express.json()), {
      customizeBody: throwing('x'),
    });
    await client.post('/').type('json').send('{"pw":s3cret}').expect(500, UNEXPECTED);
    expect(printed()).not.toContain('s3cret');
  });

  it.each([new Error('s3cret'), Object.assign(new Error('s3cret'), { type: 'SignatureError' })])(
    "hides what a parser's verify throws: %#",
    async (failure) => {
      const { client } = await start((app) => app.use(express.json({ verify: throwing(failure) })));
      await client.post('/').send({}).expect(403, { errors: [], message: 'forbidden' });
    },
  );

  it.each([
    [401, 401, 'unauthorized'],
    [503, 503, 'service_unavailable'],
    [500, 500, 'unexpected_error'],
    [201, 500, 'unexpected_error'],
    [600, 500, 'unexpected_error'],
  ])('answers an unexpected error after res.status(%i) with %i', async (earlier, status, message) => {
    const { client, records } = await start((app) =>
      app.use((req, res) => throwing(new Error('private text'))(res.status(earlier))),
    );
    await client.get('/').expect(status, { errors: [], message });
    expect(records).toMatchObject([{ level: 'error', status, err: { message: 'private text' } }]);
  });

  it('heeds an earlier status neither for a mapped error nor in negotiate', async () => {
    const { client } = await start((app, E) => {
      app.get('/mapped', (req, res) => throwing(new E(410))(res.status(401)));
      app.get('/negotiated', (req, res) => E.negotiate(req, res.status(401))(new Error()));
    });
    await client.get('/mapped').expect(410);
    await client.get('/negotiated').expect(500);
  });

  it('shows an adapter only the headers that it sends', async () => {
    const { ErrorHandler } = setUp();
    const handler = serverless(express().use(ErrorHandler.notFound()));
    const { statusCode, headers, multiValueHeaders } = await handler(
      { httpMethod: 'GET', path: '/', headers: {} },
      {},
    );
    expect(statusCode).toBe(404);
    for (const value of Object.values({ ...headers, ...multiValueHeaders }))
      expect(value).not.toHaveLength(0);
  });

  it('answers an undecodable URL', async () => {
    const { client } = await start((app) => app.get('/users/:id', () => {}));
    await client.get('/users/%E0%A4%A').expect(400, { errors: [], message: 'invalid_url' });
  });

  it('hides the path of a missing file, and keeps the length on a 416', async () => {
    const file = fileURLToPath(import.meta.url);
    const { client } = await start((app) =>
      app.get('/:end', (req, res) => res.sendFile(file.slice(0, -1) + req.params.end)),
    );
    await client.get('/x').expect(404, { errors: [], message: 'not_found' });
    await client
      .get('/s')
      .set('Range', 'bytes=99999999-')
      .expect(416)
      .expect('Content-Range', /^bytes \*\/\d+$/);
  });

  it('does not let the error download as the attachment', async () => {
    const { client } = await start((app) =>
      app.get('/', (req, res) => throwing(new Error())(res.attachment('a.csv'))),
    );
    const { headers } = await client.get('/').expect(500, UNEXPECTED);
    expect(headers).not.toHaveProperty('content-disposition');
  });

  it("applies the app's json replacer, also to a body that needed mending", async () => {
    const { client } = await start((app, ErrorHandler) => {
      app.set('json replacer', (key, value) => (key === 'token' ? undefined : value));
      app.get('/', throwing(new ErrorHandler(409, 'x', { data: { token: 't', big: 1n } })));
    });
    await client.get('/').expect(409, { errors: [], message: 'x', big: '1' });
  });

  it("answers the plain 500 when the app's res.json throws", async () => {
    const { client, printed } = await start((app) =>
      app.use((req, res, next) => {
        res.json = throwing(new Error('broken wrapper'));
        next();
      }),
    );
    await client.get('/').expect(500, UNEXPECTED);
    expect(printed('error')).toContain('broken wrapper');
  });

  describe('behind middleware that ends the reply later', () => {
    const wrappers = () => [compression(), session({ secret: 'x', resave: true, saveUninitialized: true })];
    const headers = { 'Accept-Encoding': 'gzip' };

    it('leaves a finished reply whole', async () => {
      const text = randomBytes(2_000_000).toString('hex');
      const { origin, printed } = await start((app) =>
        app.use(wrappers(), (req, res) => throwing(new Error('afterwards'))(res.send(text))),
      );
      const reply = await request(origin, { headers });
      expect(gunzipSync(reply.bytes).toString() === text).toBe(true);
      expect(printed('error')).toContain('afterwards');
    });

    it.each([
      ['goes quiet', () => {}],
      ['then ends it', (res) => sleep(5).then(() => res.end('tidy end'))],
    ])('cuts a broken reply whose route %s', async (_, afterwards) => {
      const { origin } = await start((app) =>
        app.use(wrappers(), (req, res) => {
          res.type('text').write('first half');
          afterwards(res);
          throw new Error('mid-stream');
        }),
      );
      const { complete, bytes } = await request(origin, { headers });
      const text = gunzipSync(bytes, { finishFlush: constants.Z_SYNC_FLUSH }).toString();
      expect([complete, text]).toEqual([false, 'first half']);
    });
  });

  it('resets an HTTP/1.0 connection, where closing would mean the body is whole', async () => {
    let fail;
    const { origin } = await start((app) =>
      app.use((req, res, next) => ((fail = () => next(new Error('mid-stream'))), res.write('first half'))),
    );
    const socket = connect(new URL(origin).port, '127.0.0.1').once('data', () => fail());
    socket.write('GET / HTTP/1.0\r\n\r\n');
    await expect(once(socket, 'end')).rejects.toMatchObject({ code: 'ECONNRESET' });
  });
});
