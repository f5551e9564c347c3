import { isError, isPlainObject, read, type Members } from '../values/read';

/** Gives the fields that an error carries for its log entry. Only a real error has any, because a client can send the rest. */
export function logFieldsOf(error: unknown): Members | undefined {
  const fields = read(error, 'logFields');
  return isPlainObject(fields) && isError(error) ? fields : undefined;
}

/** Whether a member is only for the log. A spread or a `toJSON` of an error can put it anywhere in a reply. */
export function isForLog(key: string, value: unknown): boolean {
  return key === 'logFields' && isPlainObject(value);
}
