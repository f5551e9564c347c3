// Reads the constructor's arguments, even when people put them in the wrong order.
import { findStatus, isStatus } from '../error/status';
import type { Core } from '../exchange/core';
import { asEntries } from '../guard/entries';
import { isErrorCopy } from '../libraries/private';
import { tellMistake } from '../records/mistakes';
import type { ErrorOptions, FieldError, Message, Status } from '../types/error';
import { isError, isList, isObject, isPlainObject, isText, type Members } from '../values/read';

const OPTIONS = ['errors', 'errorDetail', 'code', 'data', 'headers', 'cause', 'logFields'];
const RIGHT_CALL = 'Write new ErrorHandler(status, message, { errors, code, data, headers, cause })';

export interface Given {
  status: Status<string>;
  /** This is `undefined` if the default message is to be used. */
  message: Message | undefined;
  options: ErrorOptions;
  /** Whether an error was given as the message. Its text was not written for a client. */
  isHidden?: boolean;
}

const NO_OPTIONS: ErrorOptions = {};

export function readArguments(core: Core, status: unknown, message: unknown, third: unknown): Given {
  const options = toOptions(core, third);
  const first = isList(message) ? message[0] : message;
  if (typeof status !== 'object' && (typeof first === 'string' || !first))
    return { status: status as Status<string>, message: first ? (message as Message) : undefined, options };

  const cause = [first, status].find((each) => isObject(each) && (isError(each) || isErrorCopy(each)));
  const given = {
    status: (cause && cause === status ? 500 : status) as Status<string>,
    message: isText(first) ? (message as Message) : undefined,
    options,
  };
  if (cause) return { ...given, options: { ...options, cause: options.cause ?? cause }, isHidden: true };
  if (isText(first) || !first) return given;

  if (isText(status) && isStatus(message) && findStatus(status, core.config.httpCodes) === undefined) {
    tellMistake({ core }, `The status comes before the message. ${RIGHT_CALL}`);
    return { status: message, message: status, options };
  }
  if (
    isPlainObject(message) &&
    !third &&
    hasOption(message) &&
    Object.keys(message).every((key) => OPTIONS.includes(key))
  ) {
    tellMistake({ core }, `The options come after the message. ${RIGHT_CALL}`);
    return { ...given, options: toOptions(core, message) };
  }
  // Apps send other objects on purpose, such as a text for each language.
  if (isObject(first)) return { ...given, message: message as Message };
  tellMistake({ core }, `The message must be a string, but is a ${typeof first}. ${RIGHT_CALL}`);
  return { ...given, message: typeof first === 'number' ? String(first) : undefined };
}

function hasOption(given: Members): boolean {
  return OPTIONS.some((key) => key in given);
}

function toOptions(core: Core, given: unknown): ErrorOptions {
  if (!given) return NO_OPTIONS;
  if (isList(given)) return { errors: given as FieldError[] };
  if (isError(given) || isErrorCopy(given)) return { cause: given };
  if (isPlainObject(given)) {
    if (!hasOption(given) && Object.keys(given).length > 0)
      tellMistake({ core }, `The third argument has none of the options. ${RIGHT_CALL}`);
    if (isList(given.errors ?? [])) return given;
    const errors = asEntries(given.errors);
    if (errors) return { ...given, errors };
  }
  throw new TypeError(
    'ErrorHandler: field errors must be an array, as the third argument or as its `errors`, which may also be a map by field',
  );
}
