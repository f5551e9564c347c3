import type { RequestLike } from '../types/config';
import { isObject, read, type Members } from '../values/read';
import { FrameworkHost } from './framework';
import { isValidHeader } from './headers';
import type { HeaderValue, State } from './host';
import type { NodeRequest, NodeResponse } from './node';

export interface FastifyReply {
  raw: NodeResponse;
  request: RequestLike & { raw: NodeRequest };
  sent: boolean;
  code(status: number): unknown;
  header(name: string, value: unknown): unknown;
  getHeader(name: string): unknown;
  getHeaders(): object;
  removeHeader(name: string): unknown;
  serializer(serialize: null): unknown;
  send(payload?: unknown): unknown;
}

export function isFastifyReply(res: unknown): res is FastifyReply {
  return typeof read(res, 'hijack') === 'function' && isObject(read(res, 'raw'));
}

// While its `onSend` hooks run, a reply does not show that it was answered.
const sending = new WeakSet<object>();

export class FastifyHost extends FrameworkHost<FastifyReply> {
  /** Not that of a reply whose sending has failed: an earlier error's, or one that does not fit its schema. */
  heedsEarlierStatus(thrown: unknown): boolean {
    return !sending.has(this.own) && read(thrown, 'serialization') === undefined;
  }

  protected override overrides(): Members {
    return {
      // A hook that returned the reply would be waited for until that is sent.
      then: undefined,
      send: (payload: unknown) => {
        this.markAnswered();
        return this.own.send(payload);
      },
    };
  }

  override state(): State {
    // If one of those hooks fails, Fastify takes the type away, and needs another answer.
    return sending.has(this.own) && this.getHeader('Content-Type') !== undefined ? 'ended' : super.state();
  }

  /** Fastify checks a header only when it writes, so one that Node refuses may be what has failed. */
  override takeOver(): void {
    super.takeOver();
    for (const [name, value] of Object.entries(this.own.getHeaders())) {
      if (value === undefined || !isValidHeader(name, [value].flat().map(String)))
        this.own.removeHeader(name);
    }
  }

  setStatus(status: number): void {
    // It refuses any status above 599.
    this.own.code(Math.min(status, 599));
    this.own.raw.statusCode = status;
  }

  override headerNames(): string[] {
    return Object.keys(this.own.getHeaders());
  }

  override getHeader(name: string): unknown {
    return this.own.getHeader(name);
  }

  override setHeader(name: string, value: HeaderValue): void {
    // Node checks it now. Fastify would fail only when it writes.
    super.setHeader(name, value);
    const checked = super.getHeader(name);
    this.removeHeader(name);
    this.own.header(name, checked);
  }

  override removeHeader(name: string): void {
    this.own.removeHeader(name);
    super.removeHeader(name);
  }

  sendText(status: number, text: string | undefined): void {
    this.setStatus(status);
    this.own.serializer(null);
    sending.add(this.own);
    this.own.send(text);
  }

  /** Fastify sends an empty reply if a handler's promise settles before those hooks have finished. */
  override outcome(): Promise<unknown> | undefined {
    const { raw } = this.own;
    if (this.node.state() !== 'open') return undefined;
    return new Promise<void>((resolve) => {
      raw.on?.('finish', resolve);
      raw.on?.('close', resolve);
    });
  }
}
