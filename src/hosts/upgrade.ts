// The host for the bare socket of an `upgrade` or `connect` listener.
import { Duplex } from 'node:stream';
import { statusPhrase } from '../error/status';
import type { RequestLike } from '../types/config';
import { read } from '../values/read';
import { HeldHost } from './held';
import type { State } from './host';

export function isSocket(res: unknown): res is Duplex {
  return res instanceof Duplex && !['setHeader', 'json', 'respond'].some((method) => method in res);
}

export class UpgradeHost extends HeldHost {
  constructor(
    req: RequestLike,
    private readonly socket: Duplex,
  ) {
    super(req);
    // Node has taken its own error listener off, so without this one a reset would end the process.
    socket.on('error', () => {});
  }

  override state(): State {
    const { socket } = this;
    if (socket.writableEnded) return 'ended';
    if (socket.destroyed) return 'gone';
    // Node leaves this member on a connection that has served an earlier request. The bytes of that reply count as
    // written too.
    const isReused = read(socket, '_httpMessage') !== undefined;
    return read(socket, 'bytesWritten') && (!isReused || socket.listenerCount('data') > 0)
      ? 'streaming'
      : 'open';
  }

  override departure(): unknown[] | undefined {
    return this.socket.destroyed ? [this.socket.errored] : undefined;
  }

  sendText(status: number, text = ''): void {
    this.setHeader('Connection', 'close');
    this.setHeader('Content-Length', Buffer.byteLength(text));
    const lines = [
      `HTTP/1.1 ${status} ${statusPhrase(status)}`,
      ...this.headerPairs().map((pair) => pair.join(': ')),
    ];
    this.socket.write(`${lines.join('\r\n')}\r\n\r\n`, 'latin1');
    // The socket is destroyed afterwards, because a client may keep its own half open.
    this.socket.end(this.req.method === 'HEAD' ? '' : text, () => this.cut());
  }

  override cut(): void {
    this.socket.destroy();
  }
}
