import { types } from 'node:util';
import { isStatus } from '../error/status';
import { aText, is, listOf, refuse, shape, type Check } from '../values/check';
import { DispatchedError } from './dispatched-error';
import { parse, type Syntax } from './parse';

export interface DispatcherOptions {
  /** The status for a string that has none. Default: `200`. */
  statusHTTP?: number | undefined;
  /** The code for a string that has none. Default: `0`, which means no code. */
  errorCode?: number | string | undefined;
  /** The message for a string that has none. Default: `'Something is wrong 🔥'`. */
  message?: string | undefined;
  /** What may stand between the status and the message, as plain text. Default: `['|', '=>', '->']`. */
  dividers?: readonly string[] | undefined;
  /** Finds the code in the string. The last match counts. Default: a number in parentheses. */
  codePattern?: RegExp | undefined;
  /** Matches what is stripped from the code that `codePattern` found. Default: all but digits. */
  cleanCodePattern?: RegExp | undefined;
}

/** Throws the error that a string such as `'422 | Email is missing (8749)'` describes. */
export type Dispatcher = (input?: string, extra?: object) => never;

const aRegExp = is('a RegExp', types.isRegExp);
const CHECKS: Record<keyof DispatcherOptions, Check> = {
  statusHTTP: is('an integer from 200 to 999', isStatus),
  errorCode: is('a number or a string', (value) => Number.isFinite(value) || typeof value === 'string'),
  message: aText,
  dividers: listOf(aText),
  codePattern: aRegExp,
  cleanCodePattern: aRegExp,
};

/** Makes a dispatcher with defaults and a syntax of its own, with or without `new`. */
export const DispatchErrorCustom = function (options: DispatcherOptions = {}): Dispatcher {
  shape(CHECKS)(options, 'DispatchErrorCustom(options)');
  const { statusHTTP, errorCode = 0, message: fallback = 'Something is wrong 🔥' } = options;
  const syntax: Syntax = {
    dividers: (options.dividers ?? ['|', '=>', '->']).toSorted((a, b) => b.trim().length - a.trim().length),
    codePattern: everywhere(options.codePattern ?? /\(\s*\d+\s*\)/),
    cleanCodePattern: everywhere(options.cleanCodePattern ?? /\D/),
  };

  return function dispatcher(input, extra) {
    const text: unknown = input ?? '';
    if (typeof text !== 'string') refuse("a dispatcher's first argument", 'a string', typeof text);
    const { status = statusHTTP, message, code = errorCode } = parse(text, syntax);
    const error = new DispatchedError(status, message || fallback, code, extra);
    Error.captureStackTrace(error, dispatcher);
    throw error;
  };
} as { (options?: DispatcherOptions): Dispatcher; new (options?: DispatcherOptions): Dispatcher };

export const dispatchError: Dispatcher = DispatchErrorCustom();

function everywhere({ source, flags }: RegExp): RegExp {
  return new RegExp(source, `${flags.replace(/[gy]/g, '')}g`);
}
