import type { Awaitable, Body, Callback, ErrorHandler, ErrorHandlerClass, ThrownError } from './error';
import type { Format, FormatName } from './format';
import type { Inline } from './inline';
import type { StatusName } from './status-name';

/** What a request has in every framework. Annotate the parameter to get your framework's own type. */
export interface RequestLike {
  method?: string | undefined;
  url?: string | undefined;
  headers: Record<string, string | string[] | undefined>;
}

/** What a response has in every framework. Annotate the parameter to get your framework's own type. */
export interface ResponseLike {
  setHeader(name: string, value: string | number | readonly string[]): unknown;
  getHeader(name: string): unknown;
  removeHeader(name: string): unknown;
}

export type Level = Inline<'silly' | 'debug' | 'info' | 'warn' | 'error'>;

/** The level that an entry has unless `logLevel` chooses another. */
export type UsualLevel = Inline<'debug' | 'warn' | 'error'>;

/** A logger such as pino, console, winston or `sails.log`. */
export type Logger = { error: (...args: never[]) => unknown } & {
  [level in Level]?: (...args: never[]) => unknown;
};

/** Takes console-style calls, such as `error('text', err)`, whichever logger is behind it. */
export type ConsoleStyleLogger = Record<Level, (...args: unknown[]) => void>;

type Resolved = Awaitable<ErrorHandler | undefined | null | void>;

/** A function in `constructors`. It returns the `ErrorHandler` to send, or nothing to pass the error on. */
export type ErrorConstructor<Name extends string = StatusName, Thrown = ThrownError> = Callback<
  [err: Thrown, req: RequestLike, ErrorHandler: ErrorHandlerClass<Name>],
  Resolved
>;

/** Sees each error that `constructors` did not answer. It returns the `ErrorHandler` to send, or nothing to pass the error on. */
export type Preset<Name extends string = StatusName> = (
  err: unknown,
  req: RequestLike,
  ErrorHandler: ErrorHandlerClass<Name>,
) => Resolved;

/** Gives the text for a key. If it returns nothing, the message stays as it is. It may be async. */
export type Translate = Callback<
  [key: string, args: unknown[], req: RequestLike],
  Awaitable<string | undefined>
>;

export type ReportContext = Inline<{
  /**
   * A real `Error` that is as clean as the log entry's `err`. It has that name, message, stack, details and causes. It is
   * made when you first read it.
   */
  cleaned: Error;
  /** The `ErrorHandler` that was sent for the thrown value. From `ErrorHandler.report` it is a 500, and nothing was sent. */
  error: ErrorHandler;
  status: number;
  req: RequestLike;
  /** Set if the option `requestId` is on. */
  requestId: string | undefined;
  /** The fields that you gave `ErrorHandler.report`, with nothing taken out. An error in a request has none. */
  fields?: Record<string, unknown> | undefined;
}>;

// This type is not exported, so that an app's declarations write it out.
type Hook<Args extends unknown[], Result = unknown> = Callback<Args, Result>;

