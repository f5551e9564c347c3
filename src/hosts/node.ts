// The host for Express, for Sails over HTTP, and for node:http.
import type { RequestLike, ResponseLike } from '../types/config';
import { attempt, hasMethod } from '../values/read';
import { cutAfterWrites, type Connection, type Cuttable } from './cut';
import type { HeaderValue, Host, State } from './host';
import { peek } from './peek';
import { writeJsonAsText } from './write';

export interface NodeRequest extends RequestLike {
  complete?: boolean;
  destroyed?: boolean;
  errored?: unknown;
  readableFlowing?: boolean | null;
  unpipe?(): unknown;
  resume?(): unknown;
}

/** Nearly every member is optional, for the sake of the hosts whose response only resembles Node's. */
export interface NodeResponse extends Cuttable, Partial<ResponseLike> {
  statusCode?: number;
  statusMessage?: string;
  headersSent?: boolean;
  chunkedEncoding?: boolean;
  errored?: unknown;
  _header?: string | null;
  log?: unknown;
  err?: unknown;
  getHeaderNames?(): string[];
  destroy?(error?: Error): unknown;
  on?(event: string, listener: () => void): unknown;
  status?(status: number): unknown;
  json?(value: unknown): unknown;
  send?(value: unknown): unknown;
}

export function isNodeResponse(res: NodeResponse): boolean {
  return typeof peek(res, 'writableEnded') === 'boolean';
}

// A response whose `end` is wrapped shows only later that it was answered.
const answered = new WeakSet<object>();

export class NodeHost<Res extends NodeResponse = NodeResponse> implements Host {
  constructor(
    readonly req: NodeRequest,
    protected readonly raw: Res,
  ) {}

  get res(): ResponseLike {
    return this.raw as ResponseLike;
  }

  state(): State {
    try {
      return peek(this.raw, 'writableEnded') === true || answered.has(this.raw) ? 'ended' : this.progress();
    } catch {
      return 'gone';
    }
  }

  /** Gives the state of a response that has not ended. */
  protected progress(): State {
    const { raw } = this;
    if (peek(raw, 'destroyed') === true || this.connection()?.destroyed === true)
      return this.isBroken() ? 'broken' : 'gone';
    return peek(raw, 'headersSent') === true ? 'streaming' : 'open';
  }

  hasReply(): boolean {
    const state = this.state();
    return state === 'streaming' || state === 'ended';
  }

  protected connection(): Connection | null | undefined {
    return peek(this.raw, 'socket');
  }

  /**
   * Whether our side destroyed the response. `pipeline` does so with the error of its source, and a client that leaves
   * gives no error.
   */
  protected isBroken(): boolean {
    return Boolean(this.raw.errored);
  }

  departure(): unknown[] | undefined {
    const connection = this.connection();
    return connection?.destroyed && !this.isBroken() ? [connection.errored, this.req.errored] : undefined;
  }

  /** Without `res.err`, pino-http makes up an error that says only the status. */
  tellRequestLogger(error: () => object): void {
    const { raw } = this;
    if (peek(raw, 'log') && !raw.err) raw.err = error();
  }

  carriesText(): boolean {
    return true;
  }

  status(): number | undefined {
    return this.raw.statusCode;
  }

  setStatus(status: number): unknown {
    const { raw } = this;
    const set = peek(raw, 'status');
    if (typeof set === 'function') return set.call(raw, status);
    raw.statusCode = status;
    return raw;
  }

  headerNames(): string[] {
    return peek(this.raw, 'getHeaderNames')?.call(this.raw) ?? [];
  }

  getHeader(name: string): unknown {
    return peek(this.raw, 'getHeader')?.call(this.raw, name);
  }

  setHeader(name: string, value: HeaderValue): void {
    peek(this.raw, 'setHeader')?.call(this.raw, name, value);
  }

  removeHeader(name: string): void {
    this.raw.removeHeader?.(name);
  }

  takeOver(): void {
    const { req, raw } = this;
    this.dropReasonPhrase();
    // What is left of the request's body is discarded, so that a client that is still sending gets to read.
    if (peek(req, 'destroyed') === true && req.complete === false) {
      // A failed `pipeline` has destroyed the request, and nothing can read the rest.
      attempt(() => this.setHeader('Connection', 'close'));
    } else if (typeof peek(req, 'readableFlowing') === 'boolean') {
      // Node discards an untouched body by itself.
      req.unpipe?.();
      req.resume?.();
    }
    // A stream still piped into the response would write after its end, and that event would end the process.
    peek(raw, 'on')?.call(raw, 'error', ignore);
  }

  protected dropReasonPhrase(): void {
    if (peek(this.raw, 'statusMessage')) this.raw.statusMessage = '';
  }

  /** Sends through `res.json` if there is one, so that the app's `json replacer` and wrappers apply. */
  sendJson(status: number, value: unknown): void {
    const { raw } = this;
    const json = peek(raw, 'json');
    if (typeof json !== 'function') return writeJsonAsText(this, status, value);
    const chained = this.setStatus(status);
    if (chained !== raw && hasMethod(chained, 'json')) (chained as Res).json!(value);
    else json.call(raw, value);
  }

  sendText(status: number, text: string | undefined): void {
    this.setStatus(status);
    if (text === undefined) return void this.raw.end!();
    this.setHeader('Content-Length', Buffer.byteLength(text));
    this.raw.end!(text);
  }

  pending(): Promise<void> | undefined {
    const { raw } = this;
    if (raw.headersSent !== false || !raw.on || this.state() !== 'open') return undefined;
    return new Promise((resolve) => raw.on?.('close', resolve));
  }

  markAnswered(): void {
    if (peek(this.raw, 'writableEnded') !== true) answered.add(this.raw);
  }

  cut(): void {
    cutAfterWrites(this.raw, this.connection(), () => this.destroy());
  }

  eventStream(): ((text: string) => void) | undefined {
    const { raw } = this;
    // A header that was only given to `writeHead` can be found nowhere but in the raw text.
    const sent = (name: string): unknown =>
      this.getHeader(name) ?? new RegExp(`^${name}: (.*)`, 'im').exec(raw._header ?? '')?.[1];
    // Middleware that compresses wraps `write`, and so compresses our event too. If the route compresses by itself, we
    // cannot add to its stream.
    const isEncoded =
      ![undefined, 'identity'].includes(sent('Content-Encoding') as string) && !Object.hasOwn(raw, 'write');
    if (isEncoded || !/^text\/event-stream\b/i.test(String(sent('Content-Type')))) return undefined;

    return (text) => {
      raw.on?.('error', ignore);
      raw.end!(text);
      // A timer of the route's may still be running, so its writes are ignored.
      raw.write = () => true;
      this.markAnswered();
    };
  }

  outcome(): undefined {}

  protected destroy(): void {
    const { raw } = this;
    // In HTTP/1.0, which proxies still speak, an orderly close is how a body ends. So the connection is reset instead.
    const endsByClosing = !raw.chunkedEncoding && this.getHeader('Content-Length') === undefined;
    if (endsByClosing) attempt(() => raw.socket?.resetAndDestroy?.());
    raw.destroy?.();
  }
}

function ignore(): void {}
