// Breaks off a reply that has begun, at the right moment.
import { clearTimeout, setTimeout } from 'node:timers';
import { attempt } from '../values/read';

export interface Connection {
  destroyed?: boolean;
  errored?: unknown;
  bytesWritten?: number;
  write?(chunk: string, done: () => void): unknown;
  resetAndDestroy?(): unknown;
}

export interface Cuttable {
  writableEnded?: boolean;
  writableNeedDrain?: boolean;
  destroyed?: boolean;
  socket?: Connection | null;
  write?: (...args: never[]) => unknown;
  end?: (body?: string) => unknown;
  /** The compression middleware adds this method. */
  flush?(): unknown;
}

const CHECK_EVERY_MS = 250;
const QUIET_CHECKS = 3;
const SLOW_READER_MS = 10_000;

/** Calls `destroy` once what the route has written is on its way. The route can write no more, nor end it. */
export function cutAfterWrites(
  res: Cuttable,
  connection: Connection | null | undefined,
  destroy: () => void,
): void {
  const isWrapped = Object.hasOwn(res, 'end');
  res.write = () => false;
  res.end = () => res;

  const cut = () => {
    if (!connection?.write) return destroy();
    const timer = setTimeout(attempt, SLOW_READER_MS, destroy).unref();
    connection.write('', () => {
      clearTimeout(timer);
      attempt(destroy);
    });
  };
  if (isWrapped) cutUnlessItEnds(res, cut);
  else cut();
}

/**
 * Cuts the reply after it has been quiet for a while. Compression and session middleware wrap `end` and finish later,
 * so a whole reply looks like a broken one. They hold the real methods, and so can still end it.
 */
function cutUnlessItEnds(res: Cuttable, cut: () => void): void {
  attempt(() => res.flush?.());
  let written = res.socket?.bytesWritten;
  let quiet = 0;
  const timer = setTimeout(() => {
    if (res.writableEnded || res.destroyed) return;
    const before = written;
    written = res.socket?.bytesWritten;
    quiet = res.writableNeedDrain || written !== before ? 0 : quiet + 1;
    if (quiet < QUIET_CHECKS) timer.refresh();
    else attempt(cut);
  }, CHECK_EVERY_MS);
}
