/**
 * Choices are remembered by header. Real clients send few different ones, and parsing one costs more than the rest of
 * the reply.
 */
const MAX_REMEMBERED = 200;
const MAX_REMEMBERED_LENGTH = 500;

export function remembering<T extends object>(choose: (header: string) => T): (header: string) => T {
  const remembered = new Map<string, T>();
  return (header) => {
    let choice = remembered.get(header);
    if (!choice) {
      choice = choose(header);
      if (remembered.size >= MAX_REMEMBERED) remembered.clear();
      if (header.length <= MAX_REMEMBERED_LENGTH) remembered.set(header, choice);
    }
    return choice;
  };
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
