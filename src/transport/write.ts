import { ServerResponse } from 'node:http';
import { copyForJson } from '../values/copy';
import { read } from '../values/read';
import { getHeader, setHeader } from './headers';
import { peek } from './peek';
import { isHttp2, type Res } from './types';
import { isVirtual } from './virtual';

const WITHOUT_BODY = new Set([204, 205, 304]);

/** Through `res.json` where there is one, so that the app's `json replacer` and wrappers apply. */
export function writeJson(res: Res, status: number, type: string, value: unknown): void {
  if (typeof peek(res, 'json') !== 'function')
    return writeText(res, status, type, JSON.stringify(value) ?? 'null');
  const target = begin(res, status, type);
  if (isVirtual(res)) {
    // `sails.request` parses only this exact type, and a socket serialises later, beyond any catch.
    setHeader(res, 'Content-Type', 'application/json');
    target.json!(copyForJson(value));
  } else {
    if (status >= 400) forgoETag(res);
    target.json!(value);
  }
}

/** Express would hash the body for an ETag that no cache revalidates. An empty list stops it, and sends nothing. */
function forgoETag(res: Res): void {
  if (res instanceof ServerResponse && !res.hasHeader('etag')) res.setHeader('etag', []);
}

/** Sails' sockets and a unit test's double take nothing but a JSON value. */
export function carriesText(res: Res): boolean {
  return typeof peek(res, 'end') === 'function' && !isVirtual(res);
}

export function writeText(res: Res, status: number, type: string, text: string): void {
  if (WITHOUT_BODY.has(status)) {
    begin(res, status, undefined);
    res.end!();
  } else {
    begin(res, status, type);
    setHeader(res, 'Content-Length', Buffer.byteLength(text));
    res.end!(text);
  }
  // There a late write would destroy the stream, and our reply with it.
  if (isHttp2(res)) res.write = () => true;
}

export function setStatus(res: Res, status: number): unknown {
  if (typeof res.status === 'function') return res.status(status);
  res.statusCode = status;
  return res;
}

function ignore(): void {}

/** A stream still piped into the response would write after its end, and that event would end the process. */
export function ignoreLateWrites(res: Res): void {
  peek(res, 'on')?.call(res, 'error', ignore);
}

function begin(res: Res, status: number, type: string | undefined): Res {
  if (type && getHeader(res, 'Content-Type') === undefined) setHeader(res, 'Content-Type', type);
  const chained = setStatus(res, status);
  return chained !== res && typeof read(chained, 'json') === 'function' ? (chained as Res) : res;
}
