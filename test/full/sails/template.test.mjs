// The Web App that `sails new` generates, with and without `exits`.
import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { available } from '../support/databases.mjs';
import { request } from '../../support/hosts.mjs';
import { lift } from '../../support/sails.mjs';

const require = createRequire(import.meta.url);
const appPath = mkdtempSync(join(available.temp, 'web-app-'));

beforeAll(async () => {
  const scope = {
    generatorType: 'new',
    // It resolves this against the working directory, whatever `rootPath` says.
    args: [appPath],
    caviar: true,
    fast: true,
    sailsRoot: join(require.resolve('sails/package.json'), '..'),
    sailsPackageJSON: require('sails/package.json'),
  };
  await new Promise((success, error) => require('sails-generate')(scope, { success, error, invalid: error }));
  symlinkSync(join(import.meta.dirname, '../../node_modules'), join(appPath, 'node_modules'), 'junction');
  // Both need services, or tools that are not installed here.
  for (const path of ['config/bootstrap.js', 'package.json']) rmSync(join(appPath, path));
  writeFileSync(
    join(appPath, 'api/hooks/error-handler.js'),
    "module.exports = require('error-negotiator/sails');",
  );
  writeFileSync(
    join(appPath, 'api/controllers/more.js'),
    `module.exports = {
      inputs: { exit: { type: 'string' }, output: { type: 'json' } },
      exits: { paymentDue: { statusCode: 402 }, CRMIsDown: { statusCode: 503 }, undeclared: {}, queued: { statusCode: 202 } },
      fn: ({ exit, output }, exits) => exits[exit](output),
    };`,
  );
});

const liftWith = (errorhandler) =>
  lift({
    appPath,
    errorhandler,
    hooks: { organics: require('sails-hook-organics') },
    globals: { sails: true, models: true, _: require('@sailshq/lodash'), async: false },
    security: { csrf: false },
    blueprints: { rest: false, shortcuts: false },
    models: { migrate: 'safe' },
    policies: { more: true },
    routes: { 'POST /more': 'more' },
  });
const signUp = { emailAddress: 'ann@example.com', password: 'abc123', fullName: 'Ann' };
const CALLS = [
  ['POST', '/api/v1/entrance/signup', signUp],
  ['PUT', '/api/v1/entrance/login', { emailAddress: 'ann@example.com', password: 'wrong' }],
  ['POST', '/api/v1/entrance/update-password-and-login', { password: 'a', token: 'b' }],
  ['POST', '/api/v1/entrance/signup', {}],
  ['POST', '/more', { exit: 'paymentDue', output: { message: 'Pay first', due: 7 } }],
  ['POST', '/more', { exit: 'paymentDue', output: { due: 7 } }],
  ['POST', '/more', { exit: 'CRMIsDown', output: { host: 'private text' } }],
  ['POST', '/more', { exit: 'undeclared' }],
  ['POST', '/more', { exit: 'queued', output: { id: 1 } }],
];

describe.each(['http', 'socket'])('over %s', (transport) => {
  async function repliesOf(errorhandler) {
    const app = await liftWith(errorhandler);
    try {
      await app.sails.models.user.create(signUp);
      const replies = [];
      for (const call of CALLS) {
        const { status, headers, body, text } = await app[transport](...call, { accept: 'application/json' });
        replies.push({ status, exit: headers['x-exit'] ?? headers['X-Exit'], body: body ?? text });
      }
      return { replies, logged: app.printed('error') };
    } finally {
      await app.lower();
    }
  }

  it("makes each failing exit JSON with its name, and leaves X-Exit and the app's own responses", async () => {
    const [stock, ours] = [await repliesOf({ exits: false }), await repliesOf({})];
    const heads = ({ replies }) => replies.map(({ status, exit }) => `${status} ${exit}`);
    expect(heads(ours)).toEqual(heads(stock));
    expect(heads(ours).slice(0, 3)).toEqual(['409 emailAlreadyInUse', '401 badCombo', '498 invalidToken']);
    expect(stock.replies[0].body).toBe('Conflict');

    const said = (message, more) => ({ errors: [], message, ...more });
    expect(ours.replies.map(({ body }) => body)).toEqual([
      said('email_already_in_use'),
      ...stock.replies.slice(1, 4).map(({ body }) => body),
      said('Pay first', { due: 7 }),
      said('payment_due', { due: 7 }),
      said('crm_is_down'),
      said('undeclared'),
      { id: 1 },
    ]);
    expect(ours.logged).toMatch(/CRMIsDown[^]*keys \[host\][^]*undeclared/);
    expect(ours.logged).not.toContain('private text');
  });
});

describe('with views: true', () => {
  let app;
  beforeAll(async () => (app = await liftWith({ views: true, formats: ['json', 'html'] })));
  afterAll(() => app.lower());
  const page = (path, method) => request(app.origin, { path, method, headers: { accept: 'text/html' } });

  it("gives a browser the app's view first, and our page for the rest", async () => {
    const [own, ours] = [await page('/nowhere'), await page('/more?exit=paymentDue', 'POST')];
    expect([own.status, own.text]).toEqual([404, expect.stringContaining('id="404"')]);
    expect([ours.status, ours.text]).toEqual([402, expect.stringContaining('<title>402 Payment Required')]);
    expect((await app.http('GET', '/nowhere')).body.message).toBe('route_not_found');
  });
});
