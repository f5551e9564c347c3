import 'reflect-metadata';
import { firstValueFrom } from 'rxjs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { compare, FAILURES, file, from, json, sending } from '../support/differential.mjs';
import { caught } from '../../support/doubles.mjs';
import { recipe } from '../../support/examples.mjs';
import { listenerOf } from '../support/frameworks.mjs';
import { closedPort, listen, request, throwing } from '../../support/hosts.mjs';

/** What TypeScript's decorators do. `methods` are `[decorators, method, parameter decorators, their types]`. */
function decorated(decorate, methods, dependencies = []) {
  class Routes {
    constructor(service) {
      this.service = service;
    }
  }
  for (const [index, [decorators, method, parameters = [], types = []]] of methods.entries()) {
    const name = `method${index}`;
    Routes.prototype[name] = method;
    Reflect.defineMetadata('design:paramtypes', types, Routes.prototype, name);
    for (const [at, parameter] of parameters.entries()) parameter(Routes.prototype, name, at);
    Reflect.decorate(
      decorators,
      Routes.prototype,
      name,
      Object.getOwnPropertyDescriptor(Routes.prototype, name),
    );
  }
  Reflect.defineMetadata('design:paramtypes', dependencies, Routes);
  return Reflect.decorate([decorate], Routes);
}

async function shop(load, adapter, ErrorHandler) {
  const [nest, { NestFactory }, platform, terminus, throttler, cv] = await Promise.all(
    [
      '@nestjs/common',
      '@nestjs/core',
      `@nestjs/platform-${adapter}`,
      '@nestjs/terminus',
      '@nestjs/throttler',
      'class-validator',
    ].map(load),
  );
  const { Get, Post, Body, Param, HttpException, UseGuards } = nest;
  class User {}
  cv.IsStrongPassword()(User.prototype, 'password');
  cv.MinLength(8, { message: 'Password must be longer' })(User.prototype, 'pw');
  cv.IsNotEmpty()(User.prototype, 'name');

  const thrown = {
    ...FAILURES,
    members: throwing(new HttpException({ status: 403, error: 'Ask an admin' }, 403)),
    errors: throwing(new HttpException({ message: 'Invalid', errors: { qty: 'is blank' } }, 422)),
    entries: throwing(new nest.BadRequestException({ message: 'Invalid', errors: [{ path: 'qty' }] })),
    list: throwing(new HttpException([{ path: 'qty' }], 400)),
    moved: throwing(new HttpException('Moved', 302)),
    same: throwing(new HttpException('Same', 304)),
    down: throwing(new nest.ServiceUnavailableException('private text')),
  };
  const upload = platform.FileInterceptor
    ? [nest.UseInterceptors(platform.FileInterceptor('file', { limits: { fileSize: 10 } }))]
    : [];
  const Routes = decorated(
    nest.Controller(),
    [
      [[Get('orders')], () => [{ sku: 'a' }]],
      [[Get('orders/:id')], (id) => ({ id }), [Param('id', nest.ParseIntPipe)]],
      [[Post('users')], () => 'made', [Body()], [User]],
      [[Post('upload'), ...upload], () => 'stored'],
      [[Get('private'), UseGuards({ canActivate: () => false })], () => 'in'],
      [[Get('limited'), UseGuards(throttler.ThrottlerGuard)], () => 'once'],
      [[Get('redirect'), nest.Redirect('/orders')], () => {}],
      [[Get('fail/:how')], (how) => thrown[how](), [Param('how')]],
      [
        [Get('health'), terminus.HealthCheck()],
        function () {
          const down = { db: { status: 'down' } };
          return this.service.check([
            async () =>
              terminus.HealthCheckError ? throwing(new terminus.HealthCheckError('down', down))() : down,
          ]);
        },
      ],
    ],
    [terminus.HealthCheckService],
  );
  const imports = [
    terminus.TerminusModule.forRoot({ logger: false }),
    throttler.ThrottlerModule.forRoot([{ ttl: 3_600_000, limit: 1 }]),
  ];
  const App = decorated(nest.Module({ imports, controllers: [Routes] }), []);
  const app = await NestFactory.create(App, new (platform.FastifyAdapter ?? platform.ExpressAdapter)(), {
    logger: false,
    abortOnError: false,
  });
  onTestFinished(() => app.close());
  app.useGlobalPipes(new nest.ValidationPipe()).enableCors();
  if (ErrorHandler) {
    app.useGlobalFilters({
      catch: (error, host) =>
        ErrorHandler.negotiate(host.switchToHttp().getRequest(), host.switchToHttp().getResponse())(error),
    });
  }
  return listenerOf(app);
}

