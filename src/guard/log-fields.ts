import { isForLog, logFieldsOf } from '../error/log-fields';
import type { ErrorHandler } from '../types/error';
import { isObject } from '../values/read';
import { copyForJson } from './copy';

/** Takes an error's `logFields` out of a body, where a spread or a `toJSON` of the error or of its cause has put them. */
export function withoutLogFields(body: unknown, error: ErrorHandler): unknown {
  if (!isObject(body) || !(logFieldsOf(error) ?? logFieldsOf(error.cause))) return body;
  return copyForJson(body, { replace: (key, value) => (isForLog(String(key), value) ? undefined : value) });
}
