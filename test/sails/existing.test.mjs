// An app in the shape that `sails new` makes, in production, with and without the hook.
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { UNEXPECTED } from '../support/doubles.mjs';
import { request } from '../support/hosts.mjs';
import { copyStockPages, fixture, lift } from '../support/sails.mjs';

const require = createRequire(import.meta.url);
const BROWSER = { accept: 'text/html,application/xhtml+xml,*/*;q=0.8' };
const says = (message, more) => ({ errors: [], message, ...more });
const entry = (field, message, more) => ({ fields: field ? [field] : [], message, ...more });

let stock, ours, views;

// sails-disk serves one app at a time. databases.test.mjs lifts this app with its ORM.
const start = (hooks, more) =>
  lift({
    appPath: fixture('existing'),
    environment: 'production',
    paths: { views },
    custom: { uploads: views },
    hooks: { orm: false, ...hooks },
    ...more,
  });
const withHook = (more) => start({ 'error-handler': require('error-negotiator/sails') }, more);

beforeAll(async () => {
  vi.stubEnv('NODE_ENV', 'production');
  vi.spyOn(console, 'warn').mockImplementation(() => {});
  views = mkdtempSync(join(tmpdir(), 'error-negotiator-views-'));
  cpSync(fixture('existing/views'), views, { recursive: true });
  copyStockPages(views);
  [stock, ours] = [await start(), await withHook()];
});

afterAll(async () => {
  await Promise.all([stock.lower(), ours.lower()]);
  rmSync(views, { recursive: true });
  vi.unstubAllEnvs();
});

const both = (options) => Promise.all([stock, ours].map(({ origin }) => request(origin, options)));

describe('what stays the same', () => {
  it.each([
    '/',
    '/nowhere',
    '/no/such.png',
    '/bug',
    '/give/notFound/nothing',
    '/give/notFound/text',
    '/exit/broken/private',
  ])("a browser's page at %s", async (path) => {
    const [before, after] = (await both({ path, headers: BROWSER })).map(({ status, text, headers }) => [
      status,
      headers['content-type'],
      text,
    ]);
    expect(after).toEqual(before);
  });

  it('sessions, policies and CSRF', async () => {
    const visit = async ({ http }) => {
      const granted = await http('GET', '/csrf');
      const cookie = granted.headers['set-cookie'];
      const statuses = [];
      for (const [method, path, data] of [
        ['GET', '/account'],
        ['POST', '/cart', {}],
        ['POST', '/cart', granted.body],
        ['GET', '/account'],
      ])
        statuses.push((await http(method, path, data, { cookie })).status);
      return statuses;
    };
    expect([await visit(stock), await visit(ours)]).toEqual(Array(2).fill([403, 403, 200, 200]));
  });
});

describe('views', () => {
  const page = (app, path) => request(app.origin, { path, headers: BROWSER });

  it('give way to JSON for a program, a socket, and a status that has none', async () => {
    const json = await ours.http('GET', '/nowhere');
    expect([json.body, json.headers.vary]).toEqual([says('route_not_found'), 'Accept, Accept-Encoding']);
    expect((await ours.socket('GET', '/nowhere', undefined, BROWSER)).body).toEqual(says('route_not_found'));
    expect((await page(ours, '/account')).body).toEqual(says('forbidden'));
  });

  it("show the app's own words, as text", async () => {
    expect((await page(ours, '/give/notFound/sentence')).text).toMatch(/No such &[^<]*cart/);
  });

  it('take no options from the body', async () => {
    const { text } = await page(ours, '/give/notFound/dataOptions');
    expect(text).toMatch(/<title>Shop[^]*Gone/);
    expect(text).not.toContain('forged');
  });

  it('fall back to JSON when they fail, and that is logged', async () => {
    expect(await page(ours, '/give/negotiate/withStatus')).toMatchObject({
      status: 402,
      body: { message: 'Pay up' },
    });
    expect(ours.printed('error')).toMatch(/The view 402 failed[^]*no is not defined/);
  });

  it('get the finished body and no more, for any status', async () => {
    const app = await withHook({
      errorhandler: { requestId: () => 'id-1', customizeBody: (error, body) => (body.more = 1) },
    });
    onTestFinished(app.lower);
    const { status, text } = await page(app, '/exit/taken/message');
    const error = says('Cart is empty', { items: 0, requestId: 'id-1', more: 1 });
    expect([status, JSON.parse(/Conflict (.*)<\/p>/.exec(text)[1])]).toEqual([
      409,
      { error, requestId: 'id-1' },
    ]);
  });

  it('show the stack under debug, escaped', async () => {
    const app = await withHook({ errorhandler: { debug: true } });
    onTestFinished(app.lower);
    expect((await page(app, '/bug')).text).toMatch(/private text[^]*ShopController\.js/);
    expect((await page(app, '/give/serverError/markup')).text).toContain('&lt;script&gt;');
  });

  it('are not used once formats is set', async () => {
    const app = await withHook({ errorhandler: { formats: ['json'] } });
    onTestFinished(app.lower);
    expect((await page(app, '/nowhere')).body).toEqual(says('route_not_found'));
  });
});

