// What the argument of each Sails response means. Everything after resolving is the main pipeline.
import { statusOf } from '../src/error/brand';
import { BORROWED, withOrigin } from '../src/error/origin';
import type { ErrorHandler } from '../src/error/types';
import { mainDoor } from '../src/pipeline/main-door';
import type { Door, Exchange } from '../src/pipeline/exchange';
import { recognise, unexpected } from '../src/pipeline/resolve';
import type { Steps } from '../src/pipeline/steps';
import { getHeader } from '../src/transport/headers';
import { isObject, isPlainObject } from '../src/values/read';
import { SAILS_PRESETS, unwrap } from './sails-errors';

export const failureDoor: Door = {
  ...mainDoor,
  *resolve(exchange) {
    const declared = statusOfExit(exchange);
    if (declared) return yield* resolveAs(declared, exchange);
    return (yield* recogniseInSails(exchange)) ?? unexpected(exchange.core, exchange.thrown);
  },
};

export const badRequestDoor = clientErrorDoor(400);
export const notFoundDoor = clientErrorDoor(404, [undefined, 'route_not_found']);
export const forbiddenDoor = clientErrorDoor(403, ['CSRF mismatch', 'invalid_csrf_token']);

/** `stock` is an argument that Sails itself passes, and the message for it. */
function clientErrorDoor(status: number, stock?: [argument: unknown, message: string]): Door {
  return {
    ...mainDoor,
    *resolve(exchange) {
      if (stock && exchange.thrown === stock[0]) return new exchange.core.ErrorHandler(status, stock[1]);
      return yield* resolveAs(status, exchange);
    },
  };
}

/** A string is the message and a plain object public data. An error keeps a 4xx of its own. */
function* resolveAs(status: number, exchange: Exchange): Steps<ErrorHandler> {
  const { thrown } = exchange;
  const { ErrorHandler } = exchange.core;
  if (typeof thrown === 'string') return withOrigin(BORROWED, new ErrorHandler(status, thrown));
  if (isPlainObject(thrown)) return new ErrorHandler(status, undefined, { data: thrown });

  const error = isObject(thrown) ? yield* recogniseInSails(exchange) : undefined;
  if (error && statusOf(error) >= 400 && statusOf(error) < 500) return error;
  return new ErrorHandler(status, undefined, { cause: exchange.thrown });
}

function recogniseInSails(exchange: Exchange): Steps<ErrorHandler | undefined> {
  exchange.thrown = unwrap(exchange.thrown);
  return recognise(exchange.core, exchange.thrown, exchange.req, SAILS_PRESETS);
}

/** The `statusCode` of the actions2 exit being taken. Sails presets 500 for one that declares none. */
function statusOfExit({ res }: Exchange): number | undefined {
  const { statusCode = 500 } = res;
  return statusCode >= 400 && statusCode !== 500 && getHeader(res, 'X-Exit') ? statusCode : undefined;
}
