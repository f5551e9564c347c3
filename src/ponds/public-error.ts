import { DESCRIBE, type Description } from '../resolve/described';
import { isList, isObject, read } from '../values/read';
import { errors, type ErrorType } from './errors';

const BRAND = Symbol.for('error-negotiator.PublicError');

export interface PublicErrorOptions {
  /** Public details. */
  info?: unknown;
  /** The error behind this one. It is logged with a 5xx and never sent. */
  err?: unknown;
}

/** An error that is fit to show to a client. */
export class PublicError extends Error {
  declare id: string;
  declare status: number;
  declare info: unknown;
  /** The `err` that was given, which is also the `cause`. */
  declare readonly child: unknown;
  /** The lowest `PublicError` along `child`: this one, if there is no other. */
  declare readonly first: PublicError;

  constructor(type: ErrorType = errors.Server, { info, err }: PublicErrorOptions = {}) {
    const { id = errors.Server.id, message = errors.Server.message, status = errors.Server.status } = type;
    super(message, err === undefined ? undefined : { cause: err });
    this.id = id;
    this.status = status;
    this.info = info;
    // Not enumerable, so that `{ ...error }` shows neither.
    Object.defineProperties(this, {
      child: { value: err, writable: true, configurable: true },
      first: { value: isPublicError(err) ? err.first : this, writable: true, configurable: true },
    });
  }

  static {
    Object.defineProperties(this.prototype, {
      name: { value: 'PublicError', writable: true, configurable: true },
      [BRAND]: { value: true },
      [DESCRIBE]: { value: describe },
    });
  }

  /** The id in camel case: `some_id` gives `someId`. */
  get pascalId(): string {
    return String(this.id).replace(/_+(.?)/gu, (_, letter: string) => letter.toUpperCase());
  }

  toJSON(): ErrorType & { info: unknown } {
    const { id, message, status, info } = this;
    return { id, message, status, info };
  }
}

function describe(this: PublicError): Description {
  const { id, message, status, info } = this;
  const hasMembers = isObject(info) && !isList(info);
  return { status, message, code: id, data: hasMembers ? info : info === undefined ? undefined : { info } };
}

export function isPublicError(value: unknown): value is PublicError {
  return read(value, BRAND) === true;
}
