// What all presets answer with, so that a failure looks the same whichever library reported it.
import { fieldError } from '../../fields/entry';
import type { FieldError, Headers, Message } from '../../types/error';
import type { MessageKey } from '../../types/keys';
import { bugAmong } from '../../values/issues';
import type { Members } from '../../values/read';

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

/** What a preset makes of an error. */
export interface Finding<F extends Failure = Failure> {
  failure: F;
  errors?: FieldError[];
}

export function invalid(path: unknown, message: Message): Finding<'validation'> {
  return { failure: 'validation', errors: [fieldError(path, message)] };
}

export function duplicate(fields: unknown): Finding<'duplicate'> {
  const names = Array.isArray(fields) ? fields.filter((name) => typeof name === 'string') : [];
  return { failure: 'duplicate', errors: [{ fields: names, message: 'already_exists' }] };
}

export function malformedId(path: unknown): Finding<'malformedId'> {
  return { failure: 'malformedId', errors: [fieldError(path, 'invalid_format')] };
}

/** One entry per issue. Nothing if one is the app's own bug. */
export function validationOf(
  issues: readonly unknown[],
  entriesFor: (issue: Members) => FieldError | FieldError[],
): Finding<'validation'> | undefined {
  if (bugAmong(issues)) return undefined;
  return { failure: 'validation', errors: entriesOfAll(issues, entriesFor) };
}

/** Not `flatMap`, which takes as long as all the rest. */
export function entriesOfAll(
  issues: readonly unknown[],
  entriesFor: (issue: Members) => FieldError | FieldError[],
): FieldError[] {
  const entries: FieldError[] = [];
  for (const issue of issues) {
    const made = entriesFor(issue as Members);
    if (Array.isArray(made)) for (const entry of made) entries.push(entry);
    else entries.push(made);
  }
  return entries;
}
