// The headers that a route set for the reply it never sent.
import { getHeader, headerNames, removeHeader } from './headers';
import { peek } from './peek';
import { isHttp2, type Res } from './types';

const FRAMING = new Set([
  'content-type',
  'content-length',
  'content-encoding',
  'content-range',
  'transfer-encoding',
  'trailer',
]);

const DESCRIBING = new Set([
  ...FRAMING,
  'content-language',
  'content-disposition',
  'content-location',
  'content-digest',
  'repr-digest',
  'etag',
  'last-modified',
  'expires',
]);

const CACHING = /^(?:(?:.*-)?cache-control|surrogate-control)$/;
const FORBIDS_REUSE = /(?:^|,)\s*no-(?:store|cache)\s*(?:,|$)/i;

export function dropAbandonedHeaders(res: Res): void {
  for (const name of headerNames(res)) {
    const allowsCaching = CACHING.test(name) && !FORBIDS_REUSE.test(String(getHeader(res, name)));
    if (allowsCaching || DESCRIBING.has(name)) removeHeader(res, name);
  }
  // HTTP/2 has no reason phrase, and Node warns at a mere look.
  if (!isHttp2(res) && peek(res, 'statusMessage')) res.statusMessage = '';
}

/** Whether an error's header would misdescribe our body. On a 416, `Content-Range` tells the real length. */
export function framesBody(name: string, status: number): boolean {
  const lowered = name.toLowerCase();
  return FRAMING.has(lowered) && !(status === 416 && lowered === 'content-range');
}
