// What the errors of parsers and frameworks say beyond a status.
import { defaultMessage } from '../error/status';
import { ajvEntries } from '../fields/ajv-issues';
import { fieldError } from '../fields/entry';
import type { ErrorOptions } from '../types/error';
import type { MessageKey } from '../types/keys';
import { isErrorCopy } from '../values/private';
import { isList, isObject, isPlainObject, isText, read, type Members } from '../values/read';
import { isFromSystem } from '../values/system';
import { isForeignResponse, isNestException } from './foreign-response';

export interface Reading extends ErrorOptions {
  /** In place of the error's own. */
  message?: string | undefined;
}

/** By body-parser's `type` or Fastify's `code`. Their own messages quote the client's input. */
const PARSER_MESSAGES = new Map<unknown, MessageKey>([
  ['entity.parse.failed', 'invalid_json'],
  ['entity.too.large', 'body_too_large'],
  ['parameters.too.many', 'body_too_large'],
  ['charset.unsupported', 'unsupported_encoding'],
  ['encoding.unsupported', 'unsupported_encoding'],
  ['FST_ERR_CTP_INVALID_JSON_BODY', 'invalid_json'],
  ['FST_ERR_CTP_EMPTY_JSON_BODY', 'invalid_json'],
  ['FST_ERR_CTP_BODY_TOO_LARGE', 'body_too_large'],
  ['FST_ERR_BAD_URL', 'invalid_url'],
  ['FST_REQ_FILE_TOO_LARGE', 'file_too_large'],
]);

export function readingOf(thrown: Members, status: number, req: unknown): Reading | undefined {
  const message = parserMessage(thrown, status);
  if (message) return { message };
  if (isHonoException(thrown)) return { headers: headersOf(thrown.res as Response | undefined) };
  if (status >= 500) return undefined;

  if (isNestException(thrown)) return fromNest(thrown, status);
  const { validation, validationContext } = thrown;
  if (!validationContext || !isList(validation)) return undefined;
  return { message: 'bad_fields', errors: ajvEntries(validation as Members[], req) };
}

function parserMessage({ name, type, code, message }: Members, status: number): MessageKey | undefined {
  if (status === 400 && name === 'URIError') return 'invalid_url';
  // Koa's parsers pass on that of `JSON.parse`.
  if (status === 400 && name === 'SyntaxError' && String(message).includes('JSON')) return 'invalid_json';
  return PARSER_MESSAGES.get(type) ?? PARSER_MESSAGES.get(code);
}

export function isHonoException(error: object): boolean {
  return typeof read(error, 'getResponse') === 'function' && !isNestException(error);
}

function headersOf(response: Response | undefined): ErrorOptions['headers'] {
  if (!response) return undefined;
  const cookies = response.headers.getSetCookie();
  return { ...Object.fromEntries(response.headers), ...(cookies.length > 0 && { 'set-cookie': cookies }) };
}

/** Nest wraps the 4xx errors of its adapters, and keeps only their status and text. */
export function behindNest(thrown: Members): Members {
  if (!isNestException(thrown)) return thrown;
  const { cause, status, message } = thrown;
  const isWrapper = read(cause, 'statusCode') === status || read(cause, 'status') === status;
  return isWrapper && (read(cause, 'message') === message || read(cause, 'expose') === false)
    ? (cause as Members)
    : thrown;
}

/** How class-validator's sentences name their field. */
const NEST_FIELD = /^(\S*?)(?:each value in |nested property |property )?(\S+) (?:must|should) /;

function fromNest({ response, errorCode }: Members, status: number): Reading | undefined {
  const code = isText(errorCode) ? errorCode : undefined;
  if (!isObject(response)) return { code };
  // As in `new BadRequestException(err)`.
  if (
    !isPlainObject(response) ||
    isErrorCopy(response) ||
    isFromSystem(response) ||
    isForeignResponse(response)
  )
    return { code, message: defaultMessage(status) };

  const { message, error, statusCode, errorCode: _code, ...data } = response;
  if (status === 404 && /^Cannot [A-Z-]+ \//.test(String(message))) return { message: 'route_not_found' };
  if (!isObject(message))
    return { code, data, ...(message === undefined && { message: defaultMessage(status) }) };

  // From `ValidationPipe`, as a list or grouped by field.
  const errors = Object.entries(message).flatMap(([key, texts]) =>
    [texts]
      .flat()
      .filter(isText)
      .map((text) => {
        const field = isList(message) ? NEST_FIELD.exec(text.slice(0, 300))?.slice(1).join('') : key;
        return fieldError(field, text);
      }),
  );
  return { code, data, message: 'bad_fields', errors };
}
