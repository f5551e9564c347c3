import { append } from 'vary';
import type { Body } from '../error/types';
import type { Choice } from '../formats/choose';
import { addCheckedHeader, getHeader, setHeader } from '../transport/headers';
import { carriesText } from '../transport/write';
import { attempt, isObject, read } from '../values/read';
import type { Exchange } from './exchange';
import { sendJson, sendText } from './send';

export function chooseFormat({ core, req, res }: Exchange): Choice {
  const choose = carriesText(res) ? core.chooseFormat : core.chooseJsonFormat;
  return choose(core.config.formats.length > 1 ? read(req.headers, 'accept') : undefined);
}

/** Call it before `beforeResponse`, and its result after. That sets the format's headers, but for the hook's. */
export function holdFormatHeaders({ res }: Exchange, { format }: Choice): (() => void) | undefined {
  if (!format.headers) return undefined;
  const held = Object.entries(format.headers).map(([name, value]) => ({
    name,
    value,
    was: getHeader(res, name),
  }));
  return () => {
    for (const { name, value, was } of held)
      if (getHeader(res, name) === was) addCheckedHeader(res, name, value);
  };
}

/** Sends what the chosen format made of `body`. */
export function sendRendered(
  exchange: Exchange,
  { contentType }: Choice,
  status: number,
  rendered: unknown,
  body: Body,
): void {
  const { core, res } = exchange;
  if (rendered === undefined) throw new TypeError(`The format ${contentType} rendered nothing`);
  if (core.config.formats.length > 1) {
    const varies = getHeader(res, 'Vary') as string | string[] | undefined;
    setHeader(res, 'Vary', varies ? append(varies.toString(), 'Accept') : 'Accept');
  }

  if (typeof rendered !== 'string') return sendJson(exchange, status, rendered, contentType);
  if (carriesText(res)) return sendText(exchange, status, rendered, contentType);
  const parsed = attempt(() => JSON.parse(rendered) as unknown);
  sendJson(exchange, status, isObject(parsed) ? parsed : body);
}
