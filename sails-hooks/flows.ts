// Decides what the argument of each Sails response means. Everything after that is the main pipeline.
import { isErrorHandler, statusOf } from '../src/error/brand';
import { BORROWED, originOf, UNLISTED } from '../src/error/origin';
import { isErrorStatus } from '../src/error/status';
import { hiddenMessage } from '../src/exchange/core';
import type { Exchange } from '../src/exchange/exchange';
import { withholdTexts } from '../src/guard/texts';
import { hidesItself } from '../src/libraries/frameworks/conventions';
import { inBlueprint, SAILS_PRESETS, unwrap } from '../src/libraries/frameworks/sails';
import { isErrorOrCopy } from '../src/libraries/private';
import { answer, type Flow } from '../src/pipeline/answer';
import { mainReply } from '../src/pipeline/main-flow';
import { earlierStatus, faultOf, recognise } from '../src/resolve/resolve';
import type { ErrorHandler } from '../src/types/error';
import { keyOf } from '../src/values/key';
import { attempt, isObject, isPlainObject, isText, read } from '../src/values/read';
import type { Steps } from '../src/values/steps';
import { describeOutput, outputOf, sailsSendsOutput } from './output';
import { appView } from './views';

/** Makes the flow of one response. It gets the name of the exit that calls the response, if one does. */
type Response = (exit?: string) => Flow;

/** Matches between the words of a name such as `emailAlreadyInUse` or `HTTPError`. */
const WORD_BOUNDARY = /(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])|[\s-]+/g;

/** Sails also calls this response with whatever an action or a policy throws. */
const serverError: Response = (exit) => flowOf(failure(false, exit), ({ thrown }) => !isErrorHandler(thrown));

// Sails' own `negotiate` hands a value with a 4xx `status` to `badRequest`, and any other to `serverError`.
const negotiate: Response = (exit) =>
  flowOf(
    failure(true, exit),
    ({ thrown }) => !isErrorHandler(thrown) && !isErrorStatus(read(thrown, 'status')),
  );

export const RESPONSES = {
  serverError,
  negotiate,
  badRequest: clientError(400),
  forbidden: clientError(403, ({ thrown }) =>
    thrown === 'CSRF mismatch' ? 'invalid_csrf_token' : undefined,
  ),
  notFound: clientError(404, ({ thrown, req }) => {
    if (thrown !== undefined) return undefined;
    return inBlueprint(req) ? 'not_found' : 'route_not_found';
  }),
};

/** This flow answers what fails before Sails has put the responses on `res`. */
export const earlyFlow = flowOf(failure(false));

/**
 * Makes the flow of an exit that has no `responseType`. The status is the one that it declares, whatever its output
 * says.
 */
export const exitFlow = (exit: string, status: number): Flow =>
  flowOf((exchange) => {
    const { thrown } = exchange;
    const own = unwrap(thrown);
    if (isErrorHandler(own)) return own;
    // Stock Sails logs nothing of this output, which may be a whole record. As a cause, it shows only its keys and its reason.
    if (status >= 500 && !isErrorOrCopy(thrown))
      exchange.logged = { name: 'Exit', message: exit, cause: thrown };
    return fromOutput(exchange, status, status < 500, snakeCase(exit));
  });

function snakeCase(name: string): string {
  return name.replace(WORD_BOUNDARY, '_').toLowerCase();
}

function flowOf(resolve: Flow['resolve'], isServerError?: (exchange: Exchange) => boolean): Flow {
  return {
    reply: mainReply((exchange, error, body) =>
      appView(exchange, error, body, isServerError?.(exchange) === true),
    ),
    *resolve(exchange) {
      const resolving = resolve(exchange);
      const error = isErrorHandler(resolving) ? resolving : yield* resolving;
      // A response that was given nothing has no cause to log, so the error itself is logged. Its stack leads to the
      // call.
      if (exchange.thrown === undefined) {
        if (exchange.isFault) Error.captureStackTrace(error, answer);
        exchange.thrown = error;
      }
      return error;
    },
  };
}

function failure(showsOutput: boolean, namedExit?: string): Flow['resolve'] {
  return function* (exchange) {
    const exit = attempt(() => exchange.host.getHeader('X-Exit'));
    // Sails presets 500 for an exit that declares no status.
    const declared = exit ? earlierStatus(exchange) : 500;
    if (isText(exit) && exit !== 'error') exchange.logged = describeOutput(exit, exchange.thrown);
    if (declared !== 500) return yield* resolveAs(declared, exchange, namedExit);

    const error = yield* recogniseInSails(exchange);
    // Stock Sails believes a status only in `negotiate`, so elsewhere that of an unlisted package is not sent either.
    if (!error || (!showsOutput && originOf(error) === UNLISTED)) return faultOf(exchange, 500);
    return showsOutput ? withOutput(error, exchange.thrown) : error;
  };
}

/**
 * Makes a 4xx response. `stockMessage` gives the message for a call that Sails itself makes, such as for a bad CSRF
 * token.
 */
function clientError(status: number, stockMessage?: (exchange: Exchange) => string | undefined): Response {
  return (exit) =>
    flowOf((exchange) => {
      const message = exit ? undefined : stockMessage?.(exchange);
      return message ? new exchange.core.ErrorHandler(status, message) : resolveAs(status, exchange, exit);
    });
}

/**
 * Resolves what a response with this status was given. An error keeps a 4xx of its own. Any other value is output,
 * which only a 4xx shows. A 403 or a 404 shows only a key, because apps give those reasons and records that stock Sails
 * never sends.
 */
function* resolveAs(status: number, exchange: Exchange, exit: string | undefined): Steps<ErrorHandler> {
  const mayBeError = isObject(exchange.thrown) && !isPlainObject(exchange.thrown);
  const error = mayBeError ? yield* recogniseInSails(exchange) : undefined;
  const { thrown } = exchange;
  const sendsOutput = sailsSendsOutput(status);
  // The status of an unlisted package may be another server's, so the one that the app has chosen here outranks it.
  const isOwn4xx = error && statusOf(error) >= 400 && statusOf(error) < 500 && originOf(error) !== UNLISTED;
  if (isOwn4xx) return sendsOutput ? withOutput(error, thrown) : error;

  return fromOutput(
    exchange,
    status,
    !error && (sendsOutput || (status < 500 && keyOf(thrown) !== undefined)),
    exit ? snakeCase(exit) : hiddenMessage(exchange.core, status),
  );
}

/** Makes the error for an output. `fallback` is the message if the output is not shown, or has no message. */
function fromOutput(
  { core, thrown }: Exchange,
  status: number,
  isShown: boolean,
  fallback: string | undefined,
): ErrorHandler {
  const { message, ...options } = (isShown && outputOf(thrown, status)) || {};
  const error = new core.ErrorHandler(status, message || fallback, { ...options, cause: thrown });
  return withholdTexts(error, thrown, { ...BORROWED, isUnsaid: !message });
}

/**
 * Adds the other members of a value that stated its own status. The core has taken only the message of such a value.
 */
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
