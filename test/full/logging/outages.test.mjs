// A database that goes away under a query. No value is logged, and the code and the address are.
import * as presets from 'error-negotiator/presets';
import knex from 'knex';
import { describe, expect, it, onTestFinished } from 'vitest';
import { available, connect, createDatabase, MYSQL_KINDS, SECRET, urlOf } from '../support/databases.mjs';
import { caught, replyTo, setUp } from '../../support/doubles.mjs';
import { OUTAGE_REASONS, outagesOf } from '../support/outages.mjs';
import { REDIS_CLIENTS, REDIS_FAILURES } from '../support/redis.mjs';
import { SQL_CLIENTS } from '../support/sql-clients.mjs';

const PIN = 987654;
const LEAK = new RegExp(`${SECRET}|${PIN}|reset:42`);

/** The record with any `body.debug`, under each configuration and in each usual wrapping. */
async function logsOf(cause, preset) {
  const logs = [];
  for (const thrown of [cause, new Error(`Saving failed: ${cause.message}`, { cause })])
    for (const config of [{}, { debug: true }, ...(preset ? [{ debug: true, presets: [preset()] }] : [])]) {
      const { ErrorHandler, records } = setUp(config);
      const { body } = await replyTo(ErrorHandler, thrown);
      logs.push(JSON.stringify([records, body.debug]));
    }
  return logs;
}

const ACTIONS = [
  ({ insert }) => insert({ email: `${SECRET}@b.example`, name: SECRET, pin: PIN }),
  ({ run }) => run(`select * from people where pin = ${PIN} and name = '${SECRET}'`),
];

for (const { library, kind, open, isMissing } of SQL_CLIENTS.filter(({ kind }) => kind !== 'sqlite')) {
  describe.skipIf(isMissing)(`${library} on ${kind}`, () => {
    const preset = presets[/^(?:Sequelize|Prisma)/.exec(library)?.[0].toLowerCase() ?? 'sql'];
    it.each(outagesOf({ kind, library }))('%s', async (name, suffer) => {
      const at = await createDatabase(kind);
      for (const action of ACTIONS) {
        for (const log of await logsOf(await suffer(open, at, action), preset)) {
          expect(log).not.toMatch(LEAK);
          expect(log).toMatch(OUTAGE_REASONS[name]);
        }
      }
    });
  });
}

it.each(MYSQL_KINDS.filter((kind) => available[kind]))(
  "leaves out the bindings of a query that Knex's own timeout ended, on %s",
  async (kind) => {
    const at = await createDatabase(kind);
    const [db, rival] = [knex({ client: 'mysql2', connection: urlOf(at) }), await connect(at)];
    onTestFinished(() => Promise.all([rival.end(), db.destroy()]));
    await rival.query('lock tables people write');
    const thrown = await caught(() => db('people').where({ name: SECRET }).timeout(50, { cancel: true }));
    for (const log of await logsOf(thrown, presets.sql)) {
      expect(log).not.toMatch(LEAK);
      expect(log).toContain('timeout of 50ms');
    }
  },
);

describe.skipIf(!available.redis).each(Object.entries(REDIS_CLIENTS))('%s', (library, open) => {
  it.each(Object.entries(REDIS_FAILURES))('logs no value for %s', async (_, fail) => {
    for (const log of await logsOf(await fail(open))) expect(log).not.toMatch(LEAK);
  });

  // node-redis knows the command only where the server names it.
  it.each([
    ['an unknown command', 'sett', /unknown command 'sett'/],
    ['a transaction', library === 'ioredis' ? 'exec' : 'set', /wrong number of arguments for 'set' command/],
    ['a bad option', library === 'ioredis' ? 'set' : undefined, /not an integer/],
  ])('keeps the command and the reason of %s, and answers 500', async (failure, command, reason) => {
    const { ErrorHandler, records } = setUp({ presets: [presets.sql()] });
    expect((await replyTo(ErrorHandler, await REDIS_FAILURES[failure](open))).status).toBe(500);
    expect(records[0].err.command).toBe(command);
    expect(records[0].text).toMatch(reason);
  });
});