const OUTPUTS = [
  ['text', says('Cart is empty')],
  ['message', says('Cart is empty', { items: 0 })],
  [
    'map',
    {
      errors: [
        entry('email', 'Taken'),
        entry('pw', 'Short'),
        entry('pw', 'Plain'),
        entry('address.zip', 'Odd', { rule: 5 }),
      ],
    },
  ],
  ['list', { errors: [entry('', 'First'), entry('', 'Second')] }],
  [
    'entries',
    {
      message: 'Check',
      errors: [entry('email', 'Taken', { field: 'email' }), entry('', 'invalid_value', { row: 2 })],
    },
  ],
  ['messages', { errors: [entry('', 'First')] }],
  ['moreInfo', { moreInfo: 'See the help' }],
  ['number', { data: 7 }],
  ['instance', { reason: 'sold out' }],
  ['ownJson', says('Sold out', { code: 'E_SOLD_OUT' })],
];
const LEAKS = ['error', 'systemCopy', 'upstream', 'aroundUpstream'];
const leavesOf = (value) => (typeof value === 'object' ? Object.values(value).flatMap(leavesOf) : [value]);

describe.each(['http', 'socket'])('output over %s', (transport) => {
  const get = (app, path) => app[transport]('GET', path);

  describe.each([
    ['/give/badRequest', 400, 'bad_request'],
    ['/exit/refused', 400, 'refused'],
    ['/exit/taken', 409, 'taken'],
    ['/exit/bare', 402, 'bare'],
    ['/give/forbidden', 403, 'forbidden'],
    ['/give/notFound', 404, 'not_found'],
    ['/exit/missing', 404, 'missing'],
  ])('%s', (path, status, phrase) => {
    const isHiddenByStock = status === 403 || status === 404;
    it.each([
      ...OUTPUTS.map(([name, body]) => [name, isHiddenByStock ? {} : body]),
      ['key', { message: 'cart_is_empty' }],
      ...LEAKS.map((name) => [name, {}]),
    ])('%s', async (name, body) => {
      const reply = await get(ours, `${path}/${name}`);
      expect([reply.status, reply.body]).toEqual([status, { ...says(phrase), ...body }]);
    });
  });

  it.each([...OUTPUTS.map(([name]) => `badRequest/${name}`), 'negotiate/withStatus'])(
    'keeps all that stock Sails sent for %s',
    async (call) => {
      const [before, after] = [await get(stock, `/give/${call}`), await get(ours, `/give/${call}`)];
      // Over a socket, stock Sails leaves a string as JSON.
      const sent = leavesOf(/^"/.test(before.body) ? JSON.parse(before.body) : before.body).filter(
        (leaf) => !String(leaf).includes('\n    at '),
      );
      expect([after.status, ...leavesOf(after.body)]).toEqual(expect.arrayContaining(sent));
    },
  );

  it.each([
    ['/exit/down/private', 503, says('down')],
    ['/exit/failed/private', 502, says('failed')],
    ['/exit/broken/private', 500, UNEXPECTED],
    ['/exit/down/text', 503, says('down')],
    ['/exit/down/list', 503, says('down')],
  ])('only logs the output of %s', async (path, status, body) => {
    ours.lines.length = 0;
    const reply = await get(ours, path);
    expect([reply.status, reply.body]).toEqual([status, body]);
    expect(ours.printed('error')).toMatch(/private text|Cart is empty|Second/);
  });
});

it("keeps a client's text from the translator", async () => {
  const translate = vi.fn();
  const app = await withHook({ errorhandler: { translate } });
  onTestFinished(app.lower);
  await app.http('GET', '/give/badRequest/entries');
  expect(translate.mock.calls.map(([key]) => key)).toEqual(['invalid_value']);
});

