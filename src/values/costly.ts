// Zod and ArkType build an error's `message` from all its issues when it is first read, and V8 builds `stack` from that.
// One request can make such a message larger than the heap. So we estimate its size, and leave a large one unread.
import { MAX_LAZY_MESSAGE, MAX_LINKS } from './limits';

/** Printing one member of an issue takes about as long as copying this many characters. */
const PER_MEMBER = 48;
/** Zod indents its message, so a member that is nested deeply takes this many characters for each level. */
const PER_LEVEL = 3;
/** A message of this size is always read. Even a whole chain of them is no larger than one message may be. */
const SMALL = MAX_LAZY_MESSAGE / MAX_LINKS;

const verdicts = new WeakMap<object, boolean>();

/** Whether the error's `message` and `stack` must not be read. */
export function hasCostlyMessage(error: unknown): boolean {
  const issues = lazyIssuesOf(error);
  if (issues && !verdicts.has(issues)) payForMessage(error, MAX_LAZY_MESSAGE);
  return issues !== undefined && verdicts.get(issues) === true;
}

/** Decides whether the message of one error in a chain may be read, and gives what is left of the chain's allowance. */
export function payForMessage(error: unknown, allowance: number): number {
  const issues = lazyIssuesOf(error);
  if (!issues) return allowance;
  const most = Math.max(allowance, SMALL);
  const size = sizeOf(issues, most);
  verdicts.set(issues, size > most);
  return allowance - size;
}

/** Gives the issues of an error whose message is still to be built from them. */
function lazyIssuesOf(error: unknown): unknown[] | undefined {
  try {
    const issues = (error as { issues?: unknown } | undefined)?.issues;
    if (!Array.isArray(issues)) return undefined;
    return 'value' in (Object.getOwnPropertyDescriptor(error, 'message') ?? {}) ? undefined : issues;
  } catch {
    return undefined;
  }
}

/** Estimates the length of the message. It stops counting beyond `most`, or at a member that cannot be read. */
function sizeOf(issues: unknown[], most: number): number {
  let size = 0;
  const pending: [owner: object, depth: number][] = [[issues, 1]];
  try {
    for (const [owner, depth] of pending) {
      // Of an instance, a message shows only the path, or the issues of a union's branch.
      const { path, issues: inner } = owner as { path?: unknown; issues?: unknown };
      const isData = Array.isArray(owner) || owner.constructor === Object;
      const members: unknown[] = Array.isArray(owner) ? owner : isData ? Object.values(owner) : [path, inner];
      for (const member of members) {
        size += Math.max(PER_MEMBER, PER_LEVEL * depth) + (typeof member === 'string' ? member.length : 0);
        if (size > most) return size;
        if (typeof member === 'object' && member !== null) pending.push([member, depth + 1]);
      }
    }
    return size;
  } catch {
    return size;
  }
}
