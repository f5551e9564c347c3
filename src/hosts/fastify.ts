import type { RequestLike } from '../types/config';
import { hasMethod, isObject, read, type Members } from '../values/read';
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
  return hasMethod(res, 'hijack') && isObject(read(res, 'raw'));
}

// While its `onSend` hooks run, a reply does not show that it was answered.
const sending = new WeakSet<object>();

export class FastifyHost extends FrameworkHost<FastifyReply> {
  /**
   * Whether a status that the route has set, as with `reply.code(401)`, applies to this error. It does not if the error
   * came from sending a reply, because the status then belongs to that failed reply.
   */
  heedsEarlierStatus(thrown: unknown): boolean {
    return !sending.has(this.own) && read(thrown, 'serialization') === undefined;
  }

  protected override overrides(): Members {
    return {
      // Fastify's reply is a thenable. If a hook returned it, we would wait for a reply that we have yet to send.
      then: undefined,
      send: (payload: unknown) => {
        this.markAnswered();
        return this.own.send(payload);
      },
    };
  }

  override state(): State {
    // If an `onSend` hook fails, Fastify removes the `Content-Type`, and needs another answer.
    return sending.has(this.own) && this.getHeader('Content-Type') !== undefined ? 'ended' : super.state();
  }

  /**
   * Removes each header that Node refuses. Fastify checks a header only when it writes, so such a header may be what
   * has failed.
   */
  override takeOver(): void {
    super.takeOver();
    for (const [name, value] of Object.entries(this.own.getHeaders())) {
      if (value === undefined || !isValidHeader(name, [value].flat().map(String)))
        this.own.removeHeader(name);
    }
  }

  setStatus(status: number): void {
    // Fastify refuses any status above 599, so the real one is set on Node's response.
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
    // Node checks the header now. Fastify would fail only when it writes the reply.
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

  /**
   * Waits for the reply to be sent. Fastify sends an empty one if a handler's promise settles before the `onSend` hooks
   * have finished.
   */
  override outcome(): Promise<unknown> | undefined {
    const { raw } = this.own;
    if (this.node.state() !== 'open') return undefined;
    return new Promise<void>((resolve) => {
      raw.on?.('finish', resolve);
      raw.on?.('close', resolve);
    });
  }
}
