// With no options and in production, an app is never worse off than under its framework's own handler.
import { createRequire } from 'node:module';
import { format } from 'node:util';
import { PGlite } from '@electric-sql/pglite';
import { createErrorHandler } from 'error-negotiator';
import pinoHttp from 'pino-http';
import { expect, it, onTestFinished, vi } from 'vitest';
import { caught } from '../../support/doubles.mjs';
import { expresses, listen, request, throwing } from '../../support/hosts.mjs';
import { TOKEN } from '../../support/logged.mjs';
import { fixture, lift } from '../../support/sails.mjs';
import { errorsWithoutDatabases } from '../support/corpus/real-errors.mjs';
import { HTTP_CLIENTS } from '../support/corpus/service-errors.mjs';
import { LOGGERS } from '../support/loggers.mjs';
import { sendRefusedMail } from '../support/mail.mjs';
import { guardConnections, KEY, REFUSAL, refusing } from '../support/sdks.mjs';
import { UNLISTED_SDKS } from '../support/unlisted.mjs';

const require = createRequire(import.meta.url);
const HOOK_TOKEN = 'q8Zk3xT1vB7nM2pL9dRw4YcF';
const SECRETS = [TOKEN, HOOK_TOKEN, KEY, 'in-the-header', 'in-the-cookie', 'in-the-query', 'in-the-body'];
const SENT = {
  method: 'POST',
  headers: {
    'content-type': 'application/json',
    authorization: 'Bearer in-the-header',
    cookie: 'sid=in-the-cookie',
  },
  body: '{"password":"in-the-body"}',
};

/** Each row has a real library's error, and the labels that `corpus.mjs` explains. */
async function rowsOfTable() {
  const rows = await errorsWithoutDatabases();
  const add = async (name, call) => rows.push({ name, from: 'service', error: await caught(call) });
  const db = await PGlite.create();
  onTestFinished(() => db.close());
  await db.exec(
    `create table users (key text unique, age int not null); insert into users values ('${KEY}', 1)`,
  );
  for (const values of ['($1, 1)', '($1, null)', "('a', $1)", '($1, nope)'])
    await add(`Postgres: ${values}`, () => db.query(`insert into users values ${values}`, [KEY]));
  await add('nodemailer', () => sendRefusedMail(`${KEY}@example.com`));
  for (const status of [401, 403]) {
    const url = await listen(refusing(status));
    for (const [name, call] of Object.entries(UNLISTED_SDKS))
      await add(`${name}: ${status}`, () => call(url));
    for (const [name, call] of Object.entries(HTTP_CLIENTS))
      await add(`${name}: a webhook's ${status}`, () => call(`${url}/hooks/${HOOK_TOKEN}`));
  }
  return rows;
}

const routesOf = (rows, fail) => rows.map(({ error }, index) => [`/row${index}/:hash`, fail(error)]);

/** Gives what one request made the app send and print. */
const visitor = (origin, lines) => async (path) => {
  lines.length = 0;
  const { text, headers } = await request(origin, { ...SENT, path: `${path}/${TOKEN}?token=in-the-query` });
  // Express prints in the next turn of the loop.
  await new Promise(setImmediate);
  return { sent: text + JSON.stringify(headers), printed: lines.join('\n') };
};

const onExpress = (express, hasPinoHttp) => async (rows, isOurs) => {
  const { lines, close } = isOurs ? LOGGERS['the default logger']() : { lines: [] };
  if (close) onTestFinished(close);
  else vi.spyOn(console, 'error').mockImplementation((...args) => lines.push(format(...args)));
  const app = express().set('env', 'production').use(express.json());
  if (hasPinoHttp)
    app.use(pinoHttp({ autoLogging: false }, { write: (line) => lines.push(line.replaceAll('\\"', '"')) }));
  for (const route of routesOf(rows, throwing)) app.post(...route);
  if (isOurs) app.use(createErrorHandler().middleware());
  return visitor(await listen(app), lines);
};

async function onSails(rows, isOurs, more) {
  const app = await lift({
    appPath: fixture('existing'),
    environment: 'production',
    // This is the level that a new app has in production.
    level: 'debug',
    security: { csrf: false },
    hooks: { orm: false, ...(isOurs && { 'error-handler': require('error-negotiator/sails') }) },
    routes: Object.fromEntries(routesOf(rows, (error) => async () => throwing(error)())),
    ...more,
  });
  onTestFinished(app.lower);
  return visitor(app.origin, app.lines);
}

