import type { Catalog, CatalogEntry } from './catalog';
import type { SettledConfig } from './config';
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
  /** Free-form and private. An array is `[key, ...args]` for `translate`. */
  errorDetail?: unknown;
  /** Sent as the body's `code`. */
  code?: string | number | undefined;
  /** Public members, laid beside `errors` and `message` without overriding them. */
  data?: object | undefined;
  /** Response headers, such as `Retry-After`. */
  headers?: Headers | undefined;
  /** The error behind this one. It is logged with a 5xx and never sent. */
  cause?: unknown;
}

export interface Body {
  errors: FieldError[];
  message: string;
  code?: string | number;
  /** How many field errors there were beyond the first 1,000. */
  omittedErrors?: number;
  /** Present under `requestId`. */
  requestId?: string;
  /** Present under `debug`. */
  debug?: DebugDetail & { causes: DebugDetail[] };
  [member: string]: unknown;
}

export type DebugDetail = Inline<{ name: string; message: string; stack?: string }>;

export interface ErrorHandler extends Error {
  /** The name or number as it was given. */
  status: string | number;
  /** The status as a number. */
  statusCode: number;
  errors: FieldError[];
  errorDetail: unknown;
  code: string | number | undefined;
  data: object | undefined;
  headers: Headers | undefined;
  cause?: unknown;
  /** The first three stack frames. Empty below 500, unless `debug` or `logLevel` is set. */
  trace: string[];
  /** The status as a number: 500, with a warning, if it stands for none. */
  statusNumber(): number;
  /** A fresh body, translated and customised. A promise only if one of your callbacks returned one. */
  generateBody(req?: object): Body | Promise<Body>;
  /** What is public of the error, for when it is serialised itself. */
  toJSON(): Pick<ErrorHandler, 'name' | 'status' | 'message' | 'code' | 'errors'>;
}

/** A thrown object, as a constructor sees it. Annotate the parameter to get your library's own type. */
export type ThrownError = Inline<Error & { code?: unknown }>;

export type ErrorMap = Readonly<Record<string, ErrorHandler | Mapper>>;
type Mapper = Callback<[err: ThrownError], ErrorHandler | undefined>;

/** `Response`, in a project that has it from the DOM's types or a runtime's. */
type FetchResponse = typeof globalThis extends { Response: { prototype: infer Instance } }
  ? Instance
  : unknown;

export type Reply = Inline<{
  status: number;
  /** By names in lower case. */
  headers: Record<string, string | string[]>;
  /** A JSON value: the body, or what your format made of it. */
  body: unknown;
}>;

export interface ErrorHandlerClass<Name extends string = StatusName> {
  /** An error given as the message becomes the `cause`, and the message is the default. */
  new (status: Status<Name>, message?: Message | Error, options?: ErrorOptions): ErrorHandler;
  new (
    status: Status<Name>,
    message?: Message | Error,
    errors?: readonly GivenEntry[] | null,
    errorDetail?: unknown,
  ): ErrorHandler;
  readonly prototype: ErrorHandler;

  /** The settled configuration. */
  readonly config: SettledConfig;
  /** A function for `.catch()` that answers once, and never throws or rejects. */
  readonly negotiate: (req: object, res: object) => (error: unknown) => Promise<void>;
  /** The reply as a fetch `Response`. It never rejects. `request` is a `Request`, or Hono's `c`. */
  readonly toResponse: (thrown: unknown, request?: object) => Promise<FetchResponse>;
  /**
   * The reply as a value, for GraphQL, socket.io or a Lambda handler. It runs the hooks and logs, and never throws. A
   * promise only if one of your callbacks returned one.
   */
  readonly toReply: (thrown: unknown, req?: object) => Reply | Promise<Reply>;
  /** A function for `.catch()` that throws the error mapped to a name, code or class name, else the original. */
  readonly mapErrors: (map: ErrorMap) => (err: unknown) => never;
  /** Express's error middleware. Mount it last. */
  readonly middleware: () => (err: unknown, req: object, res: object, next: unknown) => void | Promise<void>;
  /** Middleware that answers 404 `route_not_found`. Mount it after the routes. */
  readonly notFound: (options?: {
    /** Answers 405 with `Allow` where Express has routes at the path, but for other methods. Default: `false`. */
    methodNotAllowed?: boolean | undefined;
  }) => (req: object, res: object, next?: unknown) => void | Promise<void>;
  /** The error that would be sent. A promise only if one of your constructors returned one. */
  readonly toErrorHandler: (err: unknown, req?: object) => ErrorHandler | Promise<ErrorHandler>;
  /** A typed maker for each entry, whose key is the error's `code`. */
  readonly catalog: <const Entries extends Readonly<Record<string, CatalogEntry<Name>>>>(
    entries: Entries,
  ) => Catalog<Entries>;
}
