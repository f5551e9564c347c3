// Zod and ArkType build an error's `message` from all its issues when it is first read, and V8 builds `stack` from that.
// One request can make such a message larger than the heap. So we estimate its size, and leave a large one unread.
import { MAX_LAZY_MESSAGE, MAX_LINKS } from './limits';

/** Printing one member of an issue takes about as long as copying this many characters. */
const PER_MEMBER = 48;
/** Zod indents its message, so a member that is nested deeply takes this many characters for each level. */
const PER_LEVEL = 3;
/** A message of this size is always read. Even a whole chain of them is no larger than one message may be. */
const SMALL = MAX_LAZY_MESSAGE / MAX_LINKS;

/** The estimate for each list of issues. It is `Infinity` if their message must not be read. */
const sizes = new WeakMap<object, number>();

/** Whether the error's `message` and `stack` must not be read. */
export function hasCostlyMessage(error: unknown): boolean {
  const issues = issuesOf(error);
  if (issues && !sizes.has(issues)) payForMessage(error, MAX_LAZY_MESSAGE);
  return issues !== undefined && sizes.get(issues) === Infinity && isLazy(error);
}

/** Decides whether the message of one error in a chain may be read, and gives what is left of the chain's allowance. */
export function payForMessage(error: unknown, allowance: number): number {
  const issues = issuesOf(error);
  if (!issues) return allowance;
  const [most, known = Infinity] = [Math.max(allowance, SMALL), sizes.get(issues)];
  const size = known < Infinity ? known : sizeOf(error, issues, most);
  sizes.set(issues, size > most ? Infinity : size);
  return allowance - size;
}

function issuesOf(error: unknown): unknown[] | undefined {
  try {
    const issues = (error as { issues?: unknown } | undefined)?.issues;
    return Array.isArray(issues) ? issues : undefined;
  } catch {
    return undefined;
  }
}

const isLazy = (error: unknown) => !('value' in (Object.getOwnPropertyDescriptor(error, 'message') ?? {}));

/** Estimates the length of the message. It stops counting beyond `most`, or at a member that cannot be read. */
function sizeOf(error: unknown, issues: unknown[], most: number): number {
  let size = 0;
  try {
    const pending: [owner: object, depth: number][] = isLazy(error) ? [[issues, 1]] : [];
    for (const [owner, depth] of pending) {
      // An issue that is a class instance prints only its path and, for a union, the issues of each branch. So its other
      // members are not counted.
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