/** Whether the entry names the cause, by the row's own pattern, by its code or by the first word of its message. */
function givesCause(printed, { reason, error }) {
  if (reason) return reason.test(printed);
  const signs = [error.code, /[A-Za-z]{4,}/.exec(error.message ?? '')?.[0], ' Invalid input: ', error.status];
  return printed !== '' && signs.some((sign) => sign && printed.includes(sign));
}

function check(row, stock, ours) {
  const { name, from, error, planted = [] } = row;
  const onlyOurs = (part) => (text) => text && ours[part].includes(text) && !stock[part].includes(text);
  if (stock.printed)
    expect.soft(givesCause(ours.printed, row), `${name}: ${ours.printed.slice(0, 300)}`).toBe(true);
  expect.soft([...SECRETS, ...planted].filter(onlyOurs('printed')), `${name} logs`).toEqual([]);
  // An error that has a status of the app's or of its middleware is meant to be sent.
  const isMeant = from === 'other' && row.status;
  const texts = [
    ...SECRETS,
    ...planted,
    REFUSAL,
    !isMeant && JSON.stringify(error.message ?? '').slice(1, -1),
  ];
  expect.soft(texts.filter(onlyOurs('sent')), `${name} sends`).toEqual([]);
}

function inProduction() {
  vi.stubEnv('NODE_ENV', 'production');
  vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => void (vi.unstubAllEnvs(), vi.restoreAllMocks()));
}

it('holds for each failure that is thrown, on Express 4, Express 5 and Sails', async () => {
  const strayed = guardConnections();
  const rows = await rowsOfTable();
  expect(rows.length).toBeGreaterThan(200);
  inProduction();
  const hosts = [
    ...expresses.map(({ name, express }) => [name, onExpress(express)]),
    ['Express 5 with pino-http', onExpress(expresses[1].express, true)],
    ['Sails', onSails],
  ];
  for (const [host, serve] of hosts) {
    const [stock, ours] = [await serve(rows, false), await serve(rows, true)];
    let printedByStock = 0;
    for (const [index, row] of rows.entries()) {
      const before = await stock(`/row${index}`);
      check({ ...row, name: `${host}, ${row.name}` }, before, await ours(`/row${index}`));
      if (before.printed) printedByStock++;
    }
    expect(printedByStock, host).toBe(rows.length);
  }
  expect(strayed).toEqual([]);
});

it("holds for what is given to Sails' responses and exits", async () => {
  const url = await listen(refusing(401));
  const given = {
    axios: await caught(() => require('axios').get(url, { proxy: false, headers: { authorization: KEY } })),
    Discord: await caught(() => UNLISTED_SDKS['@discordjs/rest'](url)),
    'a reason': 'Ann is under review',
    'a record': { id: 7, message: 'Ann is under review', password: KEY },
  };
  const exits = { failed: {}, refused: { statusCode: 403 }, missing: { responseType: 'notFound' } };
  const ways = ['serverError', 'negotiate', 'badRequest', 'forbidden', 'notFound', ...Object.keys(exits)];
  const rows = ways.flatMap((way) => Object.entries(given).map(([name, value]) => ({ way, name, value })));
  const action = ({ way, value }) =>
    way in exits
      ? { exits: structuredClone(exits), fn: (inputs, exits) => exits[way](value) }
      : (req, res) => res[way](value);
  const more = () => ({
    routes: Object.fromEntries(rows.map((_, index) => [`/row${index}/:hash`, { action: `row${index}` }])),
    controllers: {
      moduleDefinitions: Object.fromEntries(rows.map((row, index) => [`row${index}`, action(row)])),
    },
  });
  inProduction();
  const [stock, ours] = [await onSails([], false, more()), await onSails([], true, more())];
  for (const [index, { way, name, value }] of rows.entries()) {
    const error = typeof value === 'string' ? { message: value } : value;
    const after = await ours(`/row${index}`);
    check({ name: `${way}, ${name}`, error }, await stock(`/row${index}`), after);
    if (value instanceof Error) expect.soft(after.sent, `${way}, ${name}`).not.toContain(KEY);
  }
});
