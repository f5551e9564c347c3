import { wordingOfError } from '../body/translate';
import { wordbookFor } from '../error/brand';
import type { Exchange } from '../exchange/exchange';
import type { Choice } from '../formats/choose';
import { addCheckedHeader, varyOn } from '../hosts/headers';
import type { ErrorHandler } from '../types/error';
import { attempt, read } from '../values/read';
import { sendJson, sendText } from './send';

export function chooseFormat({ core, req, host }: Exchange): Choice {
  const choose = host.carriesText() ? core.chooseFormat : core.chooseJsonFormat;
  return choose(core.config.formats.length > 1 ? read(req.headers, 'accept') : undefined);
}

export function announceLanguage({ core, req, host }: Exchange, error: ErrorHandler): void {
  const wordbook = wordbookFor(core.config.translate, req);
  if (!wordbook) return;
  const tag = wordbook.tagOf(wordingOfError(error, true)?.[0] ?? '');
  if (tag && host.getHeader('Content-Language') === undefined) host.setHeader('Content-Language', tag);
  varyOn(host, 'Accept-Language');
}

/**
 * Call this before `beforeResponse`, and call its result afterwards. The result sets the format's headers, except those
 * that the hook has set.
 */
export function holdFormatHeaders({ host }: Exchange, { format }: Choice): (() => void) | undefined {
  if (!format.headers) return undefined;
  const held = Object.entries(format.headers).map(([name, value]) => ({
    name,
    value,
    was: host.getHeader(name),
  }));
  return () => {
    for (const { name, value, was } of held)
      if (host.getHeader(name) === was) addCheckedHeader(host, name, value);
  };
}

/** Sends what the chosen format made of the body. The caller has taken out what is private. */
export function sendRendered(
  exchange: Exchange,
  { contentType }: Choice,
  status: number,
  rendered: unknown,
): void {
  const { core, host } = exchange;
  if (rendered === undefined) throw new TypeError(`The format ${contentType} rendered nothing`);
  if (core.config.formats.length > 1) varyOn(host, 'Accept');

  if (typeof rendered !== 'string') return sendJson(exchange, status, rendered, contentType);
  if (host.carriesText()) return sendText(exchange, status, rendered, contentType);
  const parsed = attempt(() => JSON.parse(rendered) as unknown);
  sendJson(exchange, status, parsed === undefined ? rendered : parsed);
}
