import type { Catalog, CatalogEntry } from './catalog';
import type { Level, SettledConfig } from './config';
import type { Inline } from './inline';
import type { StatusName } from './status-name';

export type Awaitable<T> = Inline<T | PromiseLike<T>>;

/** A callback whose parameters the caller may narrow, as in `(err: ZodError, req: express.Request) => …`. */
export type Callback<Args extends unknown[], Result> = { call(...args: Args): Result }['call'];

/** A status name, or a number from 200 to 999. */
export type Status<Name extends string = StatusName> = Name | number | `${number}`;

export type Wording = Inline<readonly [key: string, ...args: unknown[]]>;

/** A text, or a translation key followed by its arguments. */
export type Message = string | Wording;

export type Headers = Readonly<Record<string, string | number | readonly string[]>>;

export interface FieldError {
  /** Paths such as `email`, `address.zip` or `items.0.sku`. */
  fields: readonly string[];
  message: Message;
  [member: string]: unknown;
}

/** An entry is sent as it is, so it may have the app's own shape, such as `{ path, message }`. */
type GivenEntry = Inline<FieldError | { message: Message } | { message: Message; [member: string]: unknown }>;

export interface ErrorOptions {
  /** The field errors, or a map by field, as in `{ qty: ['is blank'] }`. */
  errors?:
    readonly GivenEntry[] | Readonly<Record<string, Message | readonly Message[] | undefined>> | undefined;
  /** Any value, for your own functions to read. It is never sent. If it is a list, `translate` gets it as a key with arguments. */
  errorDetail?: unknown;
  /** This is sent as the body's `code`. */
  code?: string | number | undefined;
  /** An object whose members are added to the body. They cannot replace a member that the body already has. */
  data?: object | undefined;
  /** Response headers, such as `Retry-After`. */
  headers?: Headers | undefined;
  /** The error behind this one. It is for the log, and is never sent. */
  cause?: unknown;
  /** A plain object whose members are added to the log entry, such as `{ orderId }`. They are cleaned, and never sent. */
  logFields?: object | undefined;
}

export interface Body {
  errors: FieldError[];
  message: string;
  code?: string | number;
  /** How many field errors there were beyond the first 1,000. */
  omittedErrors?: number;
  /** Set if the option `requestId` is on. */
  requestId?: string;
  /** Set if the option `debug` is on. */
  debug?: DebugDetail & { causes: DebugDetail[] };
  [member: string]: unknown;
}

export type DebugDetail = Inline<{ name: string; message: string; stack?: string }>;

export interface ErrorHandler extends Error {
  /** The name or number that you gave, such as `'invalid'`. For the number, use `statusCode`. */
  status: string | number;
  /** The status as a number. */
  statusCode: number;
  errors: FieldError[];
  errorDetail: unknown;
  code: string | number | undefined;
  data: object | undefined;
  headers: Headers | undefined;
  cause?: unknown;
  /** The fields for the log entry. An error that was given none has no such member. */
  logFields?: object | undefined;
  /** The first three stack frames. Empty below 500, unless `debug` or `logLevel` is set. */
  trace: string[];
  /** Returns the status as a number. If the status stands for no number, it logs a warning and returns 500. */
  statusNumber(): number;
  /** Returns a new body, translated and customised. It returns a promise only if one of your own functions does. */
  generateBody(req?: object): Body | Promise<Body>;
  /** Returns the members that a client may read. It is used when the error itself is serialised. */
  toJSON(): Pick<ErrorHandler, 'name' | 'status' | 'message' | 'code' | 'errors'>;
}

/** A thrown object, as a function in `constructors` sees it. Annotate the parameter to get your library's own type. */
export type ThrownError = Inline<Error & { code?: unknown }>;

export type ErrorMap = Readonly<Record<string, ErrorHandler | Mapper>>;
type Mapper = Callback<[err: ThrownError], ErrorHandler | undefined>;

/** The type `Response`, if the project has it from the DOM's types or a runtime's. */
type FetchResponse = typeof globalThis extends { Response: { prototype: infer Instance } }
  ? Instance
  : unknown;

export type Reply = Inline<{
  status: number;
  /** The names are in lower case. */
  headers: Record<string, string | string[]>;
  /** A JSON value: the body, or what your format made of it. */
  body: unknown;
}>;

