import type { Awaitable, Body, Callback, ErrorHandler, ErrorHandlerClass, ThrownError } from './error';
import type { Format, FormatName } from './format';
import type { Inline } from './inline';
import type { StatusName } from './status-name';

/** What every host's request has. Annotate the parameter to get your framework's own type. */
export interface RequestLike {
  method?: string | undefined;
  url?: string | undefined;
  headers: Record<string, string | string[] | undefined>;
}

/** What every host's response has. Annotate the parameter to get your framework's own type. */
export interface ResponseLike {
  setHeader(name: string, value: string | number | readonly string[]): unknown;
  getHeader(name: string): unknown;
  removeHeader(name: string): unknown;
}

export type Level = Inline<'silly' | 'debug' | 'info' | 'warn' | 'error'>;

/** pino, console, winston, `sails.log` or the like. */
export type Logger = { error: (...args: never[]) => unknown } & {
  [level in Level]?: (...args: never[]) => unknown;
};

/** Takes console-style calls, such as `error('text', err)`, whichever logger is behind it. */
export type ConsoleStyleLogger = Record<Level, (...args: unknown[]) => void>;

type Resolved = Awaitable<ErrorHandler | undefined | null | void>;

/** Turns an error into an `ErrorHandler`. Returning nothing declines, and the next match is tried. */
export type ErrorConstructor<Name extends string = StatusName, Thrown = ThrownError> = Callback<
  [err: Thrown, req: RequestLike, ErrorHandler: ErrorHandlerClass<Name>],
  Resolved
>;

/** Like a constructor, but tried on every thrown value that the constructors left. */
export type Preset<Name extends string = StatusName> = (
  err: unknown,
  req: RequestLike,
  ErrorHandler: ErrorHandlerClass<Name>,
) => Resolved;

/** Returning nothing keeps the message as it is. May be async. */
export type Translate = Callback<
  [key: string, args: unknown[], req: RequestLike],
  Awaitable<string | undefined>
>;

export type ReportContext = Inline<{
  /** What the thrown value resolved to. */
  error: ErrorHandler;
  status: number;
  req: RequestLike;
  /** Under `requestId`. */
  requestId: string | undefined;
}>;

// Not exported, so that an app's declarations write it out.
type Hook<Args extends unknown[], Result = unknown> = Callback<Args, Result>;

export interface Config<Custom extends string = never> {
  /** Status names of your own, laid over the defaults. */
  httpCodes?: Readonly<Record<Custom, number>> | undefined;
  /** Where records go; `false` for nowhere. Default: `req.log` behind pino-http, else readable lines in a terminal, else pino. */
  logging?: Logger | false | undefined;
  /** By an error's `name`, then its `code`, then the name of its class. May be async. */
  constructors?: Readonly<Record<string, ErrorConstructor<StatusName | NoInfer<Custom>>>> | undefined;
  /** Tried in order on what `constructors` left: `[zod(), sequelize()]`, or your own. May be async. */
  presets?: readonly Preset<StatusName | NoInfer<Custom>>[] | undefined;
  /**
   * Believes a `status` only on errors that were made to be sent, such as those of http-errors and of known
   * middleware, so that another service's 401 is never your client's. Default: `false`.
   */
  strictStatus?: boolean | undefined;
  /** Changes `body` in place; what it returns is ignored. May be async. */
  customizeBody?: Hook<[error: ErrorHandler, body: Body, req: RequestLike]> | undefined;
  /** The last word before sending; headers it sets stay. May be async. */
  beforeResponse?: Hook<[error: ErrorHandler, body: Body, req: RequestLike, res: ResponseLike]> | undefined;
  /** Translates the message and each field error, before `customizeBody`. */
  translate?: Translate | undefined;
  /** Gives the error and each field error a stable `code`, and makes every `message` a sentence. Default: `false`. */
  codes?: boolean | undefined;
  /** `Accept` chooses among several, and the first is the fallback. Default: `['json']`. */
  formats?: readonly (FormatName | Format)[] | undefined;
  /**
   * Puts `requestId` in the body, the log record and `X-Request-Id`. A function gives an id of your own, such as a
   * trace id. Default: `false`.
   */
  requestId?: boolean | Hook<[req: RequestLike], string | undefined> | undefined;
  /** For an error tracker: called with the original, unscrubbed, for each record at level `error`. Never awaited. */
  report?: Hook<[thrown: unknown, context: ReportContext]> | undefined;
  /** The level of an error's record. Nothing keeps the default; `false` means no record and no report. */
  logLevel?: Hook<[error: ErrorHandler, req: RequestLike], Level | false | undefined | void> | undefined;
  /** More fields for an error's record. They replace none of its own. */
  logFields?: Hook<[error: ErrorHandler, req: RequestLike], object | undefined> | undefined;
  /** Ends an event stream that has begun with an event of this name, whose data is the body. Default: the stream is cut. */
  sseEvent?: string | undefined;
  /** The message of every failure nobody mapped, and of a 500 whose text is hidden. Default: `'unexpected_error'`. */
  unexpectedErrorMessage?: string | undefined;
  /** Shows the original's name, message, stack and causes to the client, as `body.debug`. Default: `false`. */
  debug?: boolean | undefined;
}

type Optional =
  'customizeBody' | 'beforeResponse' | 'translate' | 'report' | 'logLevel' | 'logFields' | 'sseEvent';

type Settled = {
  readonly [Key in Exclude<keyof Config, Optional | 'logging'>]: NonNullable<Config<string>[Key]>;
};

export interface SettledConfig extends Readonly<Pick<Config<string>, Optional>>, Settled {
  readonly logging: ConsoleStyleLogger;
}
