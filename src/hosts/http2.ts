// The host for the compatibility API of node:http2.
import { isList, readText } from '../values/read';
import type { Connection } from './cut';
import type { HeaderValue } from './host';
import { NodeHost, type NodeResponse } from './node';
import { peek } from './peek';

interface Http2Response extends NodeResponse {
  stream: Connection;
}

/** Matches the headers that HTTP/2 forbids. node:http2 takes them at first, and throws only when the reply goes out. */
const NOT_IN_HTTP2 = /^(?:connection|keep-alive|proxy-connection|upgrade|http2-settings|te)$/i;

export function isHttp2(res: NodeResponse): res is Http2Response {
  return peek(res as Partial<Http2Response>, 'stream') !== undefined;
}

export class Http2Host extends NodeHost<Http2Response> {
  protected override connection(): Connection {
    return this.raw.stream;
  }

  /**
   * If the client resets the stream or the session ends, the stream has one of Node's own errors or none. Any other
   * error is ours.
   */
  protected override isBroken(): boolean {
    const { errored } = this.raw.stream;
    return Boolean(errored) && !/^ERR_HTTP2_/.test(readText(errored, 'code') ?? '');
  }

  override setHeader(name: string, value: HeaderValue): void {
    if (NOT_IN_HTTP2.test(name)) throw new TypeError(`HTTP/2 has no ${name} header`);
    // HTTP/2 lets most headers be given only once, so a list is joined.
    super.setHeader(name, isList(value) && name.toLowerCase() !== 'set-cookie' ? value.join(', ') : value);
  }

  /** HTTP/2 has no reason phrase, and Node warns if `statusMessage` is so much as read. */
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