export interface ErrorHandlerClass<Name extends string = StatusName> {
  /**
   * Your message is never hidden, even with a 5xx, but a translator may replace it. If you pass an error as the
   * message, it becomes the `cause`, and its text is not sent.
   */
  new (status: Status<Name>, message?: Message | Error, options?: ErrorOptions): ErrorHandler;
  new (
    status: Status<Name>,
    message?: Message | Error,
    errors?: readonly GivenEntry[] | null,
    errorDetail?: unknown,
  ): ErrorHandler;
  readonly prototype: ErrorHandler;

  /**
   * Holds the options of this class, with the defaults filled in.
   *
   * @example
   * ErrorHandler.config.logging.warn('Low on disk');
   */
  readonly config: SettledConfig;
  /**
   * Returns a function for `.catch()` that answers the request. That function never throws or rejects.
   *
   * @example
   * work().catch(ErrorHandler.negotiate(req, res));
   */
  readonly negotiate: (req: object, res: object) => (error: unknown) => Promise<void>;
  /**
   * Returns the reply as a fetch `Response`. It never rejects. `request` is a fetch `Request`, or Hono's
   * context.
   *
   * @example
   * app.onError((error, c) => ErrorHandler.toResponse(error, c));
   */
  readonly toResponse: (thrown: unknown, request?: object) => Promise<FetchResponse>;
  /**
   * Returns the reply as a value, for GraphQL, socket.io or a Lambda handler. It logs the error, and it
   * never throws. It returns a promise only if one of your own functions does.
   *
   * @example
   * const { status, body } = await ErrorHandler.toReply(error);
   */
  readonly toReply: (thrown: unknown, req?: object) => Reply | Promise<Reply>;
  /**
   * Logs an error that gets no reply, such as that of a job, and hands it to your tracker. `fields` are added to the log
   * entry. The promise resolves when the tracker has finished, and it never rejects.
   *
   * @example
   * worker.on('failed', (job, error) => ErrorHandler.report(error, { jobId: job.id }, { level: 'warn' }));
   * sendWelcomeMail(user).catch((error) => ErrorHandler.report(error, { userId: user.id }, { req }));
   */
  readonly report: {
    // The first form lets it be a listener, whatever an emitter passes as a third argument.
    (thrown: unknown, fields?: object): Promise<void>;
    (
      thrown: unknown,
      fields?: object,
      options?: {
        /** The level of the entry. Only an entry at `error` goes to your tracker. Default: `'error'`. */
        level?: Level | undefined;
        /** The request that started the work. The entry gets its logger, method, path and id, and loses its secrets. */
        req?: object | undefined;
      },
    ): Promise<void>;
  };
  /**
   * Returns a function for `.catch()` that replaces the errors that you expect from one call. Each property
   * of `map` is the `name`, the `code` or the class name of an error. Any other error is thrown again as it
   * is.
   *
   * @example
   * readFile(path).catch(ErrorHandler.mapErrors({ ENOENT: new ErrorHandler(404) }));
   */
  readonly mapErrors: (map: ErrorMap) => (err: unknown) => never;
  /**
   * Returns Express's error middleware. Mount it last.
   *
   * @example
   * app.use(ErrorHandler.middleware());
   */
  readonly middleware: () => (err: unknown, req: object, res: object, next: unknown) => void | Promise<void>;
  /**
   * Returns middleware that answers 404 with the message `route_not_found`. Mount it after your routes.
   *
   * Default: `{ methodNotAllowed: false }`.
   *
   * @example
   * app.use(ErrorHandler.notFound());
   */
  readonly notFound: (options?: {
    /** Answers 405 with `Allow` where Express has routes at the path, but for other methods. Default: `false`. */
    methodNotAllowed?: boolean | undefined;
  }) => (req: object, res: object, next?: unknown) => void | Promise<void>;
  /**
   * Returns the `ErrorHandler` that would be sent for any thrown value, without answering. It returns a
   * promise only if one of your `constructors` or presets does.
   *
   * @example
   * const { statusCode } = await ErrorHandler.toErrorHandler(error);
   */
  readonly toErrorHandler: (err: unknown, req?: object) => ErrorHandler | Promise<ErrorHandler>;
  /**
   * Declares your API's errors in one place, and returns a typed function for each. The name of an entry is
   * the error's `code`.
   *
   * @example
   * const errors = ErrorHandler.catalog({ userNotFound: { status: 404, message: 'No user {id}' } });
   */
  readonly catalog: <const Entries extends Readonly<Record<string, CatalogEntry<Name>>>>(
    entries: Entries,
  ) => Catalog<Entries>;
}
