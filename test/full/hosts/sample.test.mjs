// `sample4xx` tells the routes of each framework apart, and passes over a request that has none.
import Router from '@koa/router';
import { Controller, Get } from '@nestjs/common';
import Fastify from 'fastify';
import { Hono } from 'hono';
import createError from 'http-errors';
import Koa from 'koa';
import { expect, it } from 'vitest';
import { setUp } from '../../support/doubles.mjs';
import { listen, request, throwing } from '../../support/hosts.mjs';
import { listenerOf, nestApp } from '../support/frameworks.mjs';

const missing = throwing(createError(404, 'No such record'));
const over = async (listener) => {
  const origin = await listen(listener);
  return (path) => request(origin, { path });
};

const nest = (adapter) => async (ErrorHandler) => {
  class Routes {}
  for (const name of ['a', 'b']) {
    Routes.prototype[name] = () => missing();
    Get(`${name}/:id`)(Routes.prototype, name, Object.getOwnPropertyDescriptor(Routes.prototype, name));
  }
  Controller()(Routes);
  return over(await listenerOf(await nestApp(adapter, ErrorHandler, Routes)));
};

const koa = (last) => (ErrorHandler) => {
  const router = new Router()
    .use((ctx, next) => next())
    .get('/a/:id', missing)
    .get('/b/:id', missing);
  const app = new Koa().use((ctx, next) => next().catch(ErrorHandler.negotiate(ctx.request, ctx.response)));
  return over(app.use(router.routes()).use(last(ErrorHandler)).callback());
};

it.each(
  Object.entries({
    Fastify({ negotiate, notFound }) {
      const app = Fastify().setErrorHandler((error, req, reply) => negotiate(req, reply)(error));
      app.setNotFoundHandler(notFound()).get('/a/:id', missing).get('/b/:id', missing);
      return (path) => app.inject(path);
    },
    Koa: koa(({ notFound }) => notFound()),
    "Koa with the app's own last handler": koa(() => (ctx) => ctx.throw(404)),
    Hono(ErrorHandler) {
      const app = new Hono().onError(ErrorHandler.toResponse).use((c, next) => next());
      app.notFound((c) => ErrorHandler.toResponse(new ErrorHandler(404, 'route_not_found'), c));
      return app.get('/a/:id', missing).get('/b/:id', missing).request;
    },
    'Nest on Express': nest('express'),
    'Nest on Fastify': nest('fastify'),
  }),
)('%s', async (_, build) => {
  const { ErrorHandler, records } = setUp({ sample4xx: true });
  const send = await build(ErrorHandler);
  for (const path of ['/nowhere', '/a/1', '/a/2', '/b/1', '/b/2']) await send(path);
  expect(records.map(({ level }) => level)).toEqual(['debug', 'info', 'debug', 'info', 'debug']);
});
