// Samples tell the routes of each framework apart, and unknown paths get one at most.
import createError from 'http-errors';
import { expect, it } from 'vitest';
import { setUp } from '../../support/doubles.mjs';
import { throwing } from '../../support/hosts.mjs';
import { MAJORS } from '../support/majors.mjs';

const missing = throwing(createError(404, 'No such record'));

it.each(MAJORS)('$name', async ({ name, build }) => {
  const { ErrorHandler, records } = setUp();
  const send = await build(ErrorHandler, { '/b/:id': missing, '/c/:id': missing });
  for (const path of ['/nowhere', '/elsewhere', '/a/b/1', '/a/b/2', '/a/c/1', '/a/c/2']) await send(path);
  // Only Fastify and Koa end at `notFound()`.
  const first = /^(?:Fastify|Koa)/.test(name) ? 'debug' : 'info';
  expect(records.map(({ level }) => level)).toEqual([first, 'debug', 'info', 'debug', 'info', 'debug']);
});
