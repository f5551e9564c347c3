// What later steps need to know of where an error came from. Registered symbols, like the brand.
import type { ErrorHandler, FieldError, Message, Wording } from '../types/error';
import type { TextFormat, Unit } from '../types/keys';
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
  /** Its message is not from the value that the app gave, which only the record can show. */
  isUnsaid?: boolean;
  /** Texts that were taken out of its field errors or its data. */
  withheld?: readonly string[];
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

const DETAIL = Symbol.for('error-negotiator.detail');

/** What a key leaves out, and its sentence or its `params` may tell. */
export interface Detail {
  unit?: Unit;
  format?: TextFormat;
  /** Of an enum. */
  options?: readonly unknown[];
}

export function withDetail<T extends object>(detail: Detail | undefined, owner: T): T {
  return detail ? Object.defineProperty(owner, DETAIL, { value: detail }) : owner;
}

/** Of a wording, or of a field error. */
export function detailOf(owner: unknown): Detail | undefined {
  return (read(owner, DETAIL) ?? read(ruleOf(owner) ?? read(owner, 'message'), DETAIL)) as Detail | undefined;
}

export function withOrigin(origin: Origin, error: Marked): ErrorHandler {
  error[ORIGIN] = origin;
  return error;
}

export function originOf(error: Marked): Origin | undefined {
  return error[ORIGIN];
}

// Not a mark on the error, since a function in the map may return one that is frozen.
const mapped = new WeakSet<object>();

/** Notes that `mapErrors` has answered this error's cause. */
export function asMapped(error: ErrorHandler): ErrorHandler {
  mapped.add(error);
  return error;
}

export function isMapped(error: object): boolean {
  return mapped.has(error);
}
