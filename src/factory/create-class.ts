import { settleConfig } from '../config/settle';
import { CORE } from '../error/brand';
import type { Core } from '../exchange/core';
import { presetChooser } from '../exchange/presets';
import { toFormat } from '../formats/built-in';
import { chooserOf, jsonChooserOf } from '../formats/choose';
import { logBehind } from '../logging/entry/console-style';
import { toBeCalled } from '../records/mistakes';
import { logFailure } from '../records/tracker';
import type { Config } from '../types/config';
import type { ErrorHandlerClass } from '../types/error';
import type { StatusName } from '../types/status-name';
import { read } from '../values/read';
import { BaseErrorHandler } from './error-handler';
import { staticsOf } from './statics';

/** Makes a class. This is the work of `createErrorHandler`. */
export function createClass<Custom extends string = never>(
  options?: Config<Custom>,
): ErrorHandlerClass<StatusName | Custom> {
  const config = settleConfig(options);
  const formats = config.formats.map((format) => toFormat(format, config.translate));

  class ErrorHandler extends BaseErrorHandler {
    static override readonly [CORE]: Core = {
      ErrorHandler: this as unknown as Core['ErrorHandler'],
      config,
      log: logBehind(config.logging),
      logFailure,
      ownUnexpectedMessage: options?.unexpectedErrorMessage,
      ownGenerateBody: read(BaseErrorHandler.prototype, 'generateBody'),
      presetsFor: presetChooser(config.presets),
      coding: config.codes ? (require('../body/codes') as typeof import('../body/codes')).coding : undefined,
      samples: new Map(),
      chooseFormat: chooserOf(formats),
      chooseJsonFormat: jsonChooserOf(formats),
    };
    static readonly config = config;
  }

  const core = ErrorHandler[CORE];
  Object.assign(toBeCalled(ErrorHandler, 'Write new ErrorHandler(status, message)'), staticsOf(core));
  return core.ErrorHandler;
}
