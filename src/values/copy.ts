// The safe-stringify libraries print what a failing `toJSON` throws, which is private, and take factorial
// time on a densely linked graph. So values are made safe here, and `JSON.stringify` serialises them.
import { EventEmitter } from 'node:events';
import { isList, isObject, isPlainObject, type Members } from './read';

const MAX_DEPTH = 100;
const OBJECTS_AFTER_A_CYCLE = 10_000;
const CIRCULAR = '[Circular]';
const UNREADABLE = '[Unserializable]';

interface Walk {
  readonly forJson: boolean;
  readonly ancestors: object[];
  objectsLeft: number;
}

/** Copies arrays and object literals, cutting cycles. Instances, such as dates, are kept as they are. */
export function copyData<T>(value: T): T {
  return copyMember([value], 0, { forJson: false, ancestors: [], objectsLeft: Infinity }) as T;
}

/** A copy on which `JSON.stringify` cannot fail. BigInts become strings. */
export function copyForJson(value: unknown): unknown {
  return copyMember([value], 0, { forJson: true, ancestors: [], objectsLeft: Infinity });
}

function copyMember(owner: object, key: string | number, walk: Walk): unknown {
  try {
    let value = (owner as Members)[key];
    if (walk.forJson) value = toJsonValue(value, key);
    if (!isObject(value)) return value;
    if (walk.forJson || isList(value) || isPlainObject(value)) return copyObject(value, walk);
    return value;
  } catch {
    return UNREADABLE;
  }
}

function toJsonValue(member: unknown, key: string | number): unknown {
  const value: unknown =
    isObject(member) && typeof member.toJSON === 'function'
      ? member.toJSON.call(member, String(key))
      : member;
  if (typeof value === 'bigint') return value.toString();
  if (typeof value === 'function') return undefined;
  // A request or a socket is full of credentials, and only its cycles kept it out of the reply.
  return value instanceof EventEmitter ? UNREADABLE : value;
}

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
      for (let index = 0; index < source.length; index++) items.push(copyMember(source, index, walk));
      return items;
    }
    const copy: Members = {};
    for (const key of Object.keys(source)) {
      if (key !== '__proto__') copy[key] = copyMember(source, key, walk);
    }
    return copy;
  } finally {
    walk.ancestors.pop();
  }
}
