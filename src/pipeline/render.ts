import { append } from 'vary';
import type { Body, ErrorHandler } from '../error/types';
import type { Choice } from '../formats/choose';
import { json } from '../formats/json';
import { addCheckedHeader, getHeader, setHeader } from '../transport/headers';
import { isOpen } from '../transport/state';
import { carriesText } from '../transport/write';
import { attempt, isObject, read } from '../values/read';
import type { Exchange } from './exchange';
import { sendJson, sendText } from './send';
import { wait, type Steps } from './steps';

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

export function* renderAndSend(
  exchange: Exchange,
  choice: Choice,
  status: number,
  body: Body,
  error: ErrorHandler,
): Steps {
  const { core, req, res } = exchange;
  const { format, contentType } = choice;
  const rendered = format === json ? body : yield* wait(format.render(body, error, req));
  if (!isOpen(res)) return;
  if (rendered === undefined) throw new TypeError(`The format ${format.type} rendered nothing`);
  if (core.config.formats.length > 1)
    setHeader(
      res,
      'Vary',
      append((getHeader(res, 'Vary') as string | string[] | undefined)?.toString() ?? '', 'Accept'),
    );

  if (typeof rendered !== 'string') return sendJson(exchange, status, rendered, contentType);
  if (carriesText(res)) return sendText(exchange, status, rendered, contentType);
  const parsed = attempt(() => JSON.parse(rendered) as unknown);
  sendJson(exchange, status, isObject(parsed) ? parsed : body);
}
