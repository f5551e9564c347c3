import { isPlainObject, read, type Members } from '../values/read';

/** Gives the fields that an error carries for its log entry. A member of that name that is no plain object does not count. */
export function logFieldsOf(error: unknown): Members | undefined {
  const fields = read(error, 'logFields');
  return isPlainObject(fields) ? fields : undefined;
}

/** Whether a member of what the app has thrown is only for the log, and so must be left out of a reply. */
export function isForLog(key: string, value: unknown): boolean {
  return key === 'logFields' && isPlainObject(value);
}