export interface Config<Custom extends string = never> {
  /**
   * Adds status names of your own. You can use them wherever a status is expected.
   *
   * Default: none.
   *
   * @example
   * httpCodes: { overQuota: 429 }
   */
  httpCodes?: Readonly<Record<Custom, number>> | undefined;
  /**
   * Sets where log entries go. It takes pino, winston, `console`, `sails.log` or any object with an `error`
   * method. With `false`, nothing is logged.
   *
   * Default: `req.log` if there is one, or else a logger of our own.
   *
   * @example
   * logging: pino({ level: 'debug' })
   */
  logging?: Logger | false | undefined;
  /**
   * Turns other errors into an `ErrorHandler`, in every route. Each property is the `name`, the `code` or
   * the class name of an error. Its value is a function that returns the `ErrorHandler` to send, or nothing
   * to pass the error on.
   *
   * Default: none.
   *
   * @example
   * constructors: { E_QUOTA: (cause, req, ErrorHandler) => new ErrorHandler(429, 'Over quota', { cause }) }
   */
  constructors?: Readonly<Record<string, ErrorConstructor<StatusName | NoInfer<Custom>>>> | undefined;
  /**
   * A preset is a function that turns the errors of one library into an `ErrorHandler`. Presets see each
   * error that `constructors` did not answer. Use the built-in ones from `error-negotiator/presets`, or
   * write your own.
   *
   * Default: `[]`.
   *
   * @example
   * presets: [zod(), sql()]
   */
  presets?: readonly Preset<StatusName | NoInfer<Custom>>[] | undefined;
  /**
   * Believes the `status` of an error only if the error was made to be sent, as those of http-errors, Boom
   * and known middleware are. Any other error with a `status` is a 500.
   *
   * Default: `false`.
   *
   * @example
   * strictStatus: true
   */
  strictStatus?: boolean | undefined;
  /**
   * Changes the body of every error reply. Edit `body` in place, because what the function returns is
   * ignored.
   *
   * Default: none.
   *
   * @example
   * customizeBody: (error, body) => (body.ok = false)
   */
  customizeBody?: Hook<[error: ErrorHandler, body: Body, req: RequestLike]> | undefined;
  /**
   * Runs just before the reply is sent, and gets the response too. The headers that it sets are sent.
   *
   * Default: none.
   *
   * @example
   * beforeResponse: (error, body, req, res) => res.setHeader('Cache-Control', 'no-store')
   */
  beforeResponse?: Hook<[error: ErrorHandler, body: Body, req: RequestLike, res: ResponseLike]> | undefined;
  /**
   * Gives the text to send for the error's message, and for the message of each field error. If it returns
   * nothing, the message stays as it is.
   *
   * Default: none.
   *
   * @example
   * translate: sentences({ languages: ['en', 'es'] })
   */
  translate?: Translate | undefined;
  /**
   * Gives the error and each field error a stable `code`. Our built-in messages become English sentences. A
   * message of your own stays as you wrote it, unless `translate` has a text for it.
   *
   * Default: `false`.
   *
   * @example
   * codes: true
   */
  codes?: boolean | undefined;
  /**
   * Lists the formats in which a reply can be sent. The request's `Accept` header chooses among them, and
   * the first is the fallback.
   *
   * Default: `['json']`.
   *
   * @example
   * formats: ['json', 'html']
   */
  formats?: readonly (FormatName | Format)[] | undefined;
  /**
   * Puts one id into the body, the `X-Request-Id` header and the log entry. Give a function to supply the id
   * yourself.
   *
   * Default: `false`.
   *
   * @example
   * requestId: true
   */
  requestId?: boolean | Hook<[req: RequestLike], string | undefined> | undefined;
  /**
   * Hands an error to your tracker. It is called for each error at the level `error`, just after the reply.
   * `thrown` is the original, with nothing taken out. Send `cleaned`, which is as clean as the log entry.
   *
   * Default: none.
   *
   * @example
   * report: (thrown, { cleaned }) => Sentry.captureException(cleaned)
   */
  report?: Hook<[thrown: unknown, context: ReportContext]> | undefined;
  /**
   * Chooses the level of an error's log entry. `usual` is the level that it would have otherwise. Return nothing
   * to keep that. Return `false` for no log entry and no call to `report`.
   *
   * Default: none.
   *
   * @example
   * logLevel: (error) => (error.statusCode === 403 ? 'warn' : undefined)
   */
  logLevel?:
    | Hook<[error: ErrorHandler, req: RequestLike, usual: UsualLevel], Level | false | undefined | void>
    | undefined;
  /**
   * Logs the first 4xx of each kind in each minute at `info`, with its reason. So you see a failure of the server that
   * hides behind a 4xx, even if nothing in the error shows whose fault it is.
   *
   * Default: `true`.
   *
   * @example
   * sample4xx: false
   */
  sample4xx?: boolean | undefined;
  /**
   * Adds fields of your own to an error's log entry.
   *
   * Default: none.
   *
   * @example
   * logFields: (error, req) => ({ tenant: req.headers['x-tenant'] })
   */
  logFields?: Hook<[error: ErrorHandler, req: RequestLike], object | undefined> | undefined;
  /**
   * Ends a server-sent event stream that fails with an event of this name. The event's data is the error's
   * body. Without this option, the connection is cut.
   *
   * Default: none.
   *
   * @example
   * sseEvent: 'error'
   */
  sseEvent?: string | undefined;
  /**
   * Sets the message of the 500 that is sent for an unexpected error, which is one that has no status and that
   * nothing maps. A message that you set here is also sent when an error has the status 500 and its own message is
   * hidden.
   *
   * Default: `'unexpected_error'`.
   *
   * @example
   * unexpectedErrorMessage: 'Something broke'
   */
  unexpectedErrorMessage?: string | undefined;
  /**
   * Sends the original error's name, message, stack and causes to the client, as `body.debug`. The default
   * logger then prints each 4xx too. `NODE_ENV` never turns this on.
   *
   * Default: `false`.
   *
   * @example
   * debug: process.env.NODE_ENV === 'development'
   */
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