describe.each([
  ['Nest 10', from.older],
  ['Nest 11', from.others],
  ['Nest 12', from.usual],
])('%s', (_, load) => {
  it.each(['express', 'fastify'])('on %s', async (adapter) => {
    const named = (...fields) => ({
      message: 'bad_fields',
      errors: fields.map((each) => ({ fields: each })),
    });
    await compare(
      (ErrorHandler) => shop(load, adapter, ErrorHandler),
      [
        ['GET /orders', 200, sending({ origin: 'http://shop.example' })],
        ['GET /orders/1', 200],
        ['POST /users', 201, json('{"password":"aA1!aA1!","pw":"12345678","name":"a"}')],
        ['GET /redirect', 302],
        ['GET /limited', 200],

        ['GET /nowhere', 404, {}, { message: 'route_not_found' }],
        ['GET /orders/x', 400],
        ['POST /users', 400, json('{"pw":s3cret}'), { message: 'invalid_json' }],
        ['POST /users', 400, json('{"pw":"a",}'), { message: 'invalid_json' }],
        ['POST /users', 413, json(`["${'x'.repeat(2e6)}"]`), { message: 'body_too_large' }],
        ['POST /users', 400, json('{"password":"a","pw":"a"}'), named(['password'], [], ['name'])],
        ['GET /private', 403],
        ['GET /limited', 429],
        ['GET /health', 503, {}, { status: 'error', error: { db: { status: 'down' } } }],
        ['GET /fail/members', 403, {}, { status: 403, error: 'Ask an admin' }],
        [
          'GET /fail/errors',
          422,
          {},
          { message: 'Invalid', errors: [{ fields: ['qty'], message: 'is blank' }] },
        ],
        ['GET /fail/entries', 400, {}, { message: 'Invalid', errors: [{ path: 'qty' }] }],
        ['GET /fail/list', 400, {}, { errors: [{ path: 'qty' }] }],
        ['GET /fail/moved', 302, {}, { message: 'Moved' }],
        ['GET /fail/same', 304, {}, {}],
        ['GET /fail/down', 503, {}, { message: 'service_unavailable' }],
        ['GET /fail/bug', 500],
        ['GET /fail/refused', 403],
        ['GET /fail/boom', [500, 409]],
        ['GET /fail/upstream', 500],
        ...(adapter === 'express'
          ? [
              ['POST /upload', 201, file('small')],
              ['POST /upload', 413, file('x'.repeat(99))],
              ['GET /orders/%E0', 400, {}, { message: 'invalid_url' }],
            ]
          : []),
      ],
    );
  });
});

describe("outside HTTP, the manual's filter leaves Nest's own answer", () => {
  async function filtersOf(isOurs) {
    return isOurs ? [new (await recipe('docs/frameworks.md', '@Catch')).NegotiatingFilter()] : [];
  }

  it('to a GraphQL resolver', async () => {
    const [nest, { NestFactory }, graphql, { ApolloDriver }] = await Promise.all(
      ['common', 'core', 'graphql', 'apollo'].map((name) => from.usual(`@nestjs/${name}`)),
    );
    const Resolver = decorated(graphql.Resolver(), [
      [[graphql.Query('user')], throwing(new nest.NotFoundException('No user'))],
    ]);
    const imports = [
      graphql.GraphQLModule.forRoot({
        driver: ApolloDriver,
        typeDefs: 'type Query { user: String }',
        playground: false,
        includeStacktraceInErrorResponses: false,
      }),
    ];
    const bodies = [];
    for (const isOurs of [false, true]) {
      const app = await NestFactory.create(decorated(nest.Module({ imports, providers: [Resolver] }), []), {
        logger: false,
        abortOnError: false,
      });
      onTestFinished(() => app.close());
      const origin = await listen(await listenerOf(app.useGlobalFilters(...(await filtersOf(isOurs)))));
      bodies.push(
        (await request(origin, { method: 'POST', path: '/graphql', ...json('{"query":"{ user }"}') })).body,
      );
    }
    expect(bodies[0].errors).toMatchObject([{ message: 'No user' }]);
    expect(bodies[1]).toEqual(bodies[0]);
  });

  it('to a microservice', async () => {
    const [nest, { NestFactory }, micro] = await Promise.all(
      ['common', 'core', 'microservices'].map((name) => from.usual(`@nestjs/${name}`)),
    );
    const Handler = decorated(nest.Controller(), [
      [[micro.MessagePattern('user')], throwing(new micro.RpcException('No user'))],
    ]);
    const settings = {
      transport: micro.Transport.TCP,
      options: { host: '127.0.0.1', port: await closedPort() },
      logger: false,
    };
    const app = await NestFactory.createMicroservice(
      decorated(nest.Module({ controllers: [Handler] }), []),
      settings,
    );
    await app.useGlobalFilters(...(await filtersOf(true))).listen();
    const client = micro.ClientProxyFactory.create(settings);
    onTestFinished(async () => (await client.close(), app.close()));
    expect(await caught(() => firstValueFrom(client.send('user', {})))).toEqual({
      status: 'error',
      message: 'No user',
    });
  });
});
