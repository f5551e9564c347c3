// What the argument of each Sails response means. Everything after resolving is the main pipeline.
import { statusOf } from '../src/error/brand';
import { BORROWED, withOrigin } from '../src/error/origin';
import type { Exchange } from '../src/exchange/exchange';
import { unexpected } from '../src/exchange/unexpected';
import type { Flow } from '../src/pipeline/answer';
import { mainFlow } from '../src/pipeline/main-flow';
import { recognise } from '../src/resolve/resolve';
import type { ErrorHandler } from '../src/types/error';
import { isObject, isPlainObject } from '../src/values/read';
import type { Steps } from '../src/values/steps';
import { SAILS_PRESETS, unwrap } from './sails-errors';

export const failureFlow: Flow = {
  ...mainFlow,
  *resolve(exchange) {
    const declared = statusOfExit(exchange);
    if (declared) return yield* resolveAs(declared, exchange);
    return (yield* recogniseInSails(exchange)) ?? unexpected(exchange.core, exchange.thrown);
  },
};

export const badRequestFlow = clientErrorFlow(400);
export const notFoundFlow = clientErrorFlow(404, [undefined, 'route_not_found']);
export const forbiddenFlow = clientErrorFlow(403, ['CSRF mismatch', 'invalid_csrf_token']);

/** `stock` is an argument that Sails itself passes, and the message for it. */
function clientErrorFlow(status: number, stock?: [argument: unknown, message: string]): Flow {
  return {
    ...mainFlow,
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
  return recognise(exchange, exchange.thrown, SAILS_PRESETS);
}

/** The `statusCode` of the actions2 exit being taken. Sails presets 500 for one that declares none. */
function statusOfExit({ host }: Exchange): number | undefined {
  const statusCode = host.status() ?? 500;
  return statusCode >= 400 && statusCode !== 500 && host.getHeader('X-Exit') ? statusCode : undefined;
}
