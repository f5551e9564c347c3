// A server that has no connection left. It is one of its own, because the other tests need theirs.
import { chmodSync, mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { caught } from '../../support/doubles.mjs';
import { replyOf, says } from '../../support/presets.mjs';
import { available, connect, MYSQL_KINDS } from '../support/databases.mjs';
import { start } from '../support/servers.mjs';
import { SQL_CLIENTS } from '../support/sql-clients.mjs';

for (const kind of MYSQL_KINDS)
  it.skipIf(!available[kind])(`answers "Too many connections" from ${kind} with a 503`, async () => {
    const [temp, stops, held] = [mkdtempSync(join(available.temp, 'full-')), [], []];
    chmodSync(temp, 0o711);
    onTestFinished(async () => {
      for (const connection of held) connection.destroy();
      await Promise.all(stops.map((stop) => stop()));
    });
    const at = {
      kind,
      host: '127.0.0.1',
      port: await start(kind, temp, stops),
      user: 'root',
      database: 'mysql',
    };
    held.push(await connect(at));
    await held[0].query('set global max_connections = 10');
    const refusal = await caught(async () => {
      while (held.length < 20) held.push(await connect(at));
    });
    expect(refusal).toMatchObject({ errno: 1040, sqlState: '' });

    for (const { library, open } of SQL_CLIENTS.filter((each) => each.kind === kind)) {
      let client;
      const preset = library.startsWith('Sequelize') ? 'sequelize' : 'sql';
      const reply = await replyOf(preset, async () => (client = await open(at)).run('select 1'));
      await client?.close();
      expect.soft(reply, library).toEqual(says(503, 'service_unavailable'));
    }
  });
