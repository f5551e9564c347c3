import { attempt } from '../values/read';
import { getHeader } from './headers';
import { markAnswered } from './state';
import { isHttp2, type Res } from './types';
import { abortVirtual, isVirtual } from './virtual';

const CHECK_EVERY_MS = 250;
const QUIET_CHECKS = 3;

/** Breaks off a reply that has begun, so that the client cannot take it for complete. */
export function cutConnection(res: Res): void {
  markAnswered(res);
  if (Object.hasOwn(res, 'end')) cutUnlessItEnds(res);
  else destroy(res);
}

/**
 * Compression and session middleware wrap `end` and finish later, so a whole reply looks like a broken one.
 * They hold the real methods: only they can still end it, and whoever else writes gets it cut.
 */
function cutUnlessItEnds(res: Res): void {
  let isCut = false;
  const cut = () => {
    if (!isCut && !res.writableEnded) attempt(() => destroy(res));
    isCut = true;
    return res;
  };
  res.write = res.end = cut;

  let written = res.socket?.bytesWritten;
  let quiet = 0;
  const timer = setTimeout(() => {
    if (res.writableEnded || res.destroyed) return;
    const before = written;
    written = res.socket?.bytesWritten;
    quiet = res.writableNeedDrain || written !== before ? 0 : quiet + 1;
    if (quiet < QUIET_CHECKS) timer.refresh();
    else cut();
  }, CHECK_EVERY_MS);
}

function destroy(res: Res): void {
  if (isVirtual(res)) return abortVirtual(res);
  if (isHttp2(res)) {
    // Without an error the stream would close as if all were well.
    res.destroy?.(new Error('The reply failed after it had begun'));
    return;
  }
  // In HTTP/1.0, which proxies still speak, an orderly close is how a body ends.
  const endsByClosing = !res.chunkedEncoding && getHeader(res, 'Content-Length') === undefined;
  if (endsByClosing) attempt(() => res.socket?.resetAndDestroy?.());
  res.destroy?.();
}
