// Writes the first line of a record, such as `POST /users 409 bad_fields: duplicate key value …`.
import type { Exchange } from '../exchange/exchange';
import type { State } from '../hosts/host';
import type { SafeError } from '../logging/copy/safe-error';
import { cleanText } from '../logging/text/clean';
import { headline } from '../logging/text/shorten';
import { adviceOn } from './advice';
import { toldOf } from './copy';
import type { Verdict } from './level';
import type { Fields } from './write';

const UNANSWERED: Record<State, string> = {
  open: '',
  streaming: ' (the reply had begun, so the connection is cut)',
  ended: ' (the reply had already ended)',
  broken: ' (a failed stream had cut the connection)',
  gone: ' (the client had gone)',
};

export function firstLineOf(exchange: Exchange, verdict: Verdict, fields: Fields, err: SafeError): string {
  const { isWhole, isFault, blame } = verdict;
  const { method = '', path = '', status } = fields;
  const message = firstMessageIn(err);
  // The whole copy of a 4xx is that of the original error, which does not say what the client got. So the line says both.
  const told = isWhole && !isFault && exchange.thrown !== exchange.error ? toldOf(exchange) : message;
  return (
    `${method} ${path} ${status} ${headline(told === message ? message : `${told}: ${message}`)}`.trim() +
    (blame ? ` (the server may be to blame: ${cleanText(blame, exchange)})` : adviceOn(exchange)) +
    UNANSWERED[exchange.host.state()]
  );
}

/** Writes the line for an error that gets no reply, and so has no status. */
export function firstLineOutside({ method, path }: Fields, err: SafeError): string {
  return [method, path, headline(firstMessageIn(err)) || err.name].filter(Boolean).join(' ');
}

/**
 * Gives the error's message, or else that of the first error inside it. Node gives no message to its error for a host that
 * refuses the connection on every address.
 */
function firstMessageIn({ message = '', errors, cause }: SafeError): string {
  const inner = cause ?? errors?.[0];
  return message || !inner ? message : firstMessageIn(inner);
}
