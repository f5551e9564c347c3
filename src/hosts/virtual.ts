// Sails' sockets and `sails.request` answer through a stream that only resembles a response.
import { copyForJson } from '../guard/copy';
import type { HeaderValue, State } from './host';
import { NodeHost, type NodeResponse } from './node';
import { peek } from './peek';

type HeaderTable = Record<string, unknown>;

interface VirtualResponse extends NodeResponse {
  /** `res.set` writes here, in the letter case that it was given. */
  headers: HeaderTable;
  /** `res.setHeader` writes here, in lower case. */
  _headers: HeaderTable;
  /** The response as the caller sees it. It gets a status with the first write. */
  _clientRes: { statusCode?: number; emit(event: 'error', error: Error): unknown };
  _virtualResponseStarted?: boolean;
}

export function isVirtual(res: NodeResponse): res is VirtualResponse {
  return peek(res as Partial<VirtualResponse>, '_clientRes') !== undefined;
}

export class VirtualHost extends NodeHost<VirtualResponse> {
  protected override progress(): State {
    if (this.raw._virtualResponseStarted) return 'ended';
    return this.raw._clientRes.statusCode === undefined ? 'open' : 'streaming';
  }

  override carriesText(): boolean {
    return false;
  }

  override headerNames(): string[] {
    return this.headers().map(([name]) => name.toLowerCase());
  }

  override getHeader(name: string): unknown {
    return this.headers().findLast(([key]) => same(key, name))?.[1];
  }

  override setHeader(name: string, value: HeaderValue): void {
    this.removeHeader(name);
    this.raw.headers[name.toLowerCase()] = value;
  }

  override removeHeader(name: string): void {
    for (const table of [this.raw.headers, this.raw._headers]) {
      for (const key of Object.keys(table)) if (same(key, name)) delete table[key];
    }
  }

  private headers(): [string, unknown][] {
    return Object.entries({ ...this.raw._headers, ...this.raw.headers });
  }

  override sendJson(status: number, value: unknown): void {
    // `sails.request` parses only this exact type, and a socket serialises later, beyond any catch.
    this.setHeader('Content-Type', 'application/json');
    if (typeof value !== 'string') return super.sendJson(status, copyForJson(value));
    // `res.json` would give the caller a text with quotation marks around it.
    this.setStatus(status);
    this.raw.send!(value);
  }

  /**
   * Fails the caller's end, because `destroy` would leave the caller waiting. A socket's client gets this error as the
   * body of a 500.
   */
  override cut(): void {
    const body = { errors: [], message: 'response_aborted' };
    this.raw._clientRes.emit(
      'error',
      Object.assign(new Error(body.message), { status: 500, body, toJSON: () => body }),
    );
  }
}

function same(first: string, second: string): boolean {
  return first.toLowerCase() === second.toLowerCase();
}
