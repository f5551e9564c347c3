// Makes a record's `err`. A failure gets the whole safe copy of the error, and a client's mistake gets a short one.
import { originOf } from '../error/origin';
import { defaultMessage } from '../error/status';
import type { ErrorContext, Exchange } from '../exchange/exchange';
import { oauthCodeOf } from '../libraries/tokens/oauth';
import { realError } from '../logging/copy/real-error';
import { briefError, safeError, safeTexts } from '../logging/copy/safe-copy';
import { SafeError } from '../logging/copy/safe-error';
import { cleanText } from '../logging/text/clean';
import { attempt, readText } from '../values/read';
import type { Verdict } from './level';

const MAX_WITHHELD = 10;

export function copyFor(exchange: Exchange, { isWhole, isFault }: Verdict, status: number): SafeError {
  const copy = isWhole ? wholeCopy(exchange) : shortCopy(exchange, status);
  // The private texts that were taken out of the reply's field errors or data may be all that says what went wrong.
  const texts = exchange.error && originOf(exchange.error)?.withheld?.slice(0, MAX_WITHHELD);
  if (texts?.length) copy.withheld = safeTexts(texts, exchange.thrown, exchange);
  if (!isWhole) return copy;
  const oauthCode = oauthCodeOf(exchange.thrown);
  if (oauthCode) copy.reason ??= cleanText(oauthCode, exchange);
  // A text or plain data is an ordinary way to refuse a request, and no mistake to point out.
  if (!isFault && copy.name === 'NonError') copy.name = readText(exchange.error, 'name') ?? 'Error';
  return copy;
}

/** Gives the copy that has the stack and the causes. It is made only once. */
export function wholeCopy(context: ErrorContext): SafeError {
  return (context.copy ??= safeError(context.logged ?? context.thrown, context, context.core.config.debug));
}

/** Makes the error for the app's tracker. */
export function cleanedError(context: ErrorContext): Error {
  const { core, req, fields, secrets, logged, thrown } = context;
  // With `debug`, the whole copy has the error's own members. So another is made, which has a budget of its own.
  const copy = attempt(() =>
    core.config.debug ? safeError(logged ?? thrown, { req, fields, secrets }) : wholeCopy(context),
  );
  return realError(copy ?? new SafeError('Error'));
}

/** Gives pino-http the whole copy for its own line, so that it neither makes up an error nor logs the original. */
export function tellRequestLogger(exchange: Exchange): void {
  attempt(() => exchange.host.tellRequestLogger(() => wholeCopy(exchange)));
}

/** Makes the copy that has only what the client was told, and the name and the facts of the original error. */
function shortCopy(exchange: Exchange, status: number): SafeError {
  const { error, thrown } = exchange;
  const original = thrown === error ? error?.cause : thrown;
  // If the reply does not say why the original error was thrown, the record needs that error's message.
  const isUnsaid = error?.message === defaultMessage(status) || (error && originOf(error)?.isUnsaid);
  const copyOf = isUnsaid ? safeError : briefError;
  const cause = original === undefined ? undefined : copyOf(original, exchange);
  const told = toldOf(exchange);
  const sentence = typeof original === 'string' && cause?.message !== told && cause?.message;

  const { name, ...facts } = briefError(error, exchange);
  const err = Object.assign(new SafeError(name, sentence ? `${told}: ${sentence}` : told), facts);
  // Without a stack, pino would print an empty one.
  err.stack = `${err.name}: ${err.message}`;
  // The brief copy of plain data says nothing.
  const saysMore =
    cause && typeof original !== 'string' && (cause.name !== 'NonError' || Object.keys(cause).length > 1);
  if (saysMore) err.cause = cause;
  return err;
}

/** Gives the message that the client got, without the values that it may quote from a library's error. */
export function toldOf(exchange: Exchange): string {
  return safeTexts([readText(exchange.error, 'message') ?? ''], exchange.thrown, exchange)[0]!;
}
