// What later steps need to know of where an error came from. Registered symbols, like the brand.
import type { ErrorHandler, FieldError, Message, Wording } from '../types/error';
import { read } from '../values/read';

const ORIGIN = Symbol.for('error-negotiator.origin');

export interface ProblemType {
  type: string;
  title: string;
}

export interface Origin {
  /** The message was written for something else, and may hold a user's text. */
  borrowed?: boolean;
  /** It is of a class that the app trusts, whose words are part of the app's contract. */
  isTrusted?: boolean;
  /** A 4xx that may be the server's own mistake. */
  mayBeOurs?: boolean | undefined;
  /** A catalog's template and parameters, for `translate`. */
  wording?: Wording;
  /** A catalog's problem type. */
  problem?: ProblemType;
}

type Marked = ErrorHandler & { [ORIGIN]?: Origin };

export const BORROWED: Origin = { borrowed: true };

const RULE = Symbol.for('error-negotiator.rule');

/** Keeps the rule that a field broke, where its message is the schema author's. */
export function withRule(rule: Message, entry: FieldError): FieldError {
  return Object.defineProperty(entry, RULE, { value: rule });
}

export function ruleOf(entry: unknown): Message | undefined {
  return read(entry, RULE) as Message | undefined;
}

const OF_ITEMS = Symbol.for('error-negotiator.ofItems');

/** Marks a length as that of a list. Its key is the same as for a text, but its sentence is not. */
export function ofItems(wording: Wording): Wording {
  return Object.defineProperty(wording, OF_ITEMS, { value: true });
}

export function isOfItems(wording: unknown): boolean {
  return read(wording, OF_ITEMS) === true;
}

export function withOrigin(origin: Origin, error: Marked): ErrorHandler {
  error[ORIGIN] = origin;
  return error;
}

export function originOf(error: Marked): Origin | undefined {
  return error[ORIGIN];
}
