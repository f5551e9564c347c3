// One app on a real database, with and without the hook: what a browser is shown, and what the log says.
import { cpSync, mkdtempSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { available, createDatabase, SECRET, urlOf } from '../support/databases.mjs';
import { request } from '../../support/hosts.mjs';
import { relayTo } from '../../support/ports.mjs';
import { copyStockPages, fixture, lift } from '../../support/sails.mjs';

const require = createRequire(import.meta.url);
const BROWSER = { accept: 'text/html,application/xhtml+xml,*/*;q=0.8' };
const hook = { 'error-handler': require('error-negotiator/sails') };

const views = mkdtempSync(join(available.temp, 'views-'));
beforeAll(() => {
  vi.stubEnv('NODE_ENV', 'production');
  vi.spyOn(console, 'warn').mockImplementation(() => {});
  cpSync(fixture('existing/views/layouts'), join(views, 'layouts'), { recursive: true });
  copyStockPages(views);
  writeFileSync(join(views, 'home.ejs'), '<%= nope %>');
});
afterAll(() => vi.unstubAllEnvs());

const start = (more) =>
  lift({
    appPath: fixture('existing'),
    environment: 'production',
    paths: { views },
    security: { csrf: false },
    ...more,
  });

const boats = (req) => req._sails.models.boat;
const catching = (action, respond) => async (req, res) => {
  try {
    await action(req);
  } catch (error) {
    respond(res, error);
  }
};
const bug = (req) => req.user.id;
const routes = {
  'GET /list': async (req, res) => res.json(await boats(req).find()),
  'GET /one/:id': async (req, res) => res.json(await boats(req).findOne({ id: req.params.id })),
  'GET /made-up': async (req, res) => res.json(await boats(req).findOne({ id: 'undefined' })),
  'GET /add': async (req, res) => res.json(await boats(req).create(req.query).fetch()),
  'GET /add-own': async (req, res) => res.json(await boats(req).create({ berth: SECRET }).fetch()),
  'GET /throws': async (req) => bug(req),
  'GET /keyed': catching(bug, (res, error) => res.serverError({ message: error })),
  'GET /nested': catching(bug, (res, error) => res.serverError({ message: 'No', why: { error } })),
  'GET /caught-bug': catching(bug, (res, error) => res.badRequest(error)),
  'GET /caught-list': catching(
    (req) => boats(req).find(),
    (res, error) => res.badRequest(error),
  ),
  'GET /refuse': (req, res) => res.badRequest(new Error('Out of season')),
};

/** A path, our status, the reason, and the level at which we log it. Stock Sails logs each of these reasons too. */
const WHILE_UP = [
  ['/throws', 500, /reading 'id'[^]*beside-stock/, 'error'],
  ['/keyed', 500, /reading 'id'[^]*beside-stock/, 'error'],
  ['/nested', 500, /reading 'id'[^]*beside-stock/, 'error'],
  ['/', 500, /nope is not defined/, 'error'],
  ['/caught-bug', 400, /reading 'id'[^]*beside-stock/, 'warn'],
  ['/made-up', 400, /`id`/, 'warn'],
  ['/add', 422, /`berth`/, 'warn'],
  ['/add-own', 409, /unique/i, 'warn'],
  [`/add?berth=${SECRET}`, 409, /unique/i, 'verbose'],
  ['/one/abc', 400, /UsageError/, 'verbose'],
  ['/refuse', 400, /Out of season/, 'verbose'],
  ['/boat?sort=berth%20SIDEWAYS', 400, /`sort`/, 'verbose'],
  ['/boat?limit=many', 400, /`limit`/, 'verbose'],
  ['/boat?where={', 400, /`where`/, 'verbose'],
  ['/nowhere', 404, undefined, 'verbose'],
];
const WHILE_DOWN = [
  ['/list', 503, /ECONNREFUSED/, 'error'],
  ['/boat', 503, /ECONNREFUSED/, 'error'],
  ['/caught-list', 400, /ECONNREFUSED/, 'warn'],
];

for (const [kind, adapter, id] of [
  ['postgres', 'sails-postgresql', 'serial'],
  ['mariadb', 'sails-mysql', 'int auto_increment'],
  ['mysql', 'sails-mysql', 'int auto_increment'],
]) {
  describe.skipIf(!available[kind]).each(['info', 'verbose'])(
    `${adapter} on ${kind}, logging from %s`,
    (level) => {
      /** An adapter serves one app at a time, so each app is visited in turn. */
      async function visit(hooks) {
        const tables = [
          `create table boat (id ${id} primary key, berth varchar(20) unique)`,
          `insert into boat (berth) values ('${SECRET}')`,
        ];
        const at = await createDatabase(kind, tables);
        const relay = await relayTo(at.port);
        const app = await start({
          level,
          hooks,
          errorhandler: { sample4xx: false },
          routes,
          datastores: { default: { adapter: require(adapter), url: urlOf({ ...at, port: relay.port }) } },
          orm: {
            moduleDefinitions: {
              models: { boat: { attributes: { berth: { type: 'string', required: true } } } },
            },
          },
        });
        const seen = [];
        try {
          for (const row of [...WHILE_UP, ...WHILE_DOWN]) {
            // The Postgres adapter crashes if it takes a connection that it has yet to find dead.
            if (row === WHILE_DOWN[0]) await sleep(500, relay.close());
            app.lines.length = 0;
            seen.push({
              ...(await request(app.origin, { path: row[0], headers: BROWSER })),
              lines: [...app.lines],
            });
          }
        } finally {
          await app.lower();
        }
        return seen;
      }

      it("shows the app's page and logs the reason wherever stock Sails does", async () => {
        const [stock, ours] = [await visit({}), await visit(hook)];
        for (const [index, [path, status, reason, loggedAt]] of [...WHILE_UP, ...WHILE_DOWN].entries()) {
          const [before, after] = [stock[index], ours[index]];
          expect.soft(after.status, path).toBe(status);
          if (/^text\/html/.test(before.headers['content-type']))
            expect.soft(after.text === before.text, `the page at ${path}`).toBe(true);

          const records = after.lines.filter(([, text]) =>
            text.includes(`GET ${path.split('?')[0]} ${status}`),
          );
          const isPrinted = loggedAt !== 'verbose' || level === 'verbose';
          expect
            .soft(records, path)
            .toEqual(isPrinted ? [[loggedAt, expect.stringMatching(reason ?? /route_not_found/)]] : []);
          expect.soft(records.join(), path).not.toContain(SECRET);
          if (level === 'info') expect.soft(after.lines, path).toHaveLength(records.length);
          if (reason && level === 'verbose')
            expect
              .soft(before.lines.join(), `stock, ${path}`)
              .toMatch(new RegExp(reason.source.split('[^]')[0], 'i'));
        }
      });
    },
  );
}

async function withHook(errorhandler, more) {
  const app = await start({ hooks: { orm: false, ...hook }, errorhandler, ...more });
  onTestFinished(app.lower);
  return app;
}

it("sends the app's view with the app's own headers, and our page with ours", async () => {
  const own = (respond) => (req, res) => res.set('Content-Security-Policy', "default-src 'self'")[respond]();
  const app = await withHook(
    { views: true, formats: ['json', 'html'] },
    { routes: { '/view': own('notFound'), '/page': own('forbidden') } },
  );
  const policyAt = async (path) =>
    (await request(app.origin, { path, headers: BROWSER })).headers['content-security-policy'];
  expect([await policyAt('/view'), await policyAt('/nowhere')]).toEqual(["default-src 'self'", undefined]);
  expect(await policyAt('/page')).toMatch(/^default-src 'none'/);
});

it('answers an exit by its name where the response is ours, unless exits is false', async () => {
  const messages = async (config, more) => {
    const app = await start({ hooks: { orm: false, ...hook }, errorhandler: config, ...more });
    const replies = [];
    for (const path of [
      'missing/nothing',
      'refused/nothing',
      'taken/nothing',
      'missing/text',
      'broken/error',
    ]) {
      const { status, headers, body } = await app.http('GET', `/exit/${path}`);
      replies.push(`${status} ${headers['x-exit']} ${body?.message}`);
    }
    await app.lower();
    return replies;
  };
  expect(await messages({ exits: false })).toEqual([
    '404 missing route_not_found',
    '400 refused bad_request',
    '409 taken conflict',
    '404 missing not_found',
    '500 broken unexpected_error',
  ]);
  expect(await messages({})).toEqual([
    '404 missing missing',
    '400 refused refused',
    '409 taken taken',
    '404 missing missing',
    '500 broken unexpected_error',
  ]);
  const [apps] = await messages({}, { paths: { views, responses: fixture('own-responses') } });
  expect(apps).not.toContain('missing missing');
});

it('makes up no cause for a response that was given nothing', async () => {
  const app = await withHook({ debug: true });
  for (const path of ['/nowhere', '/give/forbidden/nothing', '/give/serverError/nothing'])
    expect((await app.http('GET', path)).body.debug).toMatchObject({ name: 'ErrorHandler', causes: [] });
  expect(app.lines.join()).not.toContain('NonError');
  expect(app.printed('error')).toContain('ShopController.js');
});

it('prints a 4xx on one line under debug', async () => {
  const app = await withHook({ debug: true }, { level: 'info' });
  app.lines.length = 0;
  await app.http('GET', '/nowhere');
  expect(app.lines).toEqual([['debug', 'debug: GET /nowhere 404 route_not_found']]);
});
