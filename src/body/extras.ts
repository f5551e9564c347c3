import type { ErrorHandler } from '../types/error';
import type { Members } from '../values/read';
import { defaultBody } from './default-body';

/** Gives what an error makes public beyond its status, message and code. That is its data, and any field errors. */
export function extrasOf(error: ErrorHandler): Members {
  const { errors, message, ...rest } = defaultBody(error);
  if (error.code !== undefined) delete rest.code;
  return errors.length > 0 ? { errors, ...rest } : rest;
}
