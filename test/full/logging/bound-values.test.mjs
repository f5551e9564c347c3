// A value that no client can send, such as `NaN`, is the server's doing unless the request had one that could become it.
import { sql } from 'error-negotiator/presets';
import express from 'express';
import { describe, expect, it, onTestFinished } from 'vitest';
import { setUp } from '../../support/doubles.mjs';
import { listen, request } from '../../support/hosts.mjs';
import { available, connect, createDatabase } from '../support/databases.mjs';

const BOUND = {
  NaN: ['int', NaN],
  'an invalid date': ['timestamptz', new Date('')],
  'an object': ['int', { a: 1 }],
  'a list': ['int', [1]],
  'a promise': ['int', Promise.resolve(1)],
};
const [NUMBERS, DATES, OBJECTS] = [['NaN'], ['an invalid date'], ['an object', 'a list', 'a promise']];

describe.skipIf(!available.postgres)('pg', () => {
  it.each([
    ['no values', '/api/reports/daily', undefined, []],
    ['a number', '/api/reports/daily?page=2', undefined, []],
    ['a number as a parameter', '/api/teams/7', undefined, []],
    ['a date', '/api/reports/daily?from=2030-01-01', undefined, NUMBERS],
    ['a word', '/api/reports/daily?page=abc', undefined, [...NUMBERS, ...DATES]],
    ['an empty value', '/api/reports/daily?page=', undefined, [...NUMBERS, ...DATES]],
    ['a word as a parameter', '/api/teams/abc', undefined, [...NUMBERS, ...DATES]],
    ['an object', '/api/reports/daily', { page: { n: 1 } }, [...NUMBERS, ...DATES, ...OBJECTS]],
  ])('warns of what a request with %s cannot have caused', async (_, path, body, excused) => {
    const db = await connect(await createDatabase('postgres'));
    onTestFinished(() => db.end());
    for (const [name, [type, value]] of Object.entries(BOUND)) {
      const { ErrorHandler, records } = setUp({ presets: [sql()], sample4xx: false });
      const router = express
        .Router()
        .post(['/reports/daily', '/teams/:team'], () => db.query(`select $1::${type}`, [value]));
      const origin = await listen(
        express().use(express.json()).use('/api', router).use(ErrorHandler.middleware()),
      );
      const headers = { 'content-type': 'application/json' };
      await request(origin, { method: 'POST', path, headers, body: body && JSON.stringify(body) });
      expect.soft(records[0].level, name).toBe(excused.includes(name) ? 'debug' : 'warn');
    }
  });
});
