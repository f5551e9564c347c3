import { buildBody } from '../body/body';
import { BRAND, CORE } from '../error/brand';
import { needsStack, pauseStacks, resumeStacks } from '../error/stack';
import { defaultMessage, findStatus } from '../error/status';
import { coreOf, type Core } from '../exchange/core';
import { warn } from '../exchange/write';
import { copyForJson } from '../guard/copy';
import { isErrorCopy } from '../libraries/private';
import type { Body, ErrorHandler, ErrorOptions, FieldError, Headers, Message, Status } from '../types/error';
import { framesOf } from '../values/frames';
import { isError, isList, isPlainObject } from '../values/read';

const NO_OPTIONS: ErrorOptions = {};

const serialising = new WeakSet<object>();
const warnedAbout = new WeakMap<object, unknown>();

/** What the classes made by `createErrorHandler` have in common. Each brings its own core. */
export class BaseErrorHandler extends Error implements ErrorHandler {
  declare static readonly [CORE]: Core;

  declare status: Status<string>;
  declare errors: FieldError[];
  declare errorDetail: unknown;
  declare code: string | number | undefined;
  declare data: object | undefined;
  declare headers: Headers | undefined;

  constructor(
    status: Status<string>,
    message?: Message | Error,
    errorsOrOptions?: readonly FieldError[] | ErrorOptions | null,
    errorDetail?: unknown,
  ) {
    const { config } = new.target[CORE];
    const options = toOptions(errorsOrOptions);
    const number = findStatus(status, config.httpCodes) ?? 500;
    const given = isList(message) ? message[0] : message;
    // As in `new ErrorHandler(502, err)`. Its text was not written for a client.
    const gaveError = typeof given === 'object' && (isError(given) || isErrorCopy(given));
    const text = (!gaveError && given) || defaultMessage(number);
    const heading = typeof text === 'string' ? text : '';
    const behind = options.cause === undefined && gaveError ? given : options.cause;
    const cause = behind === undefined ? undefined : { cause: behind };

    const skipStack = !needsStack(number, config);
    const limit = skipStack ? pauseStacks() : 0;
    try {
      super(heading, cause);
    } finally {
      if (skipStack) resumeStacks(limit);
    }
    if (skipStack) this.stack = `ErrorHandler: ${heading}`;

    if (text !== heading) this.message = text as string;
    this.status = status;
    this.errors = (options.errors as FieldError[] | undefined) ?? [];
    this.errorDetail = isList(message) && !gaveError ? message : (options.errorDetail ?? errorDetail);
    this.code = options.code;
    this.data = options.data;
    this.headers = options.headers;
  }

  static {
    Object.defineProperties(this.prototype, {
      name: { value: 'ErrorHandler', writable: true, configurable: true },
      [BRAND]: { value: true },
    });
  }

  get statusCode(): number {
    return this.statusNumber();
  }

  set statusCode(status: number) {
    this.status = status;
  }

  get trace(): string[] {
    return framesOf(this).split('\n').slice(1, 4);
  }

  set trace(value: string[]) {
    Object.defineProperty(this, 'trace', { value, writable: true, configurable: true });
  }

  statusNumber(): number {
    const core = coreOf(this.constructor);
    const number = findStatus(this.status, core.config.httpCodes);
    if (number !== undefined) return number;

    if (!warnedAbout.has(this) || !Object.is(warnedAbout.get(this), this.status)) {
      warnedAbout.set(this, this.status);
      warn({ core }, 'Unknown status, answering 500 instead', this.status);
    }
    return 500;
  }

  generateBody(req?: object): Body | Promise<Body> {
    return buildBody(coreOf(this.constructor), this, req);
  }

  /** Keeps `errorDetail` private when the error itself ends up in a body. */
  toJSON(): ReturnType<ErrorHandler['toJSON']> {
    const { name, status, message, code, errors } = this;
    // A field error may hold the error itself, and a walk cannot see that cycle through a fresh copy.
    if (serialising.has(this)) return { name, status, message: '[Circular]', code: undefined, errors: [] };
    serialising.add(this);
    try {
      return copyForJson({ name, status, message, code, errors }) as ReturnType<ErrorHandler['toJSON']>;
    } finally {
      serialising.delete(this);
    }
  }
}

function toOptions(given: unknown): ErrorOptions {
  if (!given) return NO_OPTIONS;
  if (isList(given)) return { errors: given as FieldError[] };
  if (isPlainObject(given) && isList(given.errors ?? [])) return given;
  throw new TypeError(
    'ErrorHandler: field errors must be an array, as the third argument or as its `errors`',
  );
}
