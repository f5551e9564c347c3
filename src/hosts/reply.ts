// The host behind `toReply`, for GraphQL, socket.io and Lambda. It gives the reply as a value.
import type { RequestLike } from '../types/config';
import type { Reply } from '../types/error';
import { attempt, isObject, isText, read } from '../values/read';
import { isHonoContext, requestLike } from './fetch';
import { HeldHost } from './held';

export class ReplyHost extends HeldHost {
  private sent: Omit<Reply, 'headers'> = { status: 500, body: null };

  constructor(given: unknown) {
    super(attempt(() => requestOf(given)) ?? { headers: {} });
  }

  override carriesText(): boolean {
    return false;
  }

  sendText(status: number, text: string | undefined): void {
    this.sent = { status, body: text === undefined ? null : (JSON.parse(text) as unknown) };
  }

  reply(): Reply {
    return { status: this.sent.status, headers: Object.fromEntries(this.headers), body: this.sent.body };
  }
}

function requestOf(given: unknown): RequestLike | undefined {
  if (!isObject(given)) return undefined;
  const { headers } = given;
  if (isHonoContext(given) || (isObject(headers) && Symbol.iterator in headers)) return requestLike(given);
  if (isText(given.url) && isObject(headers)) return given as unknown as RequestLike;

  // Anything else is taken for a Lambda's event, whose headers keep the caller's letter case.
  const lowered = Object.entries(headers ?? {}).map(([name, value]) => [
    name.toLowerCase(),
    value as unknown,
  ]);
  return {
    ...given,
    method: given.method ?? given.httpMethod ?? read(read(given.requestContext, 'http'), 'method'),
    url: given.url ?? given.rawPath ?? given.path,
    headers: Object.fromEntries(lowered) as unknown,
  } as RequestLike;
}
