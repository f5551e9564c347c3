// Each major of each framework that the manual names, as an app with routes. `routes` maps patterns to handlers, which are
// served under `/a`. `early` runs before any route. Each gives a function that requests a path.
import Router from '@koa/router';
import { listen, request } from '../../support/hosts.mjs';
import { from } from './differential.mjs';
import { listenerOf, nestApp } from './frameworks.mjs';

async function over(listener) {
  const origin = await listen(listener);
  return (path) => request(origin, { path });
}

async function fastify(load, { negotiate, notFound }, routes, early) {
  const app = (await load('fastify')).default();
  app.setErrorHandler((error, req, reply) => negotiate(req, reply)(error)).setNotFoundHandler(notFound());
  if (early) app.addHook('onRequest', early);
  const add = async (inner) => Object.entries(routes).forEach((route) => inner.get(...route));
  return over(await listenerOf(app.register(add, { prefix: '/a' })));
}

async function koa(load, { negotiate, notFound }, routes, early) {
  const app = new (await load('koa')).default();
  app.use((ctx, next) => next().catch(negotiate(ctx.request, ctx.response)));
  if (early) app.use(early);
  const router = new Router({ prefix: '/a' });
  for (const route of Object.entries(routes)) router.get(...route);
  return over(app.use(router.routes()).use(notFound()).callback());
}

async function hono(load, ErrorHandler, routes, early) {
  const { Hono } = await load('hono');
  const [app, inner] = [
    new Hono().onError(ErrorHandler.toResponse).use(early ?? ((c, next) => next())),
    new Hono(),
  ];
  app.notFound((c) => ErrorHandler.toResponse(new ErrorHandler(404, 'route_not_found'), c));
  for (const route of Object.entries(routes)) inner.get(...route);
  return app.route('/a', inner).request;
}

const nest = (adapter) => async (load, ErrorHandler, routes, early) => {
  await load('reflect-metadata');
  const { Controller, Get } = await load('@nestjs/common');
  class Routes {}
  for (const [pattern, handler] of Object.entries(routes)) {
    Routes.prototype[pattern] = () => handler();
    Get(pattern)(Routes.prototype, pattern, Object.getOwnPropertyDescriptor(Routes.prototype, pattern));
  }
  Controller('a')(Routes);
  const app = await nestApp(adapter, ErrorHandler, Routes, load);
  if (early) app.useGlobalGuards({ canActivate: early });
  return over(await listenerOf(app));
};

const NESTS = { 10: from.older, 11: from.others, 12: from.usual };

export const MAJORS = [
  ['Fastify 4', fastify, from.older],
  ['Fastify 5', fastify, from.usual],
  ['Koa 2', koa, from.older],
  ['Koa 3', koa, from.usual],
  ['Hono 4', hono, from.usual],
  ['Hono 5', hono, from.others],
  ...Object.entries(NESTS).flatMap(([major, load]) =>
    ['express', 'fastify'].map((adapter) => [`Nest ${major} on ${adapter}`, nest(adapter), load]),
  ),
].map(([name, build, load]) => ({ name, build: (...args) => build(load, ...args) }));
