// The host for Hono, Next.js and the like. They give us no response to write to, so one is made.
import { headersOf } from '../libraries/frameworks/conventions';
import { attempt } from '../values/read';
import { HeldHost } from './held';
import { fromFetch, isHonoContext, type HonoContext } from './request';

export class FetchHost extends HeldHost {
  readonly highestStatus = 599;
  private readonly context: HonoContext | undefined;
  private response: Response | undefined;

  /** `given` is a `Request`, Hono's `c` or `c.req`, or nothing. */
  constructor(given: unknown) {
    super(attempt(() => fromFetch(given)) ?? { headers: {} });
    this.context = isHonoContext(given) ? given : undefined;
    const held = attempt(() => this.context?.res && headersOf(this.context.res.headers)) ?? {};
    for (const [name, value] of Object.entries(held)) this.headers.set(name, value as string | string[]);
  }

  sendText(status: number, text: string | undefined): void {
    const { context } = this;
    if (text !== undefined) this.setHeader('Content-Length', Buffer.byteLength(text));
    const init = {
      status: status > this.highestStatus ? 500 : status,
      headers: new globalThis.Headers(this.headerPairs()),
    };
    this.response = new Response(this.req.method === 'HEAD' ? null : text, init);
    if (!context) return;
    context.res = undefined;
    context.res = this.response;
  }

  override outcome(): Promise<Response> {
    return Promise.resolve(this.response ?? new Response(null, { status: 500 }));
  }
}
