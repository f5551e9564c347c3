import { createCatalog } from './catalog/catalog';
import type { Catalog, CatalogEntry } from './catalog/types';
import { settleConfig } from './config/settle';
import type { Config } from './config/types';
import type { Core } from './core';
import { CORE } from './error/brand';
import { BaseErrorHandler } from './error/error-handler';
import { mapError } from './error/map-errors';
import type { StatusName } from './error/status-names';
import type { ErrorHandlerClass, ErrorMap } from './error/types';
import { toFormat } from './formats/built-in';
import { chooserOf, jsonChooserOf } from './formats/choose';
import { logBehind } from './logging/console-style';
import { answer } from './pipeline/answer';
import { resolve } from './pipeline/resolve';
import { run } from './pipeline/steps';

/**
 * Makes an `ErrorHandler` class with a configuration of its own.
 *
 * @throws TypeError for a misspelt key or a bad value.
 */
export function createErrorHandler<Custom extends string = never>(
  options?: Config<Custom>,
): ErrorHandlerClass<StatusName | Custom> {
  const config = settleConfig(options);
  const formats = config.formats.map(toFormat);

  // The statics are closures, so they work detached from the class.
  class ErrorHandler extends BaseErrorHandler {
    static override readonly [CORE]: Core = {
      ErrorHandler: this,
      config,
      log: logBehind(config.logging),
      chooseFormat: chooserOf(formats),
      chooseJsonFormat: jsonChooserOf(formats),
    };
    static readonly config = config;

    static negotiate = (req: object, res: object) => (error: unknown) =>
      Promise.resolve(answer(core, req, res, error));

    static mapErrors = (map: ErrorMap) => (err: unknown) => {
      throw mapError(core, map, err);
    };

    static middleware = () => (err: unknown, req: object, res: object, _next: unknown) =>
      answer(core, req, res, err);

    static notFound = () => (req: object, res: object) =>
      answer(core, req, res, new ErrorHandler(404, 'route_not_found'));

    static toErrorHandler = (err: unknown, req?: object) => run(resolve(core, err, req));

    static catalog = <Entries extends Record<string, CatalogEntry<string>>>(entries: Entries) =>
      createCatalog(core, entries) as Catalog<Entries>;
  }

  const core = ErrorHandler[CORE];
  return core.ErrorHandler;
}
