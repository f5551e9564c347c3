// The ways in which a database goes away under a query. Each gives what `action(client)` throws.
import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { connect, createDatabase, SECRET } from './databases.mjs';
import { caught } from '../../support/doubles.mjs';
import { closedPort, relayTo } from '../../support/ports.mjs';

// pg also emits the error on a client that is in use, where not every library listens.
const { connect: connectClient } = pg.Client.prototype;
pg.Client.prototype.connect = function (...args) {
  return connectClient.apply(
    this.on('error', () => {}),
    args,
  );
};

async function failing(open, at, action) {
  const client = await open(at);
  try {
    return await caught(() => action(client));
  } finally {
    // Some wait for a connection that will never answer.
    Promise.resolve(client.close()).catch(() => {});
  }
}

const hangingUp = (how) => async (open, at, action) => {
  const relay = await relayTo(at.port, SECRET, how);
  return failing(open, { ...at, port: relay.port }, action).finally(relay.close);
};

/** The query waits for a lock until the server ends it, or the driver if `options` say so. */
const timingOut =
  (options) =>
  async (open, { kind }, action) => {
    const at = await createDatabase(kind);
    const rival = await connect(at);
    // MySQL has no time limit for one user, so its server shortens the wait for a lock for those whose name starts so.
    const user = kind === 'postgres' ? at.user : `hasty${randomUUID().slice(0, 8)}`;
    const statements =
      kind !== 'postgres'
        ? [
            `create user ${user}@'127.0.0.1' ${kind === 'mariadb' ? 'with max_statement_time 0.3' : ''}`,
            `grant all on ${at.database}.* to ${user}@'127.0.0.1'`,
            'lock tables people write',
          ]
        : [
            `alter database ${at.database} set statement_timeout = ${options ? 0 : 300}`,
            'begin',
            'lock table people',
          ];
    for (const sql of statements) await rival.query(sql);
    return failing(open, { ...at, user, options }, action).finally(() => rival.end());
  };

const OUTAGES = {
  refused: async (open, at, action) => failing(open, { ...at, port: await closedPort() }, action),
  reset: hangingUp('resetAndDestroy'),
  closed: hangingUp('end'),
  'timed out by the server': timingOut(),
};

/** What a log entry must say of each. */
export const OUTAGE_REASONS = {
  refused: /ECONNREFUSED 127\.0\.0\.1:\d+|reach database server at 127\.0\.0\.1:\d+/,
  reset: /ECONNRESET|Server has closed the connection/,
  closed: /Connection (?:terminated|lost)|CONNECTION_CLOSED 127\.0\.0\.1:\d+|ER_SOCKET_UNEXPECTED_CLOSE/,
  'timed out by the server': /57014|1969|1205/,
  'timed out by the driver': /Query read timeout/,
};

export function outagesOf({ kind, library }) {
  if (kind === 'sqlite') return [];
  const hasOwnTimeout = kind === 'postgres' && /^(?:pg|Knex|Objection|Drizzle|Kysely|Prisma)/.test(library);
  return Object.entries({
    ...OUTAGES,
    ...(hasOwnTimeout && { 'timed out by the driver': timingOut({ query_timeout: 100 }) }),
  });
}
