import { PUBLIC_ERROR } from '../error/brand';
import { isErrorStatus } from '../error/status';
import { withoutErrors } from '../guard/copy';
import { isRelayedStatus, publicMessage } from '../libraries/ownership';
import { isErrorOrCopy } from '../libraries/private';
import { DESCRIBE, type Description } from '../resolve/described';
import { isList, isObject, read, type Members } from '../values/read';
import { errors, type ErrorType } from './errors';

export interface PublicErrorOptions {
  /** Details that the client may read. */
  info?: unknown;
  /** The error behind this one. It is for the log, and is never sent. */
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

  constructor(type: ErrorType = errors.Server, options: PublicErrorOptions = {}) {
    const { Server } = errors;
    // An error given as the type or as its message is the one behind this, and its text was not written for a client.
    const given = [type, type.message].find(isErrorOrCopy);
    const { info, err = given } = options;
    const {
      id = Server.id,
      message = Server.message,
      status = Server.status,
    } = given === type ? typeFrom(type) : type;
    super(isObject(message) ? Server.message : message, err === undefined ? undefined : { cause: err });
    this.id = withoutErrors(id, 'argument');
    this.status = withoutErrors(status, 'argument');
    this.info = withoutErrors(info, 'argument');
    // These are not enumerable, so that `{ ...error }` shows neither.
    Object.defineProperties(this, {
      child: { value: err, writable: true, configurable: true },
      first: { value: isPublicError(err) ? err.first : this, writable: true, configurable: true },
    });
  }

  static {
    Object.defineProperties(this.prototype, {
      name: { value: 'PublicError', writable: true, configurable: true },
      [PUBLIC_ERROR]: { value: true },
      [DESCRIBE]: { value: describe },
    });
  }

  /** The id in camel case: `some_id` gives `someId`. */
  get pascalId(): string {
    return String(this.id).replace(/_+(.?)/gu, (_, letter: string) => letter.toUpperCase());
  }

  toJSON(): ErrorType & { info: unknown } {
    const { id, message, status, info } = this;
    return { id, message, status, info: withoutErrors(info, 'argument') };
  }
}

/** Takes the id, the status and the message from an error, as far as `negotiate` would send them. */
function typeFrom(error: ErrorType): Partial<ErrorType> {
  const { id, status } = error;
  if (isRelayedStatus(status ?? 500, error as unknown as Members, {})) return {};
  return { id, status, message: isErrorStatus(status) ? publicMessage(error, status) : undefined };
}

function describe(this: PublicError): Description {
  const { id, message, status, info } = this;
  const hasMembers = isObject(info) && !isList(info);
  return { status, message, code: id, data: hasMembers ? info : info === undefined ? undefined : { info } };
}

export function isPublicError(value: unknown): value is PublicError {
  return read(value, PUBLIC_ERROR) === true;
}
