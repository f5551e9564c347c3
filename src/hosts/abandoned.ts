// Removes the headers that a route set for the reply that it never sent.
import type { Host } from './host';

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

const CACHING_HEADER = /^(?:(?:.*-)?cache-control|surrogate-control)$/;
const FORBIDS_REUSE = /(?:^|,)\s*no-(?:store|cache)\s*(?:,|$)/i;

export function dropAbandonedHeaders(host: Host): void {
  for (const name of host.headerNames()) {
    const allowsCaching = CACHING_HEADER.test(name) && !FORBIDS_REUSE.test(String(host.getHeader(name)));
    if (allowsCaching || DESCRIBING.has(name)) host.removeHeader(name);
  }
}

/** Whether an error's header would misdescribe our body. On a 416, `Content-Range` tells the real length. */
export function framesBody(name: string, status: number): boolean {
  const lowered = name.toLowerCase();
  return FRAMING.has(lowered) && !(status === 416 && lowered === 'content-range');
}
