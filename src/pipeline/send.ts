import { removeHeader } from '../transport/headers';
import { isOpen, markAnswered } from '../transport/state';
import { writeJson, writeText } from '../transport/write';
import { copyForJson } from '../values/copy';
import type { Exchange } from './exchange';
import { warn } from './log';
import { startReply } from './start-reply';

const JSON_TYPE = 'application/json; charset=utf-8';

export function send({ core, req, res }: Exchange, status: number, value: unknown): void {
  try {
    writeJson(res, status, JSON_TYPE, value);
  } catch (failure) {
    if (!isOpen(res)) throw failure;
    writeJson(res, status, JSON_TYPE, copyForJson(value));
    warn(core, req, 'Replaced what JSON cannot hold in the body of a reply with status', status);
  }
  markAnswered(res);
}

/** The last resort, on which no hook runs. */
export function sendPlain500(exchange: Exchange): void {
  const { core, res, errorHeaders } = exchange;
  if (!isOpen(res)) return;
  for (const name of errorHeaders?.keys() ?? []) {
    if (name.toLowerCase() !== 'set-cookie') removeHeader(res, name);
  }

  const body = { errors: [], message: core.config.unexpectedErrorMessage };
  const text = JSON.stringify(body);
  try {
    startReply(exchange);
    writeJson(res, 500, JSON_TYPE, body);
  } catch {
    // The app's own `res.json` is what fails.
    if (isOpen(res)) writeText(res, 500, JSON_TYPE, text);
  }
  markAnswered(res);
}
