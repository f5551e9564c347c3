/** This much of a long text is sought, and the rest is only compared. V8's search for more can take quadratic time. */
export const SOUGHT = 250;
const MAX_NEAR_MISSES = 50;

/** Works as `indexOf` does, in linear time. It gives nothing if so many places start alike that it has given up. */
export function find(text: string, sought: string, from = 0): number | undefined {
  const start = sought.slice(0, SOUGHT);
  // A match cannot start where the rest of it would not fit.
  const places = text.slice(0, Math.max(0, text.length - sought.length + start.length));
  for (let at = from - 1, misses = 0; misses < MAX_NEAR_MISSES; misses++) {
    at = places.indexOf(start, at + 1);
    if (at === -1) return -1;
    if (text.slice(at, at + sought.length) === sought) return at;
  }
  return undefined;
}

/** Lists every place at which the text has a short key. */
export function placesOf(key: string, text: string): number[] {
  const places = [];
  for (let at = text.indexOf(key); at !== -1; at = text.indexOf(key, at + 1)) places.push(at);
  return places;
}
