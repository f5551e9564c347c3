// What later steps need to know of where an error came from. Registered symbols, like the brand.
import type { ErrorHandler, Wording } from '../types/error';

const ORIGIN = Symbol.for('error-negotiator.origin');

export interface ProblemType {
  type: string;
  title: string;
}

export interface Origin {
  /** The message was written for something else, and may hold a user's text. */
  borrowed?: boolean;
  /** A catalog's template and parameters, for `translate`. */
  wording?: Wording;
  /** A catalog's problem type. */
  problem?: ProblemType;
}

type Marked = ErrorHandler & { [ORIGIN]?: Origin };

export const BORROWED: Origin = { borrowed: true };

export function withOrigin(origin: Origin, error: Marked): ErrorHandler {
  error[ORIGIN] = origin;
  return error;
}

export function originOf(error: Marked): Origin | undefined {
  return error[ORIGIN];
}
