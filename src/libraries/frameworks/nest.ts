import { defaultMessage } from '../../error/status';
import { fieldError } from '../../fields/entry';
import { isList, isObject, isText, read, type Members } from '../../values/read';
import type { Library, Stated } from '../library';

export const nest: Library = {
  kind: 'middleware',
  claims: ({ getStatus, getResponse }) =>
    typeof getStatus === 'function' && typeof getResponse === 'function',
  stated(error) {
    const { cause, status, message } = error;
    // It wraps the 4xx errors of its adapters, and keeps only their status and text.
    const isWrapper = read(cause, 'statusCode') === status || read(cause, 'status') === status;
    if (isWrapper && (read(cause, 'message') === message || read(cause, 'expose') === false))
      return { instead: cause as Members };
    return Number(status) < 500 ? fromResponse(error, Number(status)) : undefined;
  },
};

/** How class-validator's sentences name their field. */
const NEST_FIELD = /^(\S*?)(?:each value in |nested property |property )?(\S+) (?:must|should) /;

function fromResponse({ response, errorCode }: Members, status: number): Stated {
  const code = isText(errorCode) ? errorCode : undefined;
  if (!isObject(response)) return { code };

  const { message, error, statusCode, errorCode: _code, ...data } = response;
  if (status === 404 && /^Cannot [A-Z-]+ \//.test(String(message))) return { message: 'route_not_found' };
  if (!isObject(message))
    return { code, data, given: response, ...(message === undefined && { message: defaultMessage(status) }) };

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
  return { code, data, given: response, message: 'bad_fields', errors };
}
