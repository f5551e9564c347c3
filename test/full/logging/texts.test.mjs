// The reasons in the errors of Supabase and of pg.
import { Socket } from 'node:net';
import { PostgrestClient } from '@supabase/postgrest-js';
import { sql } from 'error-negotiator/presets';
import pg from 'pg';
import { describe, expect, it } from 'vitest';
import { caught } from '../../support/doubles.mjs';
import { closedPort, listen } from '../../support/hosts.mjs';
import { answer, SECRET } from '../../support/logged.mjs';

describe("Supabase's error", () => {
  const errorAt = async (url) => (await new PostgrestClient(url).from('people').insert({ a: 1 })).error;

  it('says why the server could not be reached', async () => {
    const { text } = answer(await errorAt(`http://127.0.0.1:${await closedPort()}`));
    expect(text).toMatch(/fetch failed[^]*ECONNREFUSED 127\.0\.0\.1/);
  });

  it('loses the values that the app has written beside it', async () => {
    const body = JSON.stringify({
      code: '22P02',
      message: `invalid input syntax for type uuid: "${SECRET}"`,
    });
    const cause = await errorAt(await listen((req, res) => res.writeHead(400).end(body)));
    const { err } = answer(new Error(`Could not invite "ann@example.com": ${cause.message}`, { cause }));
    expect(err.message).toBe('Could not invite ?: invalid input syntax for type uuid: ?');
  });

  it.each([
    ['23505', `Key (lower(email))=(${SECRET}) already exists.`, 'Key (lower(email)'],
    ['23502', `Failing row contains (7, ${SECRET}, null).`, 'Try again'],
    ['22P02', `Token "${SECRET}" is invalid.`, 'Token ? is invalid'],
  ])('has no value of a %s', async (code, details, kept) => {
    const body = JSON.stringify({ code, details, hint: 'Try again', message: 'Refused' });
    const { text } = answer(await errorAt(await listen((req, res) => res.writeHead(400).end(body))));
    expect(text).toContain(kept);
    expect(text).not.toContain(SECRET);
  });
});

it('starts with the first inner message when every address of a host refuses', async () => {
  // The look-up is ours, so that the name needs no resolver.
  const lookup = (host, options, done) =>
    done(null, [
      { address: '127.0.0.1', family: 4 },
      { address: '::1', family: 6 },
    ]);
  const stream = () => {
    const socket = new Socket();
    const connect = socket.connect.bind(socket);
    return Object.assign(socket, {
      connect: (port, host) => connect({ port, host, lookup, autoSelectFamily: true }),
    });
  };
  const pool = new pg.Pool({ host: 'db', port: await closedPort(), stream });
  const thrown = await caught(() => pool.query('select 1'));
  expect(thrown.message).toBe('');
  expect(answer(thrown, { presets: [sql()] }).text).toMatch(
    /^POST \S+ 503 connect ECONNREFUSED 127\.0\.0\.1:\d+/,
  );
});
