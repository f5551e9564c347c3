// Each promise on the README's first screen has a test here, with no options.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import axios from 'axios';
import { createErrorHandler } from 'error-negotiator';
import express from 'express';
import createError from 'http-errors';
import jsonwebtoken from 'jsonwebtoken';
import { afterAll, beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { caught } from './support/doubles.mjs';
import { listen, request, throwing } from './support/hosts.mjs';
import { SECRET, TOKEN } from './support/logged.mjs';
import { serving, textOf } from './support/manual.mjs';

const { PGlite } = createRequire(new URL('../package.json', import.meta.url))('@electric-sql/pglite');
let db;
beforeAll(async () => {
  db = await PGlite.create();
  await db.exec(`create table users (email text unique, age int); insert into users values ('${SECRET}')`);
});
afterAll(() => db.close());

/** Serves `route` at `/recover/:token`. `lines` has what the default log prints. */
async function served(route) {
  const lines = [];
  const write = vi.spyOn(process.stdout, 'write').mockImplementation((line) => lines.push(JSON.parse(line)));
  onTestFinished(() => write.mockRestore());
  const ErrorHandler = createErrorHandler();
  const origin = await listen(
    express().use(express.json()).post('/recover/:token', route).use(ErrorHandler.middleware()),
  );
  const headers = { 'content-type': 'application/json', authorization: 'Bearer open-sesame' };
  const send = () =>
    request(origin, {
      method: 'POST',
      path: `/recover/${TOKEN}`,
      headers,
      body: '{"email":"a","password":"hunter2"}',
    });
  return { ErrorHandler, lines, send };
}
const replyTo = async (route) => (await served(route)).send();

const PROMISES = {
  async 'It hides the errors of databases'() {
    const url = await serving(401, { error: SECRET });
    const failures = [
      () => db.query('select nope from users'),
      () => readFileSync('/no/config.json'),
      () => axios.get(url, { proxy: false }),
    ];
    for (const fail of failures)
      for (const wrap of [(error) => error, (error) => createError(400, error)]) {
        const { status, text } = await replyTo(throwing(wrap(await caught(fail))));
        expect(status).not.toBe(401);
        expect(text).not.toMatch(new RegExp(`nope|config\\.json|status code|${SECRET}`));
      }
  },

  async "It keeps [the request's passwords and tokens]"() {
    const { send, lines } = await served(async (req) => {
      const cause = await caught(() => db.query('insert into users (age) values ($1)', [SECRET]));
      throw new Error(
        `No ${req.url} for ${req.body.password} with ${req.get('authorization')} at https://hooks.example/q8Zk3xT1vB7nM2pL`,
        { cause },
      );
    });
    await send();
    const text = JSON.stringify(lines);
    expect(text).toContain('invalid input syntax for type integer: ?');
    expect(text).toContain(
      'No /recover/[redacted] for [redacted] with Bearer [redacted] at https://hooks.example/…M2pL',
    );
    expect(text).not.toMatch(new RegExp(`${TOKEN}|hunter2|open-sesame|q8Zk3xT1|${SECRET}`));
  },

  async 'It warns you when a 4xx holds a bug or an outage'() {
    const failures = [
      [(user) => user.id, 40, /reading 'id'/],
      [() => axios.get('http://127.0.0.1:1', { proxy: false }), 40, /ECONNREFUSED/],
      [() => jsonwebtoken.verify(jsonwebtoken.sign({}, 'new'), 'old'), 30, /invalid signature/],
    ];
    for (const [fail, level, reason] of failures) {
      const { send, lines } = await served(
        throwing(createError(401, 'Please log in', { cause: await caught(fail) })),
      );
      await send();
      expect(lines).toMatchObject([{ level, err: { message: expect.stringMatching(reason) } }]);
    }
  },

  async 'It logs [errors outside a request]'() {
    const { ErrorHandler, lines } = await served(() => {});
    await ErrorHandler.report(new Error('No mail'), { jobId: 7 });
    expect(lines).toMatchObject([{ level: 50, msg: 'No mail', jobId: 7 }]);
  },

  // `limits/stdout.test.mjs` runs the default log on a full disk, in a process of its own.
  async 'It never hangs or answers twice'() {
    const fail = throwing(new Error('Late'));
    const replies = [
      await replyTo((req, res) => fail(res.write('half'))),
      await replyTo((req, res) => fail(res.json('whole'))),
    ];
    expect(replies).toMatchObject([
      { status: 200, complete: false, text: 'half' },
      { status: 200, complete: true, text: '"whole"' },
    ]);
  },
};

it.each(Object.entries(PROMISES))('%s', (_, check) => check());

it('has a test for each promise', () => {
  const promises = textOf('README.md').split('```')[0].match(/^- .*/gm);
  expect(promises).toEqual(Object.keys(PROMISES).map((start) => expect.stringContaining(`- ${start}`)));
});
