// A token that a route takes from the path goes on the other frameworks too. `logging/paths.test.mjs` has Express.
import Router from '@koa/router';
import { Controller, Get } from '@nestjs/common';
import Fastify from 'fastify';
import { Hono } from 'hono';
import Koa from 'koa';
import { describe, expect, it } from 'vitest';
import { setUp } from '../../support/doubles.mjs';
import { listen, request } from '../../support/hosts.mjs';
import { TOKEN } from '../../support/logged.mjs';
import { listenerOf, nestApp } from '../support/frameworks.mjs';

const fail = async () => {
  throw new Error(`No luck with ${TOKEN}`);
};
const over = async (listener, path) => request(await listen(listener), { path });

const nest = (adapter) => async (ErrorHandler, pattern, isEarly, path) => {
  class Routes {}
  Routes.prototype.run = fail;
  Get(pattern)(Routes.prototype, 'run', Object.getOwnPropertyDescriptor(Routes.prototype, 'run'));
  Controller('a')(Routes);
  const app = await nestApp(adapter, ErrorHandler, Routes);
  if (isEarly) app.useGlobalGuards({ canActivate: fail });
  await over(await listenerOf(app), path);
};

/** Each serves `pattern` under `/a`. With `isEarly`, middleware fails before the route is reached. */
const APPS = {
  Fastify({ negotiate }, pattern, isEarly, path) {
    const app = Fastify().setErrorHandler((error, req, reply) => negotiate(req, reply)(error));
    if (isEarly) app.addHook('onRequest', fail);
    return app.register(async (inner) => inner.get(pattern, fail), { prefix: '/a' }).inject(path);
  },
  Koa({ negotiate }, pattern, isEarly, path) {
    const router = new Router({ prefix: '/a' });
    if (isEarly) router.use(fail);
    const app = new Koa().use((ctx, next) => next().catch(negotiate(ctx.request, ctx.response)));
    return over(app.use(router.get(pattern, fail).routes()).callback(), path);
  },
  Hono({ toResponse }, pattern, isEarly, path) {
    const app = new Hono().onError(toResponse);
    if (isEarly) app.use(fail);
    return app.route('/a', new Hono().get(pattern, fail)).request(path);
  },
  'Nest on Express': nest('express'),
  'Nest on Fastify': nest('fastify'),
};

describe.each(Object.entries(APPS))('%s', (_, run) => {
  it.each([
    ['token', false, '[redacted]'],
    ['token', true, '[redacted]'],
    ['sha', false, TOKEN],
    ['sha', true, TOKEN],
  ])('logs the parameter %s (before the route: %s) as %s', async (name, isEarly, logged) => {
    const { ErrorHandler, records } = setUp();
    await run(ErrorHandler, `/recover/:${name}`, isEarly, `/a/recover/${TOKEN}`);
    expect(records).toMatchObject([
      { path: `/a/recover/${logged}`, err: { message: `No luck with ${logged}` } },
    ]);
  });
});
