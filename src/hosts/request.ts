// Makes a request of any framework look as in Express, where `url` is the path and the query, and `headers` is a plain object.
import type { RequestLike } from '../types/config';
import { attempt, hasMethod, isObject, isText, read } from '../values/read';
import { fromEvent } from './lambda';

/** Hono lays the headers of its `res` over those of the response that it is given. */
export interface HonoContext {
  req: { raw: Request };
  res: Response | undefined;
}

/** Our copy of a request has the original under this key. */
const ORIGINAL = Symbol('original');

/** Gives the object that stays the same for one request, however often we copy it. */
export function originalOf(req: object): object {
  return (read(req, ORIGINAL) as object | undefined) ?? req;
}

/** Our copy has Hono's `c.req` under this key. Only that knows the route. */
export const HONO = Symbol('hono');

export function isHonoContext(given: unknown): given is HonoContext {
  return hasMethod(given, 'newResponse') && isObject(read(read(given, 'req'), 'raw'));
}

/** `given` is a fetch `Request`, or Hono's `c` or `c.req`. */
export function fromFetch(given: unknown): RequestLike {
  const outer = isHonoContext(given) ? given.req : given;
  const raw = (read(outer, 'raw') ?? given) as Request;
  const headers = Symbol.iterator in raw.headers ? Object.fromEntries(raw.headers) : raw.headers;
  const req = {
    method: raw.method,
    url: raw.url.replace(/^\w+:\/\/[^/]*/, ''),
    headers,
    raw,
    [ORIGINAL]: raw,
  };
  if (outer === raw) return req;
  return Object.assign(req, {
    [HONO]: outer,
    params: attempt(() => (outer as { param(): unknown }).param()),
  });
}

/** `given` is any framework's request, or a Lambda's event. */
export function requestOf(given: unknown): RequestLike | undefined {
  if (!isObject(given)) return undefined;
  const { headers } = given;
  if (isHonoContext(given) || (isObject(headers) && Symbol.iterator in headers)) return fromFetch(given);
  if (isText(given.url) && isObject(headers)) return given as unknown as RequestLike;

  const req: RequestLike & { [ORIGINAL]?: object } = fromEvent(given);
  req[ORIGINAL] = given;
  return req;
}
