// Hono, Next.js, Deno and Bun: there is no response to write to, so one is made.
import type { RequestLike } from '../types/config';
import { attempt, isObject, read } from '../values/read';
import { headerMethodsOf, isValidHeader } from './headers';
import type { HeaderValue, Host, State } from './host';
import { writeJsonAsText } from './write';

/** Hono lays the headers of its `res` over those of the response that it is given. */
interface HonoContext {
  req: { raw: Request };
  res: Response | undefined;
}

export function isHonoContext(given: unknown): given is HonoContext {
  return typeof read(given, 'newResponse') === 'function' && isObject(read(read(given, 'req'), 'raw'));
}

export class FetchHost implements Host {
  readonly req: RequestLike;
  readonly res = headerMethodsOf(this);
  private readonly request: unknown;
  private readonly context: HonoContext | undefined;
  private readonly headers: globalThis.Headers;
  private response: Response | undefined;

  /** `given` is a `Request`, Hono's `c` or `c.req`, or nothing. */
  constructor(given: unknown) {
    this.context = isHonoContext(given) ? given : undefined;
    this.request = read(this.context?.req ?? given, 'raw') ?? given;
    this.req = attempt(() => requestLike(this.request as Request)) ?? { headers: {} };
    this.headers = new globalThis.Headers(attempt(() => this.context?.res?.headers));
  }

  /** Open even when the client has left, since the caller needs a response all the same. */
  state(): State {
    return this.response ? 'ended' : 'open';
  }

  hasReply(): boolean {
    return false;
  }

  departure(): unknown[] | undefined {
    const signal = read(this.request, 'signal') as AbortSignal | undefined;
    return signal?.aborted && read(signal.reason, 'name') !== 'TimeoutError' ? [signal.reason] : undefined;
  }

  tellRequestLogger(): void {}

  carriesText(): boolean {
    return true;
  }

  status(): undefined {}

  setStatus(): void {}

  headerNames(): string[] {
    return [...this.headers.keys()];
  }

  getHeader(name: string): unknown {
    if (!this.headers.has(name)) return undefined;
    return name.toLowerCase() === 'set-cookie' ? this.headers.getSetCookie() : this.headers.get(name);
  }

  setHeader(name: string, value: HeaderValue): void {
    if (!isValidHeader(name, value)) throw new TypeError(`The header ${JSON.stringify(name)} is not valid`);
    this.headers.delete(name);
    for (const item of [value].flat()) this.headers.append(name, String(item));
  }

  removeHeader(name: string): void {
    this.headers.delete(name);
  }

  takeOver(): void {}

  sendJson(status: number, value: unknown): void {
    writeJsonAsText(this, status, value);
  }

  sendText(status: number, text: string | undefined): void {
    const { headers, context } = this;
    if (text !== undefined) headers.set('Content-Length', String(Buffer.byteLength(text)));
    // A `Response` has no status above 599.
    const init = { status: status > 599 ? 500 : status, headers };
    this.response = new Response(this.req.method === 'HEAD' ? null : text, init);
    if (!context) return;
    context.res = undefined;
    context.res = this.response;
  }

  pending(): undefined {}

  markAnswered(): void {}

  cut(): void {}

  outcome(): Promise<Response> {
    return Promise.resolve(this.response ?? new Response(null, { status: 500 }));
  }
}

/** As Express has it: `url` is the path and the query, and `headers` a plain object. */
function requestLike(raw: Request): RequestLike & { raw: Request } {
  const headers = Symbol.iterator in raw.headers ? Object.fromEntries(raw.headers) : raw.headers;
  return { method: raw.method, url: raw.url.replace(/^\w+:\/\/[^/]*/, ''), headers, raw };
}
