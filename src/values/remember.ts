const MAX_REMEMBERED = 200;
const MAX_REMEMBERED_LENGTH = 500;

/**
 * Remembers what `choose` gives for a header or a name. Real clients send few different ones, and judging one can cost more
 * than the rest of the reply.
 */
export function remembering<T extends object | boolean>(choose: (text: string) => T): (text: string) => T {
  const remembered = new Map<string, T>();
  return (text) => {
    let choice = remembered.get(text);
    if (choice === undefined) {
      choice = choose(text);
      if (remembered.size >= MAX_REMEMBERED) remembered.clear();
      if (text.length <= MAX_REMEMBERED_LENGTH) remembered.set(detached(text), choice);
    }
    return choice;
  };
}

/** Copies a text that is to be kept. A part that was cut from a long text would keep all of that text alive. */
export function detached(text: string): string {
  return JSON.parse(JSON.stringify(text)) as string;
}

/** A `Map` or a `WeakMap`. */
type Results<Key, Value> = Pick<Map<Key, Value>, 'has' | 'get'> & { set(key: Key, value: Value): unknown };

/** Gives what `make` gave for this key before, if `results` has that. Without `results`, nothing is kept. */
export function once<Key, Value>(
  results: Results<Key, Value> | undefined,
  key: Key,
  make: () => Value,
): Value {
  if (results?.has(key)) return results.get(key)!;
  const result = make();
  results?.set(key, result);
  return result;
}
