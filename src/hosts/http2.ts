// The compatibility API of node:http2.
import { isList, readText } from '../values/read';
import type { Connection } from './cut';
import type { HeaderValue } from './host';
import { NodeHost, type NodeResponse } from './node';
import { peek } from './peek';

interface Http2Response extends NodeResponse {
  stream: Connection;
}

/** node:http2 takes these at first, and throws only when the reply goes out. */
const NOT_IN_HTTP2 = /^(?:connection|keep-alive|proxy-connection|upgrade|http2-settings|te)$/i;

export function isHttp2(res: NodeResponse): res is Http2Response {
  return peek(res as Partial<Http2Response>, 'stream') !== undefined;
}

export class Http2Host extends NodeHost<Http2Response> {
  protected override connection(): Connection {
    return this.raw.stream;
  }

  /** A stream that the client resets, or whose session ends, has Node's own error or none. */
  protected override isBroken(): boolean {
    const { errored } = this.raw.stream;
    return Boolean(errored) && !/^ERR_HTTP2_/.test(readText(errored, 'code') ?? '');
  }

  override setHeader(name: string, value: HeaderValue): void {
    if (NOT_IN_HTTP2.test(name)) throw new TypeError(`HTTP/2 has no ${name} header`);
    // Most headers may be given only once.
    super.setHeader(name, isList(value) && name.toLowerCase() !== 'set-cookie' ? value.join(', ') : value);
  }

  /** HTTP/2 has none, and Node warns at a mere look. */
  protected override dropReasonPhrase(): void {}

  override sendText(status: number, text: string | undefined): void {
    super.sendText(status, text);
    // A late write would destroy the stream, and our reply with it.
    this.raw.write = () => true;
  }

  protected override destroy(): void {
    // Without an error the stream would close as if all were well.
    this.raw.destroy?.(new Error('The reply failed after it had begun'));
  }
}
