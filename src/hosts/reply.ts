// The host behind `toReply`, for GraphQL, socket.io and Lambda. It gives the reply as a value.
import type { Reply } from '../types/error';
import { attempt } from '../values/read';
import { HeldHost } from './held';
import { requestOf } from './request';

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
    // `Object.fromEntries` takes several times as long for a map.
    const headers: Reply['headers'] = {};
    for (const [name, value] of this.headers) headers[name] = value;
    return { status: this.sent.status, headers, body: this.sent.body };
  }
}
