import { buildBody } from '../body/body';
import { BRAND, CORE } from '../error/brand';
import { needsStack, pauseStacks, resumeStacks } from '../error/stack';
import { defaultMessage, findStatus } from '../error/status';
import { coreOf, hiddenMessage, type Core } from '../exchange/core';
import { copyForJson } from '../guard/copy';
import { warn } from '../records/write';
import type { Body, ErrorHandler, FieldError, Headers, Status } from '../types/error';
import { framesOf } from '../values/frames';
import { isList } from '../values/read';
import { readArguments } from './arguments';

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
  declare logFields?: object | undefined;

  constructor(
    givenStatus: unknown,
    givenMessage?: unknown,
    errorsOrOptions?: unknown,
    errorDetail?: unknown,
  ) {
    const core = new.target[CORE];
    const { status, message, options, isHidden } = readArguments(
      core,
      givenStatus,
      givenMessage,
      errorsOrOptions,
    );
    const number = findStatus(status, core.config.httpCodes) ?? 500;
    const text =
      (isList(message) ? message[0] : message) ??
      ((isHidden && hiddenMessage(core, number)) || defaultMessage(number));
    const heading = typeof text === 'string' ? text : '';

    const skipStack = !needsStack(number, core.config);
    const limit = skipStack ? pauseStacks() : 0;
    try {
      super(heading, options.cause === undefined ? undefined : { cause: options.cause });
    } finally {
      if (skipStack) resumeStacks(limit);
    }
    if (skipStack) this.stack = `ErrorHandler: ${heading}`;

    if (text !== heading) this.message = text;
    this.status = status;
    this.errors = (options.errors as FieldError[] | undefined) ?? [];
    this.errorDetail = isList(message) ? message : (options.errorDetail ?? errorDetail);
    this.code = options.code;
    this.data = options.data;
    this.headers = options.headers;
    // Like `cause`, the member is not enumerable. We cannot search a text that the app has made of a spread.
    if (options.logFields !== undefined)
      Object.defineProperty(this, 'logFields', {
        value: options.logFields,
        writable: true,
        configurable: true,
      });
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
