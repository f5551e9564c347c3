// What real databases and their libraries throw. `corpus.mjs` explains the labels.
import { available, createDatabase, SECRET } from '../databases.mjs';
import { caught } from '../../../support/doubles.mjs';
import { OUTAGE_REASONS, outagesOf } from '../outages.mjs';
import { REDIS_CLIENTS, REDIS_FAILURES, REDIS_OUTAGES } from '../redis.mjs';
import { SQL_CLIENTS } from '../sql-clients.mjs';
import { mongoErrors } from './mongo-errors.mjs';
import { SEARCHES } from './searches.mjs';

const row = (more) => ({ email: `${SECRET}@b.example`, name: SECRET, ...more });

const REFUSALS = {
  duplicate: [({ insert }) => insert(row({ email: `${SECRET}@a.example` })), { answer: 409 }],
  'missing value': [({ insert }) => insert(row({ name: null })), { answer: 422 }],
  check: [({ insert }) => insert(row({ age: 3 })), { answer: 422 }],
  'foreign key': [({ insert }) => insert(row({ team: 9 })), { answer: 409 }],
  'misspelt column': [
    ({ run }) => run(`select nope from people where name = '${SECRET}'`),
    { answer: 500, reason: /nope/ },
  ],
  // These are the commonest errors of a missed migration.
  ...Object.fromEntries(
    Object.entries({
      'missing column in an insert': `insert into people (nope, name) values ('${SECRET}', 'Bo')`,
      'missing column in an update': `update people set nope = '${SECRET}'`,
      'missing table in an insert': `insert into nope (name) values ('${SECRET}')`,
      'missing table in an update': `update nope set name = '${SECRET}'`,
      'missing table in a select': `select * from nope where name = '${SECRET}'`,
    }).map(([name, sql]) => [name, [({ run }) => run(sql), { answer: 500, reason: /nope/ }]]),
  ),
};

/** SQLite takes any value for any column, so it has none of these. */
const BAD_VALUES = {
  'a long text': ({ insert }) => insert(row({ nick: SECRET.repeat(3) })),
  'a large number': ({ run }) => run('update people set age = 99999999999'),
  'a bad date': ({ run }, kind) =>
    run(`update people set nick = ${kind === 'postgres' ? 'to_date' : 'str_to_date'}('${SECRET}', 'YYYY')`),
};

async function sqlErrors({ library, kind, open }) {
  const found = [];
  const add = (failure, error, labels) =>
    found.push({ name: `${library} on ${kind}: ${failure}`, error, ...labels });
  const at = await createDatabase(kind);
  const client = await open(at);
  for (const [name, [action, labels]] of Object.entries(REFUSALS))
    add(name, await caught(() => action(client)), labels);
  for (const [name, action] of Object.entries(kind === 'sqlite' ? {} : BAD_VALUES))
    add(name, await caught(() => action(client, kind)));
  for (const [name, search] of Object.entries(SEARCHES[library]?.(await client.builder()) ?? {}))
    add(`${name} on a missing table`, await caught(() => search(SECRET)), { answer: 500, reason: /gone/ });
  await client.close();

  for (const [name, suffer] of outagesOf({ kind, library })) {
    const error = await suffer(open, at, ({ insert }) => insert(row()));
    add(name, error, { answer: 503, reason: OUTAGE_REASONS[name] });
  }
  return found;
}

const REDIS_REASONS = {
  refused: /ECONNREFUSED|Connection is closed/,
  reset: /ECONNRESET|Connection is closed/,
};

async function redisErrors() {
  const found = [];
  for (const [library, open] of Object.entries(REDIS_CLIENTS))
    for (const [name, fail] of Object.entries(REDIS_FAILURES))
      found.push({ name: `${library}: ${name}`, error: await fail(open), reason: REDIS_REASONS[name] });
  for (const [name, [fail, reason]] of Object.entries(REDIS_OUTAGES))
    found.push({ name, error: await fail(), reason });
  return found;
}

export async function databaseErrors() {
  const found = available.redis ? await redisErrors() : [];
  for (const client of SQL_CLIENTS.filter(({ isMissing }) => !isMissing))
    found.push(...(await sqlErrors(client)));
  if (available.mongodb) found.push(...(await mongoErrors()));
  return found.map((each) => ({ from: 'database', planted: [SECRET], ...each }));
}
