// The ways in which apps pass an error on. Each is `(error, ErrorHandler) => thrown`, with these labels:
//
// keeps      'itself' if it throws the same error, 'error' if that is inside what it throws, or else 'text'
// status     the status that the app gives
// isMarked   whether that status is given in a way that `strictStatus` believes
// words      the app's own words, which the client must get
// repeats    whether the app makes the error's message its own
// isListed   whether that message is among the field errors, which an entry does not have
// isMapped   whether the app answers the error itself, so that no entry has to warn of it
// kept       the app's own words, which the log must keep
// fits       which errors an app can wrap this way, if not all
import { EventEmitter } from 'node:events';
import Boom from '@hapi/boom';
import { BadRequestException } from '@nestjs/common';
import createError from 'http-errors';
import VError from 'verror';
import { AppError } from './own-errors.mjs';

const isError = (error) => error instanceof Error;
const isShown = (error) => isError(error) && error.isOperational !== false;
const queryOf = ({ sql, query }) => sql ?? query;
const hasQuery = (error) => typeof queryOf(error) === 'string';
const hasText = ({ message }) => typeof message === 'string';

/** Whether it can be assigned to. The members of a `Response` or a `DOMException` have only a getter. */
function isWritable(owner, key) {
  const found = Object.getOwnPropertyDescriptor(owner, key);
  if (found) return Boolean(found.writable ?? found.set);
  return Object.getPrototypeOf(owner) === null || isWritable(Object.getPrototypeOf(owner), key);
}
const takes =
  (...keys) =>
  (error) =>
    keys.every((key) => isWritable(error, key));
const takesStatus = (error) => isError(error) && takes('status', 'statusCode')(error);

/** Leaves out live requests and sockets. Whether one of those has a cycle differs between versions of Node. */
const serialised = (error) =>
  JSON.stringify(error, (key, value) => (value instanceof EventEmitter ? undefined : value));

function isSerialisable(error) {
  try {
    return isError(error) && serialised(error).startsWith('{');
  } catch {
    return false;
  }
}

const labelled = (keeps) => (wrap, labels) => Object.assign(wrap, { keeps, fits: () => true, ...labels });
const [itself, holding, copying] = ['itself', 'error', 'text'].map(labelled);
const MARKED_400 = { status: 400, isMarked: true };
const COPIED_400 = { ...MARKED_400, repeats: true, fits: hasText };
const COPIED = { repeats: true, fits: hasText };

const OWN_WORDS = 'Sorry: that name is taken';

const prefixed = (cause) => new Error(`Could not save: ${cause.message}`, { cause });

const quoting = (words) =>
  holding((cause) => new Error(`${words}: ${cause.message}`, { cause }), { ...COPIED, kept: words });

/** An `AggregateError` with a 400, which has the error at this position and quotes all its items. */
const among = (position) =>
  holding(
    (error) => {
      const items = Array.from({ length: 3 }, (_, index) =>
        index === position ? error : new Error('Skipped'),
      );
      return Object.assign(new AggregateError(items, items.map(({ message }) => message).join('; ')), {
        status: 400,
      });
    },
    { ...COPIED, status: 400 },
  );

/** What `await using` throws. Before Node 24, TypeScript's helper makes it as this does. */
function suppressing(error, suppressed) {
  const message = 'An error was suppressed during disposal';
  if (globalThis.SuppressedError) return new globalThis.SuppressedError(error, suppressed, message);
  return Object.assign(new Error(message), { name: 'SuppressedError', error, suppressed });
}

