// Makes the class's static methods. They are closures, so an app can pass them as callbacks without binding them. Each
// also does its best if the app mounts it without calling it.
import type { Core } from '../exchange/core';
import { hostFor } from '../hosts/choose';
import { FetchHost } from '../hosts/fetch';
import { ReplyHost } from '../hosts/reply';
import { answer } from '../pipeline/answer';
import { mainFlow, middlewareFlow } from '../pipeline/main-flow';
import { notFoundHandler } from '../pipeline/unmatched';
import { tellMistake, toBeCalled } from '../records/mistakes';
import { reportOutside } from '../records/outside';
import { mapError } from '../resolve/map-errors';
import { resolve } from '../resolve/resolve';
import type { Catalog } from '../types/catalog';
import type { ErrorHandlerClass } from '../types/error';
import { isError, isObject, isText, read } from '../values/read';
import { run } from '../values/steps';

type Statics = Omit<ErrorHandlerClass, 'config' | 'prototype'>;

const NOT_AN_ERROR = 'notFound() is middleware, and no error. Write new ErrorHandler(404, message)';

export function staticsOf(core: Core): Statics {
  const told = new Set<string>();
  function tellOnce(text: string): void {
    if (!told.has(text)) tellMistake({ core }, text);
    told.add(text);
  }

  /**
   * Makes a method that logs `rightCall` if the app uses it wrongly. Express's `app.use` reads `handle` from what it is
   * given, so a method that was mounted without being called is noticed at start-up.
   */
  function factory<T extends object>(rightCall: string, make: (tell: () => void) => T): T {
    const tell = () => tellOnce(rightCall);
    return Object.defineProperty(make(tell), 'handle', { get: tell });
  }
  const middleware = (err: unknown, req: unknown, res: unknown, _next?: unknown) =>
    answer(core, hostFor(req, res), err, middlewareFlow);
  const NEGOTIATE = 'Write .catch(ErrorHandler.negotiate(req, res)), or mount ErrorHandler.middleware()';

  return {
    negotiate: factory(NEGOTIATE, (tell) => (req: unknown, res: unknown, ...rest: unknown[]) => {
      // The app has written `.catch(negotiate)` or `negotiate(err, req, res)`. Nobody calls the result of those, so we
      // answer now.
      if (isError(req) || (res === undefined && !isRequestLike(req))) {
        if (rest.length > 0) tell();
        void middleware(req, res, rest[0]);
      }
      return (error: unknown) => Promise.resolve(answer(core, hostFor(req, res), error, mainFlow));
    }),

    // This has four parameters, so that Express gives it the errors even if the app mounts it without calling it.
    middleware: factory(
      'Call it: app.use(ErrorHandler.middleware())',
      (tell) => (err?: unknown, req?: unknown, res?: unknown, _next?: unknown) => {
        if (res === undefined) return middleware;
        tell();
        return middleware(err, req, res) as never;
      },
    ),

    notFound: factory('Call it: app.use(ErrorHandler.notFound())', (tell) => {
      const notFound: Statics['notFound'] = (options, ...rest: unknown[]) => {
        if (isText(options)) throw new TypeError(`error-negotiator: ${NOT_AN_ERROR}`);
        if (rest.length === 0 || !isRequestLike(options))
          return toBeCalled(notFoundHandler(core, options), NOT_AN_ERROR);
        tell();
        return notFoundHandler(core)(options!, rest[0] as object, rest[1]) as never;
      };
      return toBeCalled(notFound, NOT_AN_ERROR);
    }),

    mapErrors(map) {
      if (isError(map)) {
        tellOnce('Write .catch(ErrorHandler.mapErrors(map))');
        throw map as unknown as Error;
      }
      return (err) => {
        throw mapError(core, map, err);
      };
    },

    async toResponse(thrown, request) {
      const host = new FetchHost(request);
      await answer(core, host, thrown, mainFlow);
      return host.outcome();
    },

    toReply(thrown, req) {
      const host = new ReplyHost(req);
      const answering = answer(core, host, thrown, mainFlow);
      return answering ? answering.then(() => host.reply()) : host.reply();
    },

    report: (thrown: unknown, fields?: unknown, options?: unknown) =>
      reportOutside(core, thrown, fields, options),

    toErrorHandler: (err, req) => run(resolve({ core, req }, err)),

    catalog: (entries) =>
      (require('./catalog') as typeof import('./catalog')).createCatalog(core, entries) as Catalog<
        typeof entries
      >,
  };
}

/** Whether the value is a request, or a context of Koa's or Hono's. */
function isRequestLike(value: unknown): boolean {
  return isObject(read(value, 'headers') ?? read(value, 'req'));
}
