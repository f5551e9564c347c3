// Waterline on real servers.
import { createRequire } from 'node:module';
import { setTimeout as sleep } from 'node:timers/promises';
import { waterline } from 'error-negotiator/presets';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { available, createDatabase, loseDeadlock, SECRET, urlOf } from '../support/databases.mjs';
import { caught, setUp } from '../../support/doubles.mjs';
import { relayTo } from '../../support/ports.mjs';
import { badFields, replyOf, says, stays500 } from '../../support/presets.mjs';
import { fixture, lift } from '../../support/sails.mjs';

const require = createRequire(import.meta.url);

const person = {
  tableName: 'people',
  datastore: 'sql',
  primaryKey: 'email',
  attributes: {
    id: false,
    email: { type: 'string', required: true },
    name: { type: 'string', allowNull: true },
    ...Object.fromEntries(['age', 'team'].map((name) => [name, { type: 'number', allowNull: true }])),
  },
};

/** This is the same table, with an attribute that is not named after its column. */
const member = {
  tableName: 'people',
  datastore: 'members',
  primaryKey: 'login',
  attributes: {
    id: false,
    login: { type: 'string', required: true, columnName: 'email' },
    name: { type: 'string' },
  },
};

for (const [kind, adapter] of [
  ['postgres', 'sails-postgresql'],
  ['mariadb', 'sails-mysql'],
  ['mysql', 'sails-mysql'],
]) {
  describe.skipIf(!available[kind])(`${adapter} on ${kind}`, () => {
    let app, at, relay, action;
    const create = (more) => app.sails.models.person.create({ email: 'new', name: SECRET, ...more });
    const native = (sql, values) => app.sails.getDatastore('sql').sendNativeQuery(sql, values);
    const check = async (run) => {
      action = run;
      const { status, body } = await app.http('GET', '/run');
      expect(await replyOf('waterline', run)).toEqual({ status, body });
      return { status, body };
    };

    beforeAll(async () => {
      at = await createDatabase(kind);
      relay = await relayTo(at.port);
      // Postgres trusts any password, and the log must not show it.
      const user = kind === 'postgres' ? `${at.user}:${SECRET}` : at.user;
      app = await lift({
        appPath: fixture('existing'),
        hooks: { 'error-handler': require('error-negotiator/sails') },
        datastores: {
          default: { adapter: 'sails-disk', inMemoryOnly: true },
          sql: { adapter: require(adapter), url: urlOf({ ...at, user, port: relay.port }) },
          members: { adapter: require(adapter), url: urlOf(at) },
        },
        orm: { moduleDefinitions: { models: structuredClone({ person, member }) } },
        routes: { 'GET /run': async () => await action() },
      });
    });
    afterAll(() => app.lower());

    it.each([
      ['foreign key', () => create({ team: 9 }), says(409, 'foreign_key_violation')],
      ['missing value', () => create({ name: null }), badFields(422, ['name', 'required'])],
      ['check', () => create({ age: 3 }), badFields(422, [[], 'invalid_value'])],
      [
        'duplicate',
        () => create({ email: `${SECRET}@a.example` }),
        badFields(409, ['email', 'already_exists']),
      ],
      [
        'duplicate in a native query',
        () => native('insert into people (email, name) values ($1, $2)', [`${SECRET}@a.example`, SECRET]),
        badFields(409, ['email', 'already_exists']),
      ],
      [
        'foreign key in a transaction',
        () =>
          app.sails
            .getDatastore('sql')
            .transaction(async (db) => await create({ team: 9 }).usingConnection(db)),
        says(409, 'foreign_key_violation'),
      ],
      ['bug', () => native('select nope from people where name = $1', [SECRET]), stays500],
    ])('%s', async (_, run, reply) => expect(await check(run)).toEqual(reply));

    it('does not warn of a duplicate whose key in the body Waterline has renamed', async () => {
      const { ErrorHandler, records } = setUp({ presets: [waterline()] });
      const body = { login: `${SECRET}@a.example`, name: 'Bo' };
      const thrown = await caught(() => app.sails.models.member.create(body));
      ErrorHandler.toReply(thrown, { url: '/', headers: {}, body, _sails: app.sails });
      expect(Object.keys(body)).not.toContain('login');
      expect(records).toMatchObject([{ level: 'info', status: 409 }]);
    });

    it('deadlock', async () =>
      expect(await replyOf('waterline', () => loseDeadlock(at, native))).toEqual(
        says(503, 'service_unavailable'),
      ));

    it('server down, and no value or password in the log', async () => {
      relay.close();
      // The Postgres adapter crashes if it takes a connection that it has yet to find dead.
      await sleep(500);
      for (const run of [
        create,
        () => app.sails.models.person.find(),
        () => native('select 1'),
        () => app.sails.getDatastore('sql').transaction(async () => {}),
      ])
        expect(await check(run)).toEqual(says(503, 'service_unavailable'));
      expect(app.printed('error')).toContain('ECONNREFUSED');
      expect(app.lines.join('\n')).not.toContain(SECRET);
    });
  });
}
