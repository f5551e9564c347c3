import { DESCRIBE, type Description } from '../resolve/described';
import { read } from '../values/read';

const HAS_STATUS = Symbol.for('error-negotiator.bonfireHasStatus');

/** The error that a dispatcher throws. */
export class DispatchedError extends Error {
  statusHTTP: number;
  /** This is `0` when the error has no code. */
  errorCode: number | string;
  extraData: object | undefined;

  constructor(status: number | undefined, message: string, code: number | string, extra?: object) {
    super(message);
    this.statusHTTP = status ?? 200;
    this.errorCode = code;
    this.extraData = extra;
    Object.defineProperty(this, HAS_STATUS, { value: status !== undefined });
  }

  static {
    Object.defineProperties(this.prototype, {
      name: { value: 'DispatchedError', writable: true, configurable: true },
      [DESCRIBE]: { value: describe },
    });
  }
}

function describe(this: DispatchedError): Description {
  const { statusHTTP, message, errorCode, extraData } = this;
  // Only bonfire's own clients know that a 200 can be a failure.
  const status = statusHTTP === 200 && !read(this, HAS_STATUS) ? 500 : statusHTTP;
  return { status, message, code: errorCode || undefined, data: extraData };
}

export function isDispatched(value: unknown): value is DispatchedError {
  return read(value, HAS_STATUS) !== undefined;
}
