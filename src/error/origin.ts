// Marks an error with what later steps need to know of where it came from. The symbols are registered, as those in
// `brand.ts` are.
import type { ErrorHandler, FieldError, Message, Wording } from '../types/error';
import type { TextFormat, Unit } from '../types/keys';
import { read } from '../values/read';

const ORIGIN = Symbol.for('error-negotiator.origin');

export interface ProblemType {
  type: string;
  title: string;
}

export interface Origin {
  /** Whether the message was taken from another error. Such a message may hold a user's text. */
  borrowed?: boolean;
  /** The key of the preset's message, if the app's own words are sent in its place. It is still the reply's `code`. */
  key?: string;
  /** Whether the original is of a class that the app trusts. Its words are then part of the app's contract. */
  isTrusted?: boolean;
  /** Whether the message says nothing of the value that the app gave. Only the record can then show that value. */
  isUnsaid?: boolean;
  /** The private texts that were taken out of the error's field errors or data. */
  withheld?: readonly string[];
  /** A catalog's template and parameters, for `translate`. */
  wording?: Wording;
  /** A catalog's problem type. */
  problem?: ProblemType;
}

type Marked = ErrorHandler & { [ORIGIN]?: Origin };

export const BORROWED: Origin = { borrowed: true };
/** An unlisted package has stated the status, which may be another server's. Nothing else of its error is sent. */
export const UNLISTED: Origin = { borrowed: true, isUnsaid: true };

const RULE = Symbol.for('error-negotiator.rule');

/** Marks a field error with the rule that it broke. This is for one whose message the schema's author wrote. */
export function withRule(rule: Message, entry: FieldError): FieldError {
  return Object.defineProperty(entry, RULE, { value: rule });
}

export function ruleOf(entry: unknown): Message | undefined {
  return read(entry, RULE) as Message | undefined;
}

const DETAIL = Symbol.for('error-negotiator.detail');

/** What a key such as `min_len` leaves out, and its sentence or its `params` may still tell. */
export interface Detail {
  unit?: Unit;
  format?: TextFormat;
  /** The values that an enum allows. */
  options?: readonly unknown[];
}

export function withDetail<T extends object>(detail: Detail | undefined, owner: T): T {
  return detail ? Object.defineProperty(owner, DETAIL, { value: detail }) : owner;
}

type Detailed = { [DETAIL]?: Detail; [RULE]?: Detailed; message?: Detailed };

/** Gives the detail of a wording or of a field error. */
export function detailOf(owner: unknown): Detail | undefined {
  // This runs for every field error, and `read` is several times slower.
  try {
    const marked = owner as Detailed | null | undefined;
    return marked?.[DETAIL] ?? (marked?.[RULE] ?? marked?.message)?.[DETAIL];
  } catch {
    return undefined;
  }
}

export function withOrigin(origin: Origin, error: Marked): ErrorHandler {
  error[ORIGIN] = origin;
  return error;
}

export function originOf(error: Marked): Origin | undefined {
  return error[ORIGIN];
}

// This is a set and not a mark on the error, because a function in the map may return an error that is frozen.
const mapped = new WeakSet<object>();

/** Notes that `mapErrors` has answered this error's cause. */
export function asMapped(error: ErrorHandler): ErrorHandler {
  mapped.add(error);
  return error;
}

export function isMapped(error: object): boolean {
  return mapped.has(error);
}
