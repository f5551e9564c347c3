// The errors of express-validation 4, which runs Joi on each part of the request.
import { isErrorStatus } from '../../error/status';
import { isList, isObject, isPlainObject, type Members } from '../../values/read';
import type { Finding } from '../failures';
import type { Library } from '../library';
import { joi } from './joi';

/** Gathers the issues into one error like Joi's. With the option `keyByField`, only each field's sentence is left. */
function asJoiError({ details }: Members): Members {
  const issues = isList(details)
    ? details
        .flatMap((part) => Object.entries(part as Members))
        .map(([key, message]) => ({ type: '', path: [key], message }))
    : Object.values(details as Members).flat();
  return { isJoi: true, details: issues.filter(isObject) };
}

export const expressValidation: Library = {
  kind: 'middleware',
  preset: 'joi',
  claims: (error) =>
    error.name === 'ValidationError' &&
    error.message === 'Validation Failed' &&
    (isList(error.details) || isPlainObject(error.details)) &&
    // Its class does not call `Error`, so the error has no stack, unlike one of the app's.
    !Object.hasOwn(error, 'stack'),
  finding(error, options, link) {
    const status = isErrorStatus(error.statusCode) ? error.statusCode : undefined;
    return { ...(joi.finding!(asJoiError(error), options, link) as Finding), status };
  },
  facts: (error, link) => joi.facts!(asJoiError(error), link),
  caught: (error) => joi.caught!(asJoiError(error)),
};
