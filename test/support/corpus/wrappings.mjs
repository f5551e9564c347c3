// The ways in which apps pass an error on. Each is `(error, ErrorHandler) => thrown`.
import Boom from '@hapi/boom';
import { BadRequestException } from '@nestjs/common';
import createError from 'http-errors';
import { AppError } from './own-errors.mjs';

export const WRAPPINGS = {
  'as it is': (error) => error,
  'as a cause': (cause) => new Error('Could not save', { cause }),
  'quoted, with a cause': (cause) => new Error(`Could not save: ${cause.message}`, { cause }),
  'as the cause of an own 409': (cause) => new AppError(409, 'Validation error: email is taken', { cause }),
  'as the cause of an ErrorHandler': (cause, ErrorHandler) => new ErrorHandler(400, 'refused', { cause }),
  'createError(400, e)': (error) => createError(400, error),
  'createError(502, e)': (error) => createError(502, error),
  'e.status = 504': (error) => Object.assign(error, { status: 504 }),
  'boomify(e, 400)': (error) => Boom.boomify(error, { statusCode: 400 }),
  'BadRequestException(e)': (error) => new BadRequestException(error),
  "BadRequestException('Bad filter: ' + e.message)": (error) =>
    new BadRequestException(`Bad filter: ${error.message}`),
  'BadRequestException([e.message])': (cause) => new BadRequestException([String(cause.message)], { cause }),
  'a copied message': (error) => createError(400, String(error.message)),
  'a copied message, with a cause': (cause) => createError(400, String(cause.message), { cause }),
  'in an object': (error) => ({ status: 400, message: error.message, error }),
  'under any key': (error) => ({ message: error }),
  'in a list': (error) => [error],
  mapErrors(error, ErrorHandler) {
    try {
      return ErrorHandler.mapErrors({
        23505: new ErrorHandler(409, 'taken'),
        ECONNREFUSED: new ErrorHandler(424, 'down'),
      })(error);
    } catch (thrown) {
      return thrown;
    }
  },
};

/** Gives `use` the wrapped error, and then undoes what http-errors and Boom wrote on it. Nothing if they refuse it. */
export function withWrapped(wrap, error, ErrorHandler, use) {
  const before = Object.getOwnPropertyDescriptors(error);
  try {
    let thrown;
    try {
      thrown = wrap(error, ErrorHandler);
    } catch {
      return undefined;
    }
    return use(thrown);
  } finally {
    for (const key of Reflect.ownKeys(error)) if (!Object.hasOwn(before, key)) delete error[key];
    Object.defineProperties(error, before);
  }
}
