import { validateHeaderName, validateHeaderValue } from 'node:http';
import { peek } from './peek';
import { isHttp2, type HeaderValue, type Res } from './types';
import { isVirtual, virtualHeaders } from './virtual';

/** node:http2 takes these at first, and throws only when the reply goes out. */
const NOT_IN_HTTP2 = /^(?:connection|keep-alive|proxy-connection|upgrade|http2-settings|te)$/i;

/** In lower case. */
export function headerNames(res: Res): string[] {
  return isVirtual(res) ? virtualHeaders.names(res) : (peek(res, 'getHeaderNames')?.call(res) ?? []);
}

export function getHeader(res: Res, name: string): unknown {
  return isVirtual(res) ? virtualHeaders.get(res, name) : res.getHeader?.(name);
}

export function setHeader(res: Res, name: string, value: HeaderValue): void {
  if (isVirtual(res)) virtualHeaders.set(res, name, value);
  else res.setHeader?.(name, value);
}

export function removeHeader(res: Res, name: string): void {
  if (isVirtual(res)) virtualHeaders.remove(res, name);
  else res.removeHeader?.(name);
}

export function isValidHeader(name: string, value: unknown): boolean {
  try {
    validateHeaderName(name);
    return [value].flat().every((item) => {
      if (typeof item === 'string') validateHeaderValue(name, item);
      return typeof item === 'string' || typeof item === 'number';
    });
  } catch {
    return false;
  }
}

/** Sets a header of unknown origin, or returns `false`. Cookies are added to those already set. */
export function addCheckedHeader(res: Res, name: string, value: unknown): boolean {
  try {
    if (!isValidHeader(name, value) || (isHttp2(res) && NOT_IN_HTTP2.test(name))) return false;
    const texts = [value].flat().map(String);

    if (name.toLowerCase() === 'set-cookie') {
      setHeader(res, name, [getHeader(res, name) ?? [], texts].flat() as string[]);
    } else {
      setHeader(res, name, texts.length > 1 && !isHttp2(res) ? texts : texts.join(', '));
    }
    return true;
  } catch {
    return false;
  }
}
