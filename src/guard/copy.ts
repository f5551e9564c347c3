// The safe-stringify libraries print what a failing `toJSON` throws, which is private, and take factorial
// time on a densely linked graph. So values are made safe here, and `JSON.stringify` serialises them.
import { EventEmitter } from 'node:events';
import { isForLog } from '../error/log-fields';
import { holdsCredentials, isErrorOrCopy, isForeignError, nameAndCode } from '../libraries/private';
import { sizeOfBinary } from '../values/binary';
import { attempt, hasMethod, isList, isObject, isPlainObject, type Members } from '../values/read';

const MAX_DEPTH = 100;
const OBJECTS_AFTER_A_CYCLE = 10_000;
const VISITS_UNTRACKED = 200;
const CIRCULAR = '[Circular]';
const UNREADABLE = '[Unserializable]';

interface Search {
  readonly isErrorLike: (value: unknown) => boolean;
  /** The objects that were visited. The set is made only when the search goes on for long, as it does in a cycle. */
  seen: Set<object> | undefined;
  visits: number;
}

interface CopyOptions {
  /** Whether the copy is for the log. It then has only the size of binary data. Any other copy has no `logFields`. */
  readonly forLog?: boolean;
  /** The values to copy in place of others. */
  readonly standIns?: ReadonlyMap<unknown, unknown>;
  /** Gives what to copy in place of a member, as a replacer of `JSON.stringify` does. */
  readonly replace?: (key: string | number, value: unknown) => unknown;
  /** Is asked before each member. If it gives `false`, that list or object only says how many more it has. */
  readonly hasRoom?: (depth: number, index: number) => boolean;
}

interface Walk extends CopyOptions {
  readonly forJson: boolean;
  readonly ancestors: object[];
  objectsLeft: number;
}

/**
 * Copies arrays and object literals, cutting cycles and leaving of each error its name and code. Instances, such
 * as dates, are kept as they are unless they hold an error.
 */
export function copyData<T>(value: T): T {
  return copyMember([value], 0, { forJson: false, ancestors: [], objectsLeft: Infinity }) as T;
}

/** Makes a copy on which `JSON.stringify` cannot fail. BigInts become strings. */
export function copyForJson(value: unknown, options?: CopyOptions): unknown {
  return copyMember([value], 0, { forJson: true, ancestors: [], objectsLeft: Infinity, ...options });
}

/**
 * Gives `value` itself, unless its JSON would show an error, credentials or an error's `logFields`. Then it gives a copy
 * without them. In an argument of the app's, a spread of an error counts as an error too. In a finished body it does
 * not, because there it is `body.debug`, or what a hook chose to show.
 */
export function withoutErrors<T>(value: T, stage: 'argument' | 'body' = 'body'): T {
  if (!isObject(value)) return value;
  const search = {
    isErrorLike: stage === 'body' ? isForeignError : isErrorOrCopy,
    seen: undefined,
    visits: 0,
  };
  // A value that cannot be read cannot be checked either, so it is copied too.
  if (attempt(() => holdsPrivate(value, '', search)) === false) return value;
  return (stage === 'body' ? copyForJson(value) : copyData(copyForJson(value))) as T;
}

function holdsPrivate(given: Members, key: string | number, search: Search): boolean {
  const { isErrorLike } = search;
  if (++search.visits > VISITS_UNTRACKED) {
    if ((search.seen ??= new Set()).has(given)) return false;
    search.seen.add(given);
  }
  if (isPrivate(given, isErrorLike)) return true;

  const value = toJsonValue(given, key);
  if (!isObject(value)) return false;
  if (value !== given && isPrivate(value, isErrorLike)) return true;
  if (isList(value)) return value.some((item, index) => isObject(item) && holdsPrivate(item, index, search));
  for (const name of Object.keys(value)) {
    const member = value[name];
    if (isObject(member) && (isForLog(name, member) || holdsPrivate(member, name, search))) return true;
  }
  return false;
}

function isPrivate(value: Members, isErrorLike = isForeignError): boolean {
  return !isList(value) && (isErrorLike(value) || holdsCredentials(value));
}

function copyMember(owner: object, key: string | number, walk: Walk): unknown {
  try {
    let value = (owner as Members)[key];
    if (typeof value === 'string' && !walk.replace && !walk.standIns) return value;
    value = walk.standIns?.get(value) ?? (walk.forLog ? sizeOfBinary(value) : undefined) ?? value;
    if (walk.forJson && !(isObject(value) && isPrivate(value))) value = toJsonValue(value, key);
    // A `toJSON` may return binary data too.
    if (walk.forLog) value = sizeOfBinary(value) ?? value;
    if (walk.replace) value = walk.replace(key, value);
    if (!isObject(value)) return value;
    if (isList(value)) return copyObject(value, walk);
    if (walk.forJson ? isForeignError(value) : isErrorOrCopy(value)) return nameAndCode(value);
    if (holdsCredentials(value)) return UNREADABLE;
    // An emitter such as `process` is left out. Often only its cycles would have kept it out of a reply.
    if (walk.forJson) return value instanceof EventEmitter ? UNREADABLE : copyObject(value, walk);
    const copy = isPlainObject(value) ? copyObject(value, walk) : value;
    return copy === value || hasToJson(copy) ? withoutErrors(copy, 'argument') : copy;
  } catch {
    return UNREADABLE;
  }
}

function toJsonValue(member: unknown, key: string | number): unknown {
  const value = hasToJson(member) ? member.toJSON(String(key)) : member;
  if (typeof value === 'bigint') return value.toString();
  return typeof value === 'function' ? undefined : value;
}

export function hasToJson(value: unknown): value is { toJSON(key?: string): unknown } {
  return isObject(value) && hasMethod(value, 'toJSON');
}

const more = (count: number) => `[${count} more left out]`;

function copyObject(source: object, walk: Walk): unknown {
  if (walk.ancestors.includes(source)) {
    walk.objectsLeft = Math.min(walk.objectsLeft, OBJECTS_AFTER_A_CYCLE);
    return CIRCULAR;
  }
  if (walk.ancestors.length >= MAX_DEPTH || walk.objectsLeft-- <= 0) return UNREADABLE;

  walk.ancestors.push(source);
  try {
    if (isList(source)) {
      const items: unknown[] = [];
      for (let index = 0; index < source.length; index++) {
        if (walk.hasRoom?.(walk.ancestors.length, index) === false)
          return [...items, more(source.length - index)];
        items.push(copyMember(source, index, walk));
      }
      return items;
    }
    const copy: Members = {};
    const keys = Object.keys(source);
    for (let index = 0; index < keys.length; index++) {
      const key = keys[index]!;
      if (walk.hasRoom?.(walk.ancestors.length, index) === false)
        return Object.assign(copy, { '…': more(keys.length - index) });
      if (key === '__proto__') continue;
      const member = copyMember(source, key, walk);
      if (!walk.forLog && isForLog(key, member)) continue;
      if (member !== undefined || !walk.replace) copy[key] = member;
    }
    return copy;
  } finally {
    walk.ancestors.pop();
  }
}
