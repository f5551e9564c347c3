// What the argument of each Sails response means. Everything after resolving is the main pipeline.
import { isErrorHandler, statusOf } from '../src/error/brand';
import { BORROWED, originOf } from '../src/error/origin';
import { hiddenMessage } from '../src/exchange/core';
import type { Exchange } from '../src/exchange/exchange';
import { withholdTexts } from '../src/guard/texts';
import { hidesItself } from '../src/libraries/frameworks/conventions';
import { inBlueprint, SAILS_PRESETS, unwrap } from '../src/libraries/frameworks/sails';
import type { Flow } from '../src/pipeline/answer';
import { mainReply } from '../src/pipeline/main-flow';
import { earlierStatus, faultOf, recognise } from '../src/resolve/resolve';
import type { ErrorHandler } from '../src/types/error';
import { attempt, isObject, isPlainObject, isText } from '../src/values/read';
import type { Steps } from '../src/values/steps';
import { describeOutput, outputOf, sailsSendsOutput } from './output';
import { appView } from './views';

const reply = mainReply(appView);

/** Also for whatever an action or a policy throws. */
export const serverErrorFlow = failureFlow(false);
export const negotiateFlow = failureFlow(true);

export const badRequestFlow = clientErrorFlow(400);

export const forbiddenFlow = clientErrorFlow(403, ({ thrown }) =>
  thrown === 'CSRF mismatch' ? 'invalid_csrf_token' : undefined,
);

export const notFoundFlow = clientErrorFlow(404, ({ thrown, req }) => {
  if (thrown !== undefined) return undefined;
  return inBlueprint(req) ? 'not_found' : 'route_not_found';
});

/** Under `exits`. The status stays the one that the exit declares, whatever its output says. */
export const exitFlow = (exit: string, status: number): Flow => ({
  reply,
  resolve(exchange) {
    const { thrown } = exchange;
    const own = unwrap(thrown);
    if (isErrorHandler(own)) return own;
    // With no output, the name says more than `undefined` does.
    if (status >= 500)
      exchange.logged = thrown === undefined ? { name: 'Exit', message: exit } : describeOutput(exit, thrown);
    return fromOutput(exchange, status, status < 500, snakeCase(exit));
  },
});

function snakeCase(name: string): string {
  return name.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])|[\s-]+/g, '_').toLowerCase();
}

/** `showsOutput`, since Sails' own `negotiate` hands a value with a 4xx `status` to `badRequest`. */
function failureFlow(showsOutput: boolean): Flow {
  return {
    reply,
    *resolve(exchange) {
      const exit = attempt(() => exchange.host.getHeader('X-Exit'));
      // Sails presets 500 for an exit that declares no status.
      const declared = exit ? earlierStatus(exchange) : 500;
      if (isText(exit) && exit !== 'error') exchange.logged = describeOutput(exit, exchange.thrown);
      if (declared !== 500) return yield* resolveAs(declared, exchange);

      const error = yield* recogniseInSails(exchange);
      if (!error) return faultOf(exchange, 500);
      return showsOutput ? withOutput(error, exchange.thrown) : error;
    },
  };
}

/** `stockMessage` knows the calls that Sails itself makes. */
function clientErrorFlow(status: number, stockMessage?: (exchange: Exchange) => string | undefined): Flow {
  return {
    reply,
    *resolve(exchange) {
      const message = stockMessage?.(exchange);
      return message ? new exchange.core.ErrorHandler(status, message) : yield* resolveAs(status, exchange);
    },
  };
}

/** An error keeps a 4xx of its own. Any other value is output, which only a 4xx shows. */
function* resolveAs(status: number, exchange: Exchange): Steps<ErrorHandler> {
  const mayBeError = isObject(exchange.thrown) && !isPlainObject(exchange.thrown);
  const error = mayBeError ? yield* recogniseInSails(exchange) : undefined;
  const { thrown } = exchange;
  if (error && statusOf(error) >= 400 && statusOf(error) < 500) return withOutput(error, thrown);

  return fromOutput(exchange, status, !error && status < 500, hiddenMessage(exchange.core, status));
}

/** `fallback` is the message where the output is not shown, or has none. */
function fromOutput(
  { core, thrown }: Exchange,
  status: number,
  isShown: boolean,
  fallback: string | undefined,
): ErrorHandler {
  const { message, ...options } = (isShown && outputOf(thrown, status)) || {};
  return withholdTexts(
    new core.ErrorHandler(status, message || fallback, { ...options, cause: thrown }),
    thrown,
    BORROWED,
  );
}

/** Adds the rest of a value that stated its own status, and of which the core has taken only the message. */
function withOutput(error: ErrorHandler, thrown: unknown): ErrorHandler {
  const status = statusOf(error);
  const isUntouched = error !== thrown && originOf(error) === BORROWED && !error.data;
  if (!isUntouched || !sailsSendsOutput(status) || hidesItself(thrown)) return error;

  const { errors = [], data = {} } = outputOf(thrown, status) ?? {};
  const { status: _status, statusCode, expose, headers, ...rest } = data;
  return withholdTexts(
    Object.assign(error, { data: rest }, errors.length > 0 && { errors }),
    thrown,
    BORROWED,
  );
}

function recogniseInSails(exchange: Exchange): Steps<ErrorHandler | undefined> {
  exchange.thrown = unwrap(exchange.thrown);
  return recognise(exchange, exchange.thrown, SAILS_PRESETS);
}
