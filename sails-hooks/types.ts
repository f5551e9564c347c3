import type { Config } from '../src/types/config';
import type { ErrorHandlerClass } from '../src/types/error';
import type { Inline } from '../src/types/inline';

/** What `config/errorhandler.js` exports as `errorhandler`: the factory's configuration, and more keys. */
export interface SailsConfig<Custom extends string = never> extends Config<Custom> {
  /** Whether to define the global `ErrorHandler`. Default: `true`, unless `sails.config.globals` is `false`. */
  global?: boolean | undefined;
  /** Answers an actions2 exit that has a 4xx or 5xx and no `responseType` like any error, with its name. Default: `false`. */
  exits?: boolean | undefined;
  /** Gives a browser the app's view for the status first, whatever `formats` lists. Default: only while `formats` is unset. */
  views?: boolean | undefined;
}

export type SailsHook = Inline<{
  configure(): void;
  initialize(done: (error?: unknown) => void): void;
}>;

export interface SailsRequest {
  wantsJSON?: unknown;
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
