import type { RequestLike } from '../types/config';
import { attempt, isObject, isText, read } from '../values/read';
import { FrameworkHost } from './framework';
import type { State } from './host';
import type { NodeRequest, NodeResponse } from './node';
import { toJson } from './write';

export interface KoaResponse {
  ctx: { request: RequestLike; respond?: boolean };
  req: NodeRequest;
  res: NodeResponse;
  status: number;
  body: unknown;
  _explicitStatus?: boolean;
}

/** Finds Koa's response, given that response itself, the request or the context. */
export function koaResponseOf(given: unknown): KoaResponse | undefined {
  const response = read(read(given, 'ctx') ?? given, 'response');
  return isObject(read(read(response, 'ctx'), 'request')) && isObject(read(response, 'res'))
    ? (response as KoaResponse)
    : undefined;
}

/** Koa sends when all middleware has returned, so a later error can still replace this reply. */
export class KoaHost extends FrameworkHost<KoaResponse> {
  readonly sendsRedirects = true;
  /** Whether Koa has finished with the request, so that we have to write the reply ourselves. */
  private isLate = false;
  private abandoned: { body: unknown } | undefined;

  override state(): State {
    // If the body has changed, a hook has answered, as with `res.redirect`.
    return this.abandoned && this.own.body !== this.abandoned.body ? 'ended' : super.state();
  }

  override hasReply(): boolean {
    return super.hasReply() || (this.status() ?? 404) !== 404 || this.own.body !== undefined;
  }

  /** Gives only a status that the app has set, because Koa starts each reply as a 404. */
  override status(): number | undefined {
    return this.own._explicitStatus ? this.own.status : undefined;
  }

  setStatus(status: number): void {
    this.own.status = status;
  }

  override takeOver(): void {
    super.takeOver();
    this.abandoned = { body: this.own.body };
  }

  /**
   * Middleware such as `allowedMethods` answers on its way back, if there is still no body. So this waits until Koa
   * ends the reply with a body of its own.
   */
  afterOthers(last: (status: number) => unknown): void {
    const { res } = this.own;
    const { end } = res;
    res.end = (...args) => {
      res.end = end!;
      const status = this.own.status;
      if (
        status < 400 ||
        this.own.body !== undefined ||
        this.own.ctx.respond === false ||
        this.node.hasReply()
      )
        return end!.apply(res, args);
      this.isLate = true;
      void Promise.resolve(last(status)).then(() => {
        // If the reply is still open, a hook has answered through Koa, as with `res.redirect`. Koa has finished, so we
        // send that.
        const { body } = this.own;
        if (this.node.state() === 'open') attempt(() => res.end!(isText(body) ? body : toJson(body)));
      });
      return res;
    };
  }

  sendText(status: number, text: string | undefined): void {
    if (this.isLate) return this.node.sendText(status, text);
    this.setStatus(status);
    this.own.body = text ?? null;
  }
}
