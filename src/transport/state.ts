import { peek } from './peek';
import type { Res } from './types';
import { isVirtual } from './virtual';

export type State = 'open' | 'streaming' | 'ended' | 'gone';

// Not every response shows that it was answered: doubles never do, and wrapped ones only later.
const answered = new WeakSet<object>();

export function markAnswered(res: Res): void {
  if (peek(res, 'writableEnded') !== true) answered.add(res);
}

export function stateOf(res: Res): State {
  try {
    if (!res) return 'gone';
    if (peek(res, 'writableEnded') === true || answered.has(res)) return 'ended';
    if (isVirtual(res)) {
      if (res._virtualResponseStarted) return 'ended';
      return res._clientRes.statusCode === undefined ? 'open' : 'streaming';
    }
    if (peek(res, 'destroyed') === true || (peek(res, 'stream') ?? peek(res, 'socket'))?.destroyed === true)
      return 'gone';
    return peek(res, 'headersSent') === true ? 'streaming' : 'open';
  } catch {
    return 'gone';
  }
}

export function isOpen(res: Res): boolean {
  return stateOf(res) === 'open';
}
