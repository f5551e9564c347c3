import type { Res } from './types';

export type State = 'open' | 'streaming' | 'ended' | 'gone';

// Not every response shows that it was answered: doubles never do, and wrapped ones only later.
const answered = new WeakSet<object>();

export function markAnswered(res: Res): void {
  answered.add(res);
}

export function stateOf(res: Res): State {
  try {
    if (!res) return 'gone';
    if (res.writableEnded === true || answered.has(res)) return 'ended';
    if (res.destroyed === true || (res.stream ?? res.socket)?.destroyed === true) return 'gone';
    return res.headersSent === true ? 'streaming' : 'open';
  } catch {
    return 'gone';
  }
}

export function isOpen(res: Res): boolean {
  return stateOf(res) === 'open';
}