it('answers an upload over maxBytes', async () => {
  const upload = async (size) => {
    const body = new FormData();
    body.append('photo', new File([Buffer.alloc(size)], 'a.png'));
    const reply = await fetch(`${ours.origin}/upload`, { method: 'POST', body });
    return [reply.status, await reply.json()];
  };
  expect([await upload(10), await upload(2e6)]).toEqual([
    [200, 1],
    [413, says('file_too_large')],
  ]);
});

describe.each(['https://site.example', 'https://partner.example', 'https://other.example', undefined])(
  'CORS from %s',
  (origin) => {
    const corsOf = ({ headers }) => [
      /Origin/.test(headers.vary),
      ...Object.entries(headers).filter(([name]) => name.startsWith('access-control')),
    ];
    const post = (app, path, body) =>
      request(app.origin, {
        method: 'POST',
        path,
        body,
        headers: { 'content-type': 'application/json', ...(origin && { origin }) },
      });

    it.each(['/cart', '/private', '/partner/1', '/PARTNER/1/?a=%', '/csrf'])(
      'is the same on a bad body as on a good one at %s',
      async (path) => {
        const failed = await post(ours, path, '{');
        expect([failed.status, corsOf(failed)]).toEqual([400, corsOf(await post(stock, path, '{}'))]);
      },
    );

    it('is the same on a bad URL as on a good one', async () => {
      const failed = await post(ours, '/partner/%E0%A4%A', '{}');
      expect([failed.status, corsOf(failed)]).toEqual([400, corsOf(await post(stock, '/partner/1', '{}'))]);
    });
  },
);

describe('a view that fails', () => {
  const routes = { '/broken': { view: 'broken' }, '/absent': (req, res) => res.view('absent') };
  beforeAll(() => writeFileSync(join(views, 'broken.ejs'), '<%= undeclared %>'));

  it.each(Object.keys(routes))(
    'gives a browser the 500 view at %s, and any other client JSON',
    async (path) => {
      const app = await withHook({ routes });
      onTestFinished(app.lower);
      const page = await request(app.origin, { path: '/bug', headers: BROWSER });
      expect(await request(app.origin, { path, headers: BROWSER })).toMatchObject({
        status: 500,
        text: page.text,
      });
      for (const headers of [
        { accept: 'application/json' },
        { ...BROWSER, 'x-requested-with': 'XMLHttpRequest' },
      ])
        expect((await request(app.origin, { path, headers })).body).toEqual(
          says(expect.stringMatching(/_error$/)),
        );
    },
  );

  it('sends nothing of the failure if the layout fails for the 500 view too', async () => {
    const app = await withHook({ views: { layout: 'broken' } });
    onTestFinished(app.lower);
    expect((await request(app.origin, { path: '/', headers: BROWSER })).body).toEqual(UNEXPECTED);
    expect(app.printed('error')).toContain('undeclared is not defined');
  });
});

it('leaves an exit to Sails with exits: false', async () => {
  const app = await withHook({ errorhandler: { exits: false } });
  onTestFinished(app.lower);
  expect(await app.http('GET', '/exit/bare/text')).toMatchObject({ status: 402, text: 'Cart is empty' });
});

it('says not_found when a blueprint has no record to delete', async () => {
  const app = await lift();
  onTestFinished(app.lower);
  expect((await app.http('DELETE', '/user/99')).body).toEqual(says('not_found'));
});

it("logs an exit's name and reason and not its record, and leaves a success alone", async () => {
  const output = { reason: 'No stock', ssn: '078-05-1120' };
  const exits = () => ({ failed: {}, success: { statusCode: 503 } });
  const moduleDefinitions = {
    failed: { exits: exits(), fn: (inputs, exits) => exits.failed(output) },
    down: { exits: exits(), fn: async () => ({ maintenance: true }) },
  };
  const routes = { '/failed': { action: 'failed' }, '/down': { action: 'down' } };
  const app = await withHook({ routes, controllers: { moduleDefinitions } });
  onTestFinished(app.lower);
  expect((await app.http('GET', '/failed')).body).toEqual(says('failed'));
  expect(app.printed('error')).toMatch(/500 failed[^]*No stock/);
  expect(app.printed('error')).not.toContain('1120');
  expect(await app.http('GET', '/down')).toMatchObject({ status: 503, body: { maintenance: true } });
});
