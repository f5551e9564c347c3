// Sends the plain 500, when building the real reply has failed. No hook runs for it.
import { isOpen, type Exchange } from '../exchange/exchange';
import { requestIdOf } from '../exchange/request-id';
import { unexpected } from '../exchange/unexpected';
import { withoutErrors } from '../guard/copy';
import { JSON_TYPE, writeJson, writeText } from '../hosts/write';
import type { Body } from '../types/error';
import { wait, type Steps } from '../values/steps';
import { chooseFormat, holdFormatHeaders, sendRendered } from './render';
import { startReply } from './start-reply';

export function* sendPlain500(exchange: Exchange, inAppsFormat: boolean): Steps {
  const { core, host, req, errorHeaders } = exchange;
  if (!isOpen(exchange)) return;
  for (const name of errorHeaders?.keys() ?? []) {
    if (name.toLowerCase() !== 'set-cookie') host.removeHeader(name);
  }

  const requestId = requestIdOf(exchange);
  const message = core.config.unexpectedErrorMessage;
  const plainBody = (): Body => ({
    ...(core.coding?.plainBody(message) ?? { errors: [], message }),
    ...(requestId && { requestId }),
  });

  // If `json` is not among the app's formats, its clients may be able to read only the app's own.
  if (inAppsFormat && !core.config.formats.includes('json')) {
    try {
      const [choice, body] = [chooseFormat(exchange), plainBody()];
      const rendered = yield* wait(choice.format.render(body, unexpected(core, exchange.thrown), req));
      if (!isOpen(exchange)) return;
      startReply(exchange);
      holdFormatHeaders(exchange, choice)?.();
      return sendRendered(exchange, choice, 500, withoutErrors(rendered));
    } catch {
      // This failure is not logged. The record has the first one, and this is most often the same again.
      if (!isOpen(exchange)) return;
    }
  }

  try {
    startReply(exchange);
    writeJson(host, 500, JSON_TYPE, plainBody());
  } catch {
    // The app's own `res.json` is what has failed, so the text is written without it.
    if (isOpen(exchange)) writeText(host, 500, JSON_TYPE, JSON.stringify(plainBody()));
  }
  host.markAnswered();
}
