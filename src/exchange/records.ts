import { originOf } from '../error/origin';
import { defaultMessage } from '../error/status';
import type { State } from '../hosts/host';
import { briefError, safeError, safeTexts } from '../logging/copy/safe-copy';
import { SafeError } from '../logging/copy/safe-error';
import { cleanText } from '../logging/text/clean';
import { headline } from '../logging/text/shorten';
import { attempt, readText } from '../values/read';
import { adviceOn } from './advice';
import type { Exchange } from './exchange';
import { verdictOn } from './level';
import { addOwnFields, chosenLevel } from './log-callbacks';
import { report } from './report';
import { write } from './write';

const UNANSWERED: Record<State, string> = {
  open: '',
  streaming: ' (the reply had begun, so the connection is cut)',
  ended: ' (the reply had already ended)',
  broken: ' (a failed stream had cut the connection)',
  gone: ' (the client had gone)',
};

const MAX_WITHHELD = 10;

/** Writes the one record of an error. */
export function logError(exchange: Exchange, status: number): void {
  const { host, thrown, error } = exchange;
  const isFault = status >= 500 || exchange.isFault;
  exchange.loggedAs = isFault ? 'fault' : 'refusal';
  const { level: usual, blame } = verdictOn(exchange, isFault);

  const { debug } = exchange.core.config;
  let copy: SafeError | undefined;
  const whole = () => (copy ??= safeError(exchange.logged ?? thrown, exchange, debug));
  if (usual === 'error' && status >= 500) attempt(() => host.tellRequestLogger(whole));

  const level = chosenLevel(exchange) ?? usual;
  if (!level) return;
  write(exchange, level, (fields) => {
    const { method = '', path = '' } = fields;
    const isWhole = isFault || level === 'warn' || level === 'error' || debug;
    fields.status = status;
    fields.err = isWhole ? whole() : refusalOf(exchange, status);
    addWithheld(exchange, fields.err);
    addOwnFields(exchange, fields);

    const message = firstMessageIn(fields.err);
    // The whole copy of a 4xx is that of the original error, which does not say what the client got. So the text says
    // both.
    const told = isWhole && !isFault && thrown !== error ? toldOf(exchange) : message;
    return (
      `${method} ${path} ${status} ${headline(told === message ? message : `${told}: ${message}`)}`.trim() +
      (blame ? ` (the server may be to blame: ${cleanText(blame, exchange)})` : adviceOn(exchange)) +
      UNANSWERED[host.state()]
    );
  });
  if (level === 'error') report(exchange, thrown, error, status);
}

/** Node gives no message to the error for a host whose every address refuses, so the first error inside it speaks. */
export function firstMessageIn({ message = '', errors, cause }: SafeError): string {
  const inner = cause ?? errors?.[0];
  return message || !inner ? message : firstMessageIn(inner);
}

/** Gives the message that the client got, without the values that it may quote from a library's error. */
function toldOf(exchange: Exchange): string {
  return safeTexts([readText(exchange.error, 'message') ?? ''], exchange.thrown, exchange)[0]!;
}

/**
 * Makes the short copy for a 4xx. It has what the client was told, and the name and the facts of the original error.
 */
function refusalOf(exchange: Exchange, status: number): SafeError {
  const { error, thrown } = exchange;
  const message = toldOf(exchange);
  const { name, ...facts } = briefError(error, exchange);
  const err = Object.assign(new SafeError(name, message), facts);
  // Without a stack, pino would print an empty one.
  err.stack = `${err.name}: ${err.message}`;
  const original = thrown === error ? error?.cause : thrown;
  if (original === undefined) return err;

  // If the reply does not say why the original error was thrown, the record needs that error's message.
  const isUnsaid = error?.message === defaultMessage(status) || (error && originOf(error)?.isUnsaid);
  const cause = isUnsaid ? safeError(original, exchange) : briefError(original, exchange);
  // The brief copy of a string or of plain data says nothing.
  if (cause.name !== 'NonError' || Object.keys(cause).length > 1) err.cause = cause;
  return err;
}

/** Adds the private texts that were taken out of the field errors or the data. */
function addWithheld(exchange: Exchange, err: SafeError): void {
  const texts = exchange.error && originOf(exchange.error)?.withheld?.slice(0, MAX_WITHHELD);
  if (texts?.length) err.withheld = safeTexts(texts, exchange.thrown, exchange);
}
