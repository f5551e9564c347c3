import { attempt } from '../values/read';

const CHECK_EVERY_MS = 250;
const QUIET_CHECKS = 3;

export interface Connection {
  destroyed?: boolean;
  bytesWritten?: number;
  resetAndDestroy?(): unknown;
}

export interface Cuttable {
  writableEnded?: boolean;
  writableNeedDrain?: boolean;
  destroyed?: boolean;
  socket?: Connection | null;
  write?: (...args: never[]) => unknown;
  end?: (body?: string) => unknown;
}

/**
 * Compression and session middleware wrap `end` and finish later, so a whole reply looks like a broken one.
 * They hold the real methods: only they can still end it, and whoever else writes gets it cut.
 */
export function cutUnlessItEnds(res: Cuttable, destroy: () => void): void {
  let isCut = false;
  const cut = () => {
    if (!isCut && !res.writableEnded) attempt(destroy);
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
