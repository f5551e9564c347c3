import { describe, expect, it } from 'vitest';
import { setUp } from '../support/doubles.mjs';
import { expresses, listen, request } from '../support/hosts.mjs';

const ok = (req, res) => res.end('ok');
const pass = (req, res, next) => next();

describe.each(expresses)('notFound on $name', ({ express }) => {
  async function start(options) {
    const notFound = setUp().ErrorHandler.notFound(options);
    const app = express()
      .use((req, res, next) => next(void (req.url = req.url.replace('/old', '/a'))))
      .all(/.*/, pass)
      .options(/^\/cors/, pass)
      .get('/a', ok)
      .post('/a', ok)
      .get('/passes', pass)
      .use('/api/:version', express.Router().use('/users', express.Router().delete('/:id', ok)))
      .use('/own', express.Router().put('/', ok).use(notFound))
      .use('/inner', express().patch('/b', ok).use(notFound))
      .use('/closed', express().patch('/b', ok));
    app.route('/guarded').all(pass).put(ok);
    const origin = await listen(app.use(notFound));
    return (address) => request(origin, { method: address.split(' ')[0], path: address.split(' ')[1] });
  }

  it.each([
    ['PUT /a', 'GET, HEAD, POST'],
    ['PUT /A/?b=1', 'GET, HEAD, POST'],
    ['PUT /old', 'GET, HEAD, POST'],
    ['GET /api/1/users/7', 'DELETE'],
    ['GET /own', 'PUT'],
    ['GET /inner/b', 'PATCH'],
    ['GET /guarded', 'PUT'],
  ])('answers %s with 405, when asked to', async (address, allow) => {
    const { status, headers, body } = await (await start({ methodNotAllowed: true }))(address);
    expect([status, headers.allow, body]).toEqual([
      405,
      allow,
      { errors: [], message: 'method_not_allowed' },
    ]);
    expect((await (await start())(address)).status).toBe(404);
  });

  it.each([
    'GET /nowhere',
    'GET /passes',
    'GET /cors',
    'GET /api/1/users',
    'GET /closed/b',
    'OPTIONS /nowhere',
  ])('answers %s with 404', async (address) => {
    const { status, body } = await (await start({ methodNotAllowed: true }))(address);
    expect([status, body.message]).toEqual([404, 'route_not_found']);
  });

  it.each([
    ['OPTIONS /passes', /^GET, ?HEAD$/],
    ['OPTIONS /api/1/users/7', /^DELETE$/],
    ['OPTIONS /own', /^PUT$/],
    ['OPTIONS /inner/b', /^PATCH$/],
  ])('leaves %s to Express', async (address, allow) => {
    for (const options of [undefined, { methodNotAllowed: true }]) {
      const { status, headers } = await (await start(options))(address);
      expect([status, headers.allow]).toEqual([200, expect.stringMatching(allow)]);
    }
  });
});

it('is the 404 where there are no routes to read', async () => {
  const origin = await listen(setUp().ErrorHandler.notFound({ methodNotAllowed: true }));
  for (const method of ['PUT', 'OPTIONS']) expect((await request(origin, { method })).status).toBe(404);
});

it('refuses a bad option at start-up', () => {
  const { notFound } = setUp().ErrorHandler;
  expect(() => notFound({ methodsNotAllowed: true })).toThrow(/Did you mean "methodNotAllowed"/);
  expect(() => notFound({ methodNotAllowed: 'yes' })).toThrow(TypeError);
});
