// Each framework around one route, set up as docs/frameworks.md shows. The route gets Node's own `req` and `res`.
import { setImmediate as tick } from 'node:timers/promises';
import { isNativeError } from 'node:util/types';
import { onTestFinished } from 'vitest';

/** `load` imports a package, and so chooses Nest's major. */
export async function nestApp(adapter, ErrorHandler, Controller, load = (name) => import(name)) {
  await load('reflect-metadata');
  const [{ Module }, { NestFactory }] = [await load('@nestjs/common'), await load('@nestjs/core')];
  class App {}
  Module({ controllers: [Controller] })(App);
  const platform = await load(`@nestjs/platform-${adapter}`);
  const app = await NestFactory.create(App, new (platform.FastifyAdapter ?? platform.ExpressAdapter)(), {
    logger: false,
  });
  onTestFinished(() => app.close());
  if (!ErrorHandler) return app;
  return app.useGlobalFilters({
    catch: (error, host) =>
      ErrorHandler.negotiate(host.switchToHttp().getRequest(), host.switchToHttp().getResponse())(error),
  });
}

/** What `listen` takes, from a Fastify instance or a Nest app. */
export async function listenerOf(app) {
  const instance = app.getHttpAdapter ? (await app.init()).getHttpAdapter().getInstance() : app;
  await instance.ready?.();
  return instance.routing ?? instance;
}

/** A controller with one method. */
export async function controllerOf(method, parameters, types = []) {
  const { All, Controller } = await import('@nestjs/common');
  class Routes {}
  Routes.prototype.run = method;
  Reflect.defineMetadata('design:paramtypes', types, Routes.prototype, 'run');
  for (const [index, decorate] of parameters.entries()) decorate(Routes.prototype, 'run', index);
  All()(Routes.prototype, 'run', Object.getOwnPropertyDescriptor(Routes.prototype, 'run'));
  Controller()(Routes);
  return Routes;
}

const takeAnyBody = (fastify) => fastify.addContentTypeParser?.('*', (request, payload, done) => done(null));

const nest = (adapter) => async (ErrorHandler, route) => {
  const { Req, Res } = await import('@nestjs/common');
  const run = (req, res) => route(req.raw ?? req, res.raw ?? res);
  const app = await nestApp(adapter, ErrorHandler, await controllerOf(run, [Req(), Res()]));
  takeAnyBody(app.getHttpAdapter().getInstance());
  return listenerOf(app);
};

export const frameworks = [
  {
    name: 'Fastify',
    ownId: 'req-1',
    async listener(ErrorHandler, route) {
      const app = (await import('fastify')).default();
      app.setErrorHandler((error, request, reply) => ErrorHandler.negotiate(request, reply)(error));
      // An async hook is what shows a second answer.
      app.addHook('onSend', () => tick());
      takeAnyBody(app);
      app.all('/', async (request, reply) => route(request.raw, reply.raw));
      return listenerOf(app);
    },
  },
  {
    name: 'Koa',
    async listener(ErrorHandler, route) {
      const app = new (await import('koa')).default().on('error', () => {});
      app.use((ctx, next) => next().catch(ErrorHandler.negotiate(ctx.request, ctx.response)));
      return app.use(async (ctx) => route(ctx.req, Object.assign(ctx.res, { statusCode: 200 }))).callback();
    },
  },
  { name: 'Nest on Express', listener: nest('express') },
  { name: 'Nest on Fastify', ownId: 'req-1', listener: nest('fastify') },
  {
    name: 'Hono',
    isFetch: true,
    async listener(ErrorHandler, route) {
      const [{ Hono }, { getRequestListener }] = [await import('hono'), await import('@hono/node-server')];
      const app = new Hono().onError((error, c) => ErrorHandler.toResponse(error, c));
      app.all('/', async (c) => {
        try {
          return await route(c.env.incoming, { setHeader: (name, value) => c.header(name, value) });
        } catch (thrown) {
          // `onError` gets nothing else.
          if (isNativeError(thrown)) throw thrown;
          return ErrorHandler.toResponse(thrown, c);
        }
      });
      return getRequestListener(app.fetch, { overrideGlobalObjects: false });
    },
  },
];
