import { defaultMessage, isStatus, statusPhrase } from '../../error/status';
import { submittedAt } from '../../fields/authored';
import { collectErrors } from '../../fields/collect';
import { fieldError } from '../../fields/entry';
import { addWork } from '../../fields/work';
import type { FieldError } from '../../types/error';
import type { MessageKey } from '../../types/keys';
import { isList, isObject, isPlainObject, isText, read, type Members } from '../../values/read';
import type { Library, Stated } from '../library';
import { JSON_WORDING } from '../system/json';
import { isMadeToBeSent, statedStatus } from './conventions';

/**
 * Our message for each error of Nest's adapters. Nest 10 and 11 keep only their text, which quotes the client's input.
 */
const ADAPTER_TEXTS: [status: number, text: RegExp, key: MessageKey][] = [
  [400, JSON_WORDING, 'invalid_json'],
  [400, /^Body (?:is not valid JSON but|cannot be empty when) content-type is set to /, 'invalid_json'],
  [400, /^Failed to decode param '/, 'invalid_url'],
  [413, /^Request body is too large$/, 'body_too_large'],
  [404, /^Cannot [A-Z-]+ \/\S*$/, 'route_not_found'],
];

export const nest: Library = {
  kind: 'middleware',
  claims: ({ getStatus, getResponse }) =>
    typeof getStatus === 'function' && typeof getResponse === 'function',
  stated(error, req) {
    const { cause, message, response, errorCode } = error;
    const status = statedStatus(error, isStatus) ?? 500;
    // Nest 12 has the adapter's error as the cause, with the same status and text.
    if (statedStatus(cause) === status && read(cause, 'message') === message && isAdapters(cause))
      return { instead: cause as Members };
    if (status >= 500) return isHealthCheck(response) ? { status, data: response } : { status };

    const key = ADAPTER_TEXTS.find(
      ([its, text]) => its === status && text.test(String(message).slice(0, 300)),
    )?.[2];
    if (key) return { status, message: key };
    const code = isText(errorCode) ? errorCode : undefined;
    return {
      status,
      code,
      ...(isObject(response) && { given: response, ...fromResponse(response, status, req) }),
    };
  },
};

/**
 * Whether the error is from one of Nest's adapters. Express's parsers throw http-errors, and Fastify has errors of its
 * own.
 */
function isAdapters(error: unknown): boolean {
  return isMadeToBeSent(error) || String(read(error, 'code')).startsWith('FST_') || error instanceof URIError;
}

/**
 * Whether the response is a report from Terminus. It is sent even with a 503, because the report is the point of that
 * reply.
 */
function isHealthCheck(response: unknown): response is Members {
  return (
    isPlainObject(response) && isText(response.status) && isObject(response.details) && 'info' in response
  );
}

function fromResponse(response: Members, status: number, req: unknown): Stated {
  if (isList(response)) return { message: defaultMessage(status), errors: listed(response, req) };

  const { message, errors, statusCode, errorCode, ...data } = response;
  // The `error` that Nest itself adds only repeats the status, so it is dropped.
  if (
    statusCode !== undefined &&
    isText(data.error) &&
    statusPhrase(status).toLowerCase().startsWith(data.error.toLowerCase())
  )
    delete data.error;
  // `ValidationPipe` gives its texts as the message, either in a list or grouped by field.
  if (isObject(message))
    return {
      data,
      message: 'bad_fields',
      errors: isList(message) ? listed(message, req) : (message as Stated['errors']),
    };

  const own = isText(errors)
    ? [{ fields: [], message: errors }]
    : isList(errors) || isPlainObject(errors)
      ? errors
      : undefined;
  return {
    data,
    errors: own as Stated['errors'],
    ...(!isText(message) && { message: defaultMessage(status) }),
  };
}

function listed(items: readonly unknown[], req: unknown): FieldError[] {
  return collectErrors(items, (item, entries) => {
    if (!isText(item)) return void entries.push(item as FieldError);
    addWork(item.length);
    entries.push(fieldError(fieldIn(item.slice(0, 300), req), item));
  });
}

/**
 * Matches one of class-validator's sentences, such as `email must be an email`, and captures its field and its rule.
 */
const FIELD_AND_RULE = /^(\S*?)(?:each value in |nested property |property )?(\S+) ((?:must|should|is) .*)/;
/** Matches the rules that a field breaks by being left out, such as `should not be empty`. */
const RULE_FOR_MISSING_FIELD =
  /^(?:should not be (?:empty|null or undefined)$|is not strong enough$|must (?:be (?:an? |one of the |(?:long|short)er than or equal to )|not be (?:less|greater) than |contain (?:at least|no more than|only|a) |match \S+ regular))/;

/**
 * Gives the field that a sentence starts with. An app's own sentence may start with any word. So the word counts as a
 * field only if the request has such a field, or if the rest of the sentence says that a value is missing.
 */
function fieldIn(text: string, req: unknown): string | undefined {
  const [, parents = '', name = '', rest = ''] = FIELD_AND_RULE.exec(text) ?? [];
  const isSubmitted = submittedAt(req, (parents + name).split('.')).some((value) => value !== undefined);
  return isSubmitted || (RULE_FOR_MISSING_FIELD.test(rest) && !/^\p{Lu}/u.test(name))
    ? parents + name
    : undefined;
}
