// Zod and ArkType build `message` from all their issues when it is first read, and V8 builds `stack` from that. One
// request can make such a message larger than the heap.
import { MAX_LAZY_MESSAGE } from './limits';

/** Printing a member takes about as long as copying this many characters. */
const PER_MEMBER = 48;

const verdicts = new WeakMap<object, boolean>();

/** Whether the error's `message` and `stack` must not be read. */
export function hasCostlyMessage(error: unknown): boolean {
  try {
    const issues = (error as { issues?: unknown } | undefined)?.issues;
    if (!Array.isArray(issues)) return false;
    let isCostly = verdicts.get(issues);
    if (isCostly === undefined) verdicts.set(issues, (isCostly = areLarge(issues)));
    return isCostly && !('value' in (Object.getOwnPropertyDescriptor(error, 'message') ?? {}));
  } catch {
    return false;
  }
}

function areLarge(issues: unknown[]): boolean {
  let size = 0;
  const pending: object[] = [issues];
  for (const owner of pending) {
    const isData = Array.isArray(owner) || owner.constructor === Object;
    // Of an instance, a message shows only the path, or the issues of a union's branch.
    const { path, issues: inner } = owner as { path?: unknown; issues?: unknown };
    const members: unknown[] = Array.isArray(owner) ? owner : isData ? Object.values(owner) : [path, inner];
    for (const member of members) {
      size += PER_MEMBER + (typeof member === 'string' ? member.length : 0);
      if (size > MAX_LAZY_MESSAGE) return true;
      if (typeof member === 'object' && member !== null) pending.push(member);
    }
  }
  return false;
}
