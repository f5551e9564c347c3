// A message from the app's schema is kept, unless it turns out to quote what was submitted.
import { isObject, read } from '../../values/read';

const MAX_VALUES = 200;
/** Shorter values count only as whole words, as `pass` is no quotation in `password`. */
const UNMISTAKABLE_LENGTH = 6;

/** `text` if it is free of `values` and their members, else nothing. */
export function authored(text: unknown, ...values: unknown[]): string | undefined {
  if (typeof text !== 'string' || text === '') return undefined;
  const lowered = text.toLowerCase();

  for (const value of values) {
    if (isObject(value) && !(value instanceof Date)) {
      if (values.length < MAX_VALUES) values.push(...membersOf(value));
    } else if (
      value !== undefined &&
      value !== null &&
      quotes(lowered, (value as Date | string).toString())
    ) {
      return undefined;
    }
  }
  return text;
}

/** What the request has at `path`, for validators that do not report the value. */
export function submittedAt(req: unknown, path: readonly unknown[]): unknown[] {
  const roots = [read(req, 'body'), read(req, 'query'), read(req, 'params')];
  if (path[0] === 'body' || path[0] === 'query' || path[0] === 'params') roots.push(req);
  return roots.map((root) => path.reduce((owner, key) => read(owner, key as PropertyKey), root));
}

/** Validators report whatever a check throws. Only a plain `Error` is a message rather than a fault. */
export function isDeliberate(thrown: unknown): boolean {
  return !isObject(thrown) || (thrown.name === 'Error' && thrown.code === undefined);
}

// Thousands of issues can point at one huge object, and listing its members each time would be quadratic.
const hugeObjects = new WeakMap<object, unknown[]>();

function membersOf(value: object): unknown[] {
  if (ArrayBuffer.isView(value)) return [];
  const members = hugeObjects.get(value) ?? Object.values(value);
  if (members.length <= MAX_VALUES) return members;
  hugeObjects.set(value, members);
  return members.slice(0, MAX_VALUES);
}

function quotes(text: string, value: string): boolean {
  const sought = value.length > text.length ? '' : value.trim().toLowerCase();
  if (sought === '') return false;
  if (sought.length >= UNMISTAKABLE_LENGTH || /\W/.test(sought)) {
    return text.includes(sought) || text.includes(JSON.stringify(sought).slice(1, -1));
  }
  // Without the article, which is also what people type to try a form.
  return text.replaceAll(' a ', ' ').split(/\W+/).includes(sought);
}
