// The answers that all presets share, so that a failure looks the same whichever library reported it.
import { fieldError } from '../fields/entry';
import type { FieldError, Headers, Message } from '../types/error';
import type { MessageKey } from '../types/keys';

interface Answer {
  status: number;
  message: MessageKey | 'not_found' | 'service_unavailable';
  headers?: Headers;
}

const BEARER_CHALLENGE = { 'WWW-Authenticate': 'Bearer error="invalid_token"' };

export const ANSWERS = {
  validation: { status: 422, message: 'bad_fields' },
  duplicate: { status: 409, message: 'bad_fields' },
  notFound: { status: 404, message: 'not_found' },
  malformedId: { status: 400, message: 'bad_fields' },
  foreignKey: { status: 409, message: 'foreign_key_violation' },
  optimisticLock: { status: 409, message: 'optimistic_locking' },
  unavailable: { status: 503, message: 'service_unavailable' },
  fileTooLarge: { status: 413, message: 'file_too_large' },
  badUpload: { status: 400, message: 'bad_fields' },
  tokenExpired: { status: 401, message: 'token_expired', headers: BEARER_CHALLENGE },
  tokenInvalid: { status: 401, message: 'invalid_token', headers: BEARER_CHALLENGE },
  upstreamFailed: { status: 502, message: 'upstream_error' },
  upstreamTimeout: { status: 504, message: 'upstream_timeout' },
} as const satisfies Record<string, Answer>;

export type Failure = keyof typeof ANSWERS;

export function answerTo(failure: Failure): Answer {
  return ANSWERS[failure];
}

/** What an error means, whichever library's it is. */
export interface Finding {
  failure: Failure;
  errors?: FieldError[];
  /** The status to send in place of the failure's usual one. */
  status?: number | undefined;
  headers?: Headers;
  /** Whether the client gets the error's own message, and not the failure's. */
  keepsMessage?: boolean;
  /**
   * Whether the server's own code may have left out or made up the value. This decides where the request cannot show
   * it, and is `false` if the code cannot have.
   */
  mayBeOurs?: boolean;
}

export function invalid(path: unknown, message: Message): Finding {
  return { failure: 'validation', errors: [fieldError(path, message)] };
}

/** Gives the finding for a failed NOT NULL or CHECK, which the app's own validation should have caught first. */
export function constraintFailed(path: unknown, message: Message): Finding {
  return { ...invalid(path, message), mayBeOurs: true };
}

export function duplicate(fields: unknown): Finding {
  const names = Array.isArray(fields) ? fields.filter((name) => typeof name === 'string') : [];
  return { failure: 'duplicate', errors: [{ fields: names, message: 'already_exists' }] };
}

export function malformedId(path: unknown): Finding {
  return { failure: 'malformedId', errors: [fieldError(path, 'invalid_format')] };
}
