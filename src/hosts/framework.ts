// What the hosts for Fastify and Koa share. The reply goes through the framework, and the connection beneath it is
// Node's.
import type { RequestLike, ResponseLike } from '../types/config';
import type { Members } from '../values/read';
import { headerMethodsOf } from './headers';
import type { HeaderValue, Host, State } from './host';
import type { NodeHost } from './node';
import { writeJsonAsText } from './write';

export abstract class FrameworkHost<Res extends object> implements Host {
  private isAnswered = false;
  private forHooks: ResponseLike | undefined;

  constructor(
    readonly req: RequestLike,
    protected readonly own: Res,
    protected readonly node: NodeHost,
  ) {}

  /** The framework's own response. What it lacks, it takes from Node's, so that hooks for Express run. */
  get res(): ResponseLike {
    return (this.forHooks ??= this.responseForHooks());
  }

  private responseForHooks(): ResponseLike {
    const added: Members = { ...headerMethodsOf(this), ...this.overrides() };
    const raw = this.node.res as unknown as Members;
    return new Proxy(this.own, {
      get(own, key) {
        if (Object.hasOwn(added, key)) return added[key];
        if (key in own) return Reflect.get(own, key) as unknown;
        return typeof raw[key] === 'function' ? (raw[key] as () => unknown).bind(raw) : raw[key];
      },
    }) as ResponseLike;
  }

  protected overrides(): Members {
    return {};
  }

  state(): State {
    return this.isAnswered ? 'ended' : this.node.state();
  }

  hasReply(): boolean {
    return this.node.hasReply();
  }

  departure(): unknown[] | undefined {
    return this.node.departure();
  }

  tellRequestLogger(error: () => object): void {
    this.node.tellRequestLogger(error);
  }

  carriesText(): boolean {
    return true;
  }

  status(): number | undefined {
    return this.node.status();
  }

  headerNames(): string[] {
    return this.node.headerNames();
  }

  getHeader(name: string): unknown {
    return this.node.getHeader(name);
  }

  setHeader(name: string, value: HeaderValue): void {
    this.node.setHeader(name, value);
  }

  removeHeader(name: string): void {
    this.node.removeHeader(name);
  }

  takeOver(): void {
    this.node.takeOver();
  }

  /** Sends the JSON as text, so that no response schema strips members from it. */
  sendJson(status: number, value: unknown): void {
    writeJsonAsText(this, status, value);
  }

  abstract setStatus(status: number): void;
  abstract sendText(status: number, text: string | undefined): void;

  pending(): Promise<void> | undefined {
    return this.state() === 'open' ? this.node.pending() : undefined;
  }

  markAnswered(): void {
    this.isAnswered = true;
  }

  cut(): void {
    this.node.markAnswered();
    this.node.cut();
  }

  eventStream(): ((text: string) => void) | undefined {
    return this.node.eventStream();
  }

  outcome(): Promise<unknown> | undefined {
    return undefined;
  }
}
