// The host for Hono, Next.js, Deno and Bun. They give us no response to write to, so one is made.
import { headersOf } from '../libraries/frameworks/conventions';
import type { RequestLike } from '../types/config';
import { attempt, isObject, read } from '../values/read';
import { HeldHost } from './held';

/** Hono lays the headers of its `res` over those of the response that it is given. */
interface HonoContext {
  req: { raw: Request };
  res: Response | undefined;
}

export function isHonoContext(given: unknown): given is HonoContext {
  return typeof read(given, 'newResponse') === 'function' && isObject(read(read(given, 'req'), 'raw'));
}

export class FetchHost extends HeldHost {
  readonly highestStatus = 599;
  private readonly context: HonoContext | undefined;
  private response: Response | undefined;

  /** `given` is a `Request`, Hono's `c` or `c.req`, or nothing. */
  constructor(given: unknown) {
    super(attempt(() => requestLike(given)) ?? { headers: {} });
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

/**
 * Makes a fetch `Request` look as in Express, where `url` is the path and the query, and `headers` is a plain object.
 */
export function requestLike(given: unknown): RequestLike & { raw: Request } {
  const raw = (read(isHonoContext(given) ? given.req : given, 'raw') ?? given) as Request;
  const headers = Symbol.iterator in raw.headers ? Object.fromEntries(raw.headers) : raw.headers;
  return { method: raw.method, url: raw.url.replace(/^\w+:\/\/[^/]*/, ''), headers, raw };
}
