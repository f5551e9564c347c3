import { extrasOf } from '../body/extras';
import { statusOf } from '../error/brand';
import { defaultMessage } from '../error/status';
import type { Exchange } from '../exchange/exchange';
import type { Flow } from '../pipeline/answer';
import { sendThrough } from '../pipeline/send';
import { logFailure } from '../records/tracker';
import { fromDescription } from '../resolve/described';
import { earlierStatus, faultOf, recognise } from '../resolve/resolve';
import type { ErrorHandler } from '../types/error';
import { isObject } from '../values/read';
import { wait, type Steps } from '../values/steps';
import { errors } from './errors';
import { isPublicError, PublicError } from './public-error';
import type { Pond, PondRequest, PondResponse, Transforms } from './types';

/** Makes the flow for one error, which ends in the pond's `error` handler. */
export function pondFlow(pond: Pond, transforms: Transforms): Flow {
  let shown: PublicError;
  return {
    ownShape: true,
    *resolve(exchange) {
      const { core } = exchange;
      const err = yield* transform(exchange, transforms);
      const isPublic = isPublicError(err);
      exchange.isMapped = isPublic && err !== exchange.thrown;
      const error = isPublic ? fromDescription(core, err) : yield* recognise(exchange, err);

      if (error) {
        shown = isPublic ? err : toPublicError(error, err);
        return error;
      }
      const fault = faultOf(exchange, earlierStatus(exchange), err);
      shown = statusOf(fault) === 500 ? new PublicError(errors.Server, { err }) : toPublicError(fault, err);
      return fault;
    },

    reply: (exchange, error) =>
      sendThrough(exchange, error, (req, res) => pond.error(shown, req as PondRequest, res as PondResponse)),
  };
}

function* transform(exchange: Exchange, transforms: Transforms): Steps<unknown> {
  const { thrown } = exchange;
  if (!transforms.error) return thrown;
  try {
    return (yield* wait(transforms.error(thrown))) ?? thrown;
  } catch (failure) {
    if (!isPublicError(failure)) logFailure(exchange, "The ponds' error transform", failure);
    return failure;
  }
}

function toPublicError(error: ErrorHandler, err: unknown): PublicError {
  const status = statusOf(error);
  const extras = extrasOf(error);
  return new PublicError(
    {
      id: String((isObject(error.code) ? undefined : error.code) ?? defaultMessage(status)),
      message: error.message,
      status,
    },
    { info: Object.keys(extras).length > 0 ? extras : undefined, err },
  );
}
