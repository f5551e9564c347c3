import type { Config } from '../src/types/config';
import type { ErrorHandlerClass } from '../src/types/error';
import type { Inline } from '../src/types/inline';

/** What `config/errorhandler.js` exports as `errorhandler`: every option of `createErrorHandler`, and three more. */
export interface SailsConfig<Custom extends string = never> extends Config<Custom> {
  /**
   * Defines the global `ErrorHandler`. There is no global if `sails.config.globals` is `false`.
   *
   * Default: `true`.
   *
   * @example
   * global: false
   */
  global?: boolean | undefined;
  /**
   * Answers the failing exits of an actions2 action like any other error. The message is the exit's name in
   * snake case, unless its output gives a message.
   *
   * Default: `true`.
   *
   * @example
   * exits: false
   */
  exits?: boolean | undefined;
  /**
   * Gives a browser your app's view for the error, such as `views/404.ejs`, before any format is tried.
   *
   * Default: `true`, unless you set `formats`.
   *
   * @example
   * views: true
   */
  views?: boolean | undefined;
}

export type SailsHook = Inline<{
  configure(): void;
  initialize(done: (error?: unknown) => void): void;
}>;

export interface SailsRequest {
  wantsJSON?: unknown;
  xhr?: boolean;
  explicitlyAcceptsHTML?: boolean;
  is?(type: string): unknown;
  options?: { wantsJSON?: unknown };
  _errorInResView?: unknown;
  _sails?: Sails;
}

export interface SailsResponse {
  statusCode?: number;
  serverError?: (err: unknown) => unknown;
  notFound?: () => unknown;
  view?: (name: string, locals: object, done: (failure: Error | undefined, page: string) => void) => unknown;
}

/** What Sails binds a response function to. */
export interface ResponseContext {
  req: SailsRequest;
  res: SailsResponse;
}

export type LogMethod = 'silly' | 'verbose' | 'debug' | 'info' | 'warn' | 'error' | 'blank';

/** The part of Sails that the hook uses. Whatever is internal to Sails is optional. */
export interface Sails {
  ErrorHandler?: ErrorHandlerClass<string>;
  config: {
    appPath: string;
    globals?: unknown;
    log?: { level?: unknown };
    errorhandler?: SailsConfig<string>;
    http?: { bodyParser?: unknown; middleware?: Record<string, unknown> };
  };
  hooks: { http?: object; session?: object; responses?: { middleware?: Record<string, unknown> } };
  router?: { defaultHandlers?: Record<404 | 500, unknown> };
  log: Record<LogMethod, (...args: unknown[]) => void>;
  /** The files under `views/`, without their extensions. */
  views?: Record<string, unknown>;
  getActions?(): Record<string, { toJSON?(): unknown }>;
  on(event: string, listener: (detail: never) => void): void;
  after(event: string, listener: () => void): void;
  _privateSessionMiddleware?: unknown;
}
