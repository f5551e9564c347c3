import { settleConfig } from '../config/settle';
import { CORE } from '../error/brand';
import type { Core } from '../exchange/core';
import { logFailure } from '../exchange/report';
import { toFormat } from '../formats/built-in';
import { chooserOf, jsonChooserOf } from '../formats/choose';
import { hostFor } from '../hosts/choose';
import { FetchHost } from '../hosts/fetch';
import { logBehind } from '../logging/console-style';
import { answer } from '../pipeline/answer';
import { mainFlow, middlewareFlow } from '../pipeline/main-flow';
import { notFoundHandler } from '../pipeline/unmatched';
import { mapError } from '../resolve/map-errors';
import { resolve } from '../resolve/resolve';
import type { Catalog, CatalogEntry } from '../types/catalog';
import type { Config } from '../types/config';
import type { ErrorHandlerClass, ErrorMap } from '../types/error';
import type { StatusName } from '../types/status-name';
import { run } from '../values/steps';
import { BaseErrorHandler } from './error-handler';

/** What `createErrorHandler` does. */
export function createClass<Custom extends string = never>(
  options?: Config<Custom>,
): ErrorHandlerClass<StatusName | Custom> {
  const config = settleConfig(options);
  const formats = config.formats.map((format) => toFormat(format, config.translate));

  // The statics are closures, so they work detached from the class.
  class ErrorHandler extends BaseErrorHandler {
    static override readonly [CORE]: Core = {
      ErrorHandler: this,
      config,
      log: logBehind(config.logging),
      logFailure,
      coding: config.codes ? (require('../body/codes') as typeof import('../body/codes')).coding : undefined,
      chooseFormat: chooserOf(formats),
      chooseJsonFormat: jsonChooserOf(formats),
    };
    static readonly config = config;

    static negotiate = (req: object, res: object) => (error: unknown) =>
      Promise.resolve(answer(core, hostFor(req, res), error, mainFlow));

    static toResponse = async (thrown: unknown, request?: object) => {
      const host = new FetchHost(request);
      await answer(core, host, thrown, mainFlow);
      return host.outcome();
    };

    static mapErrors = (map: ErrorMap) => (err: unknown) => {
      throw mapError(core, map, err);
    };

    static middleware = () => (err: unknown, req: object, res: object, _next: unknown) =>
      answer(core, hostFor(req, res), err, middlewareFlow);

    static notFound: ErrorHandlerClass['notFound'] = (options) => notFoundHandler(core, options);

    static toErrorHandler = (err: unknown, req?: object) => run(resolve({ core, req }, err));

    static catalog = <Entries extends Record<string, CatalogEntry<string>>>(entries: Entries) =>
      (require('./catalog') as typeof import('./catalog')).createCatalog(core, entries) as Catalog<Entries>;
  }

  const core = ErrorHandler[CORE];
  return core.ErrorHandler;
}