export const WRAPPINGS = {
  'as it is': itself((error) => error, { repeats: true }),
  'createError(400, e)': itself((error) => createError(400, error), {
    ...MARKED_400,
    repeats: true,
    fits: takesStatus,
  }),
  'createError(502, e)': itself((error) => createError(502, error), {
    status: 502,
    isMarked: true,
    fits: takesStatus,
  }),
  'e.status = 504': itself((error) => Object.assign(error, { status: 504 }), {
    status: 504,
    fits: takes('status'),
  }),
  'e.statusCode = 502': itself((error) => Object.assign(error, { statusCode: 502 }), {
    status: 502,
    fits: takes('statusCode'),
  }),
  'e.statusCode ||= 500': itself((error) => ((error.statusCode ||= 500), error), {
    repeats: true,
    fits: takes('statusCode'),
  }),
  "e.statusCode ||= 500, e.status ||= 'error'": itself(
    (error) => ((error.statusCode ||= 500), (error.status ||= 'error'), error),
    { repeats: true, fits: takesStatus },
  ),
  'a prefix on e.message': itself(
    (error) => Object.assign(error, { message: `Saving failed: ${error.message}` }),
    {
      repeats: true,
      fits: (error) => hasText(error) && takes('message')(error),
    },
  ),
  'e.message replaced after the stack was read': itself(
    (error) => (void error.stack, Object.assign(error, { message: 'Could not save' })),
    { fits: (error) => isError(error) && takes('message')(error) },
  ),
  'e.message replaced after the stack was read, with a 409': itself(
    (error) => (void error.stack, Object.assign(error, { message: OWN_WORDS, status: 409, statusCode: 409 })),
    {
      status: 409,
      words: OWN_WORDS,
      fits: (error) => isShown(error) && takesStatus(error) && takes('message')(error),
    },
  ),
  'its query as e.message, with a 400': itself(
    (error) => createError(400, Object.assign(error, { message: `Query failed: ${queryOf(error)}` })),
    { ...MARKED_400, fits: (error) => hasQuery(error) && takesStatus(error) && takes('message')(error) },
  ),
  'boomify(e, 400)': itself((error) => Boom.boomify(error, { statusCode: 400 }), {
    ...MARKED_400,
    repeats: true,
    fits: (error) => isError(error) && takes('message')(error),
  }),

  'as a cause': holding((cause) => new Error('Could not save', { cause })),
  'quoted, with a cause': holding(prefixed, COPIED),
  'quoted after an SQL verb and an apostrophe': quoting("Update of user's profile failed"),
  'quoted after an SQL verb in lower case': quoting("delete of the users' rows failed"),
  'quoted after quotation marks': quoting('Select "profile" on the 5" screen failed'),
  'as a cause, with its stack appended': holding(
    (cause) => {
      const error = new Error('Could not save', { cause });
      return Object.assign(error, { stack: `${error.stack}\nCaused by: ${cause.stack}` });
    },
    { fits: isError },
  ),
  'as a cause, with its stack indented': holding(
    (cause) => {
      const error = new Error('Could not save', { cause });
      return Object.assign(error, {
        stack: `${error.stack}\nCaused by:\n${cause.stack.replace(/^/gm, '  ')}`,
      });
    },
    { fits: (error) => isError(error) && typeof error.stack === 'string' },
  ),
  'first in an AggregateError': among(0),
  'second in an AggregateError': among(1),
  'last in an AggregateError': among(2),
  'suppressed by a failed clean-up': holding((error) => suppressing(new Error('Could not close'), error)),
  'a failed clean-up behind a 400': holding(
    (error) => createError(400, 'No order', { cause: suppressing(error, new Error('Gave up')) }),
    MARKED_400,
  ),
  'beside a null cause': holding(
    (originalError) => createError(400, 'No order', { cause: null, originalError }),
    MARKED_400,
  ),
  'beside another cause': holding(
    (originalError) => createError(400, 'No order', { cause: new Error('Gave up'), originalError }),
    { ...MARKED_400, fits: isError },
  ),
  'as the cause of an own 409': holding(
    (cause) => new AppError(409, 'Validation error: email is taken', { cause }),
    {
      status: 409,
      words: 'Validation error: email is taken',
    },
  ),
  'as the cause of an ErrorHandler': holding(
    (cause, ErrorHandler) => new ErrorHandler(400, 'not_saved', { cause }),
    {
      ...MARKED_400,
      words: 'not_saved',
    },
  ),
  'BadRequestException(e)': holding((error) => new BadRequestException(error), {
    ...MARKED_400,
    fits: isError,
  }),
  'BadRequestException([e.message])': holding(
    (cause) => new BadRequestException([cause.message], { cause }),
    { ...COPIED_400, isListed: true },
  ),
  'a copied message, with a cause': holding(
    (cause) => createError(400, cause.message, { cause }),
    COPIED_400,
  ),
  'two wrappers deep': holding(
    (error) => createError(400, `No order: ${prefixed(error).message}`, { cause: prefixed(error) }),
    COPIED_400,
  ),
  'quoted, as originalError': holding(
    (originalError) => createError(400, `No order: ${originalError.message}`, { originalError }),
    COPIED_400,
  ),
  VError: holding((error) => Object.assign(new VError(error, 'No order'), { status: 400 }), {
    status: 400,
    repeats: true,
    fits: isError,
  }),
  'in an object': holding((error) => ({ status: 400, message: error.message, error }), {
    ...COPIED,
    status: 400,
  }),
  'under any key': holding((error) => ({ message: error }), { fits: isError }),
  'in a list': holding((error) => [error], { fits: isError }),
  mapErrors: holding(
    (error, ErrorHandler) => {
      const map = { 23505: new ErrorHandler(409, 'taken'), ECONNREFUSED: new ErrorHandler(424, 'down') };
      try {
        return ErrorHandler.mapErrors(map)(error);
      } catch (thrown) {
        return thrown;
      }
    },
    { isMapped: true },
  ),

  'a copied message': copying((error) => createError(400, error.message), COPIED_400),
  "BadRequestException('Bad filter: ' + e.message)": copying(
    (error) => new BadRequestException(`Bad filter: ${error.message}`),
    COPIED_400,
  ),
  'a copied message in a plain Error': copying(
    (error) => new Error(`Search failed: ${error.message}`),
    COPIED,
  ),
  'a copied message with no colon': copying(
    (error) => createError(400, `Search failed (${error.message})`),
    COPIED_400,
  ),
  'String(e)': copying((error) => createError(400, String(error)), { ...COPIED_400, fits: isError }),
  'a spread': copying((error) => ({ ...error, message: error.message }), { fits: hasText }),
  "a spread with the app's message and status": copying(
    (error) => ({ ...error, message: OWN_WORDS, status: 409, statusCode: 409 }),
    { status: 409, words: OWN_WORDS, fits: isShown },
  ),
  'a converter that copies the message and the stack': copying(
    ({ message, stack }) => Object.assign(new AppError(400, message, { isOperational: false }), { stack }),
    { status: 400, fits: (error) => isError(error) && hasText(error) },
  ),
  'only its stack appended': copying(
    (cause) => {
      const error = new Error('Could not save');
      return Object.assign(error, { stack: `${error.stack}\nCaused by: ${cause.stack}` });
    },
    { fits: isError },
  ),
  'a copied message after a word': copying(
    (error) => createError(400, `Error saving user ${error.message}`),
    COPIED_400,
  ),
  'serialised in an object': copying((error) => ({ message: 'Could not save', error: serialised(error) }), {
    fits: isSerialisable,
  }),
  'a copied message in an object': copying(
    (error) => ({ message: 'Could not save', error: error.message }),
    COPIED,
  ),
};

/**
 * Gives `use` the wrapped error, and then undoes what the wrapping wrote on it. It gives nothing if the wrapping does
 * not fit the error. A wrapping that fits must work, so that no test passes for want of an input.
 */
export function withWrapped(wrap, error, ErrorHandler, use) {
  if (wrap.fits?.(error) === false) return undefined;
  const [before, { message }] = [Object.getOwnPropertyDescriptors(error), error];
  try {
    return use(wrap(error, ErrorHandler));
  } finally {
    // Zod keeps its message behind a setter.
    if (error.message !== message) error.message = message;
    for (const key of Reflect.ownKeys(error)) if (!Object.hasOwn(before, key)) delete error[key];
    Object.defineProperties(error, before);
  }
}
