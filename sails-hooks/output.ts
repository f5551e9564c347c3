// Lays out the value that an app gives to a response or an exit as our body.
import { entriesOf } from '../src/fields/by-field';
import { copyData, copyForJson, hasToJson } from '../src/guard/copy';
import { toJson } from '../src/hosts/write';
import { statedStatus } from '../src/libraries/frameworks/conventions';
import { identify } from '../src/libraries/identify';
import { isPrivateText } from '../src/libraries/ownership';
import { holdsCredentials, isErrorCopy, isErrorOrCopy, isFromOutside } from '../src/libraries/private';
import { isOfUnlistedPackage } from '../src/libraries/unlisted';
import type { FieldError } from '../src/types/error';
import {
  attempt,
  isError,
  isList,
  isObject,
  isPlainObject,
  isText,
  readText,
  type Members,
} from '../src/values/read';

export interface Output {
  message?: string | undefined;
  errors?: FieldError[];
  data?: Members;
}

/**
 * Whether stock Sails sends the argument of a response with this status. `forbidden` and `notFound` send nothing of it.
 */
export function sailsSendsOutput(status: number): boolean {
  return status >= 400 && status < 500 && status !== 403 && status !== 404;
}

/** Splits the value into a message, field errors and data. It gives nothing if a client may not read the value. */
export function outputOf(given: unknown, status: number): Output | undefined {
  if (typeof given === 'string') return isPrivateText(given, undefined) ? undefined : { message: given };
  const isData = isPlainObject(given) || attempt(() => isList(given));
  if (!isData && !sailsSendsOutput(status)) return undefined;

  return attempt(() => {
    const value = copyForJson(copyData(isObject(given) ? publicPart(given) : given));
    if (value === undefined || value === null) return undefined;
    if (isList(value)) return { errors: entriesOf(value, []) };
    if (!isObject(value)) return { data: { data: value } };

    const { message, errors, ...data } = value;
    const listed = isText(message) ? [errors] : [message, errors];
    return {
      message: isText(message) && !isPrivateText(message, given) ? message : undefined,
      errors: listed.flatMap((each) => entriesOf(each, [])),
      data,
    };
  });
}

function publicPart(given: Members): unknown {
  if (isFromOutside(given) || holdsCredentials(given)) return undefined;
  if (!isErrorOrCopy(given)) return given;

  // As in Sails, an error's own `toJSON` says what of it is public.
  if (!hasToJson(given)) return undefined;
  if (statedStatus(given) && isOfUnlistedPackage(given, identify(given))) return undefined;
  if (isPrivateText(readText(given, 'message') ?? '', given)) return undefined;
  const json = given.toJSON();
  if (!isPlainObject(json)) return isObject(json) && !isList(json) ? undefined : json;
  const { stack, cause, raw, config, request, response, ...shown } = json;
  return shown;
}

/** Describes an exit's output for the log, which would otherwise list only the keys of an object. */
export function describeOutput(exit: string, output: unknown): object | undefined {
  const isData = isPlainObject(output) || isList(output);
  if (!isData || isErrorCopy(output) || isFromOutside(output)) return undefined;
  const cause = attempt(() => Object.values(output).find(isError));
  return { name: `Exit ${exit}`, message: toJson(copyForJson(output, { forLog: true })), cause };
}
